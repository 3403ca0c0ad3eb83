/**
 * The rules behind `Time::Location`. The system's zone files come first, as they do for Crystal, because
 * only they know every abbreviation. Where there are none, or a sandbox hides them, Intl answers.
 */
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
import { toText, type Str } from "../strings.js";
import type { Host } from "../../host/host.js";
import { path as paths } from "../../host/system.js";
import { intlRules } from "./intl-zones.js";
import { posixRules } from "./posix-zones.js";
import { zoneFileRules, type ZoneRules } from "./zone-files.js";

const ZONE_FOLDERS = ["/usr/share/zoneinfo", "/usr/share/lib/zoneinfo", "/usr/lib/locale/TZ"];
const LARGEST_ZONE_FILE = 1 << 20;

function readZoneFile({ files }: Host, path: string): Buffer | undefined {
  try {
    const file = files.open(path, "r", 0);
    try {
      const bytes = Buffer.alloc(Math.min(file.status().size, LARGEST_ZONE_FILE));
      return bytes.subarray(0, file.read(bytes, 0));
    } finally {
      file.close();
    }
  } catch {
    return undefined;
  }
}

function rulesIn(host: Host, path: string): ZoneRules | undefined {
  const bytes = readZoneFile(host, path);
  const rules = bytes && zoneFileRules(bytes);
  if (bytes && !rules) throw new Fault("Time::Location::InvalidTZDataError", `Malformed time zone information in ${path}`);
  return rules;
}

export function namedZoneRules({ host }: RuntimeContext, name: Str): ZoneRules | null {
  const custom = [host.env.get("TZDIR"), host.env.get("ZONEINFO")].filter(Boolean);
  for (const folder of [...custom, ...ZONE_FOLDERS]) {
    const rules = rulesIn(host, `${paths.resolve(host.cwd, folder!)}/${toText(name)}`);
    if (rules) return rules;
  }
  return intlRules(toText(name)) ?? null;
}

export const systemZoneRules = ({ host }: RuntimeContext): ZoneRules | null => rulesIn(host, "/etc/localtime") ?? intlRules() ?? null;

export const posixZoneRules = (text: Str): ZoneRules | null => posixRules(toText(text)) ?? null;

/** Microseconds since 1970. The wall clock gives milliseconds, and the monotonic one the digits after them while the two agree. */
export function wallClock(): number {
  const [coarse, fine] = [Date.now(), performance.timeOrigin + performance.now()];
  return Math.floor((Math.abs(fine - coarse) < 2 ? fine : coarse) * 1000);
}

export const monotonicClock = (): number => Math.round(performance.now() * 1e6);
