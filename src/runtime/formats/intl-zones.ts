/** Time zones from the database built into Node. It has exact offsets, but abbreviations only for some regions. */
import type { Zone, ZoneRules } from "./zone-files.js";

const LOCALES_WITH_ABBREVIATIONS = ["en-US", "en-GB", "en-AU", "en-IN"];
const HALF_YEAR = 182 * 86400;

const labelAt = (format: Intl.DateTimeFormat, seconds: number): string =>
  format.formatToParts(seconds * 1000).find(({ type }) => type === "timeZoneName")?.value ?? "";

/** The system's zone if there is no name. Undefined if the name is unknown. */
export function intlRules(timeZone?: string): ZoneRules | undefined {
  let offsets: Intl.DateTimeFormat;
  try {
    offsets = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    return undefined;
  }
  const offsetAt = (seconds: number): number => {
    const label = labelAt(offsets, seconds);
    const [hours = 0, minutes = 0, rest = 0] = label.match(/\d+/g)?.map(Number) ?? [];
    const size = hours * 3600 + minutes * 60 + rest;
    return label.includes("+") ? size : 0 - size;
  };
  const describe = (seconds: number, offset: number): Zone => {
    const names = LOCALES_WITH_ABBREVIATIONS.map((locale) =>
      labelAt(new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: "short" }), seconds),
    );
    const numeric = labelAt(offsets, seconds)
      .replace(/GMT|:00$|:/g, "")
      .replace("\u2212", "-");
    const dst = offset > Math.max(offsetAt(seconds - HALF_YEAR), offsetAt(seconds + HALF_YEAR));
    return { name: names.find((name) => /^[A-Z]+$/.test(name)) ?? numeric, offset, dst };
  };
  const zones: Zone[] = [];
  const zoneAt = (seconds: number): Zone => {
    const offset = offsetAt(seconds);
    return zones.find((zone) => zone.offset === offset) ?? zones[zones.push(describe(seconds, offset)) - 1];
  };
  for (const shift of [0, HALF_YEAR]) zoneAt(Math.floor(Date.now() / 1000) + shift);
  return { zones, zoneAt };
}
