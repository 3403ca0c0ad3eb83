/** Time zones written as POSIX TZ strings, such as `EST5EDT,M3.2.0,M11.1.0`. */
import type { Zone, ZoneRules } from "./zone-files.js";

const NAME = "([A-Za-z]{3,}|<[A-Za-z0-9+-]{3,}>)";
const CLOCK = "([+-]?\\d{1,3}(?::[0-5]?\\d){0,2})";
const CHANGE = `,(J?\\d{1,3}|M(?:1[0-2]|0?[1-9])\\.[1-5]\\.[0-6])(?:/${CLOCK})?`;
const GRAMMAR = `^${NAME}${CLOCK}(?:${NAME}${CLOCK}?${CHANGE}${CHANGE})?$`;
const HOUR = 3600;
const DAY = 24 * HOUR;

function secondsOf(clock: string): number {
  const [hours, minutes = 0, seconds = 0] = clock.split(":").map((part) => Math.abs(Number(part)));
  return (hours * HOUR + minutes * 60 + seconds) * (clock.startsWith("-") ? -1 : 1);
}

const midnight = (year: number, month: number, day: number): number => new Date(0).setUTCFullYear(year, month - 1, day) / 1000;

/** Gives the function from a year to the start of the day that `rule` names in it. */
function dayRule(rule: string): ((year: number) => number) | undefined {
  const [number, week, weekday] = rule.replace(/^[JM]/, "").split(".").map(Number);
  if (rule.startsWith("M")) {
    return (year) => {
      const first = midnight(year, number, 1);
      const day = first + (((weekday - new Date(first * 1000).getUTCDay() + 7) % 7) + (week - 1) * 7) * DAY;
      return day < midnight(year, number + 1, 1) ? day : day - 7 * DAY;
    };
  }
  if (number > 365 || (number === 0 && rule.startsWith("J"))) return undefined;
  if (!rule.startsWith("J")) return (year) => midnight(year, 1, number + 1);
  // These day numbers never count February 29.
  return (year) => (number < 60 ? midnight(year, 1, number) : midnight(year, 3, number - 59));
}

export function posixRules(text: string): ZoneRules | undefined {
  const match = new RegExp(GRAMMAR).exec(text);
  if (!match) return undefined;
  const [, name, behind, summerName, summerBehind, startDay, startClock = "2", endDay, endClock = "2"] = match;
  const zone = (written: string, offset: number, dst: boolean): Zone => ({ name: written.replace(/[<>]/g, ""), offset, dst });
  const standard = zone(name, 0 - secondsOf(behind), false);
  if (Math.abs(standard.offset) >= 25 * HOUR) return undefined;
  if (!summerName) return { zones: [standard], zoneAt: () => standard };

  const summer = zone(summerName, summerBehind ? 0 - secondsOf(summerBehind) : standard.offset + HOUR, true);
  const [starts, ends] = [dayRule(startDay), dayRule(endDay)];
  const [startTime, endTime] = [secondsOf(startClock), secondsOf(endClock)];
  if (!starts || !ends || Math.max(Math.abs(startTime), Math.abs(endTime)) >= 7 * DAY) return undefined;
  if (summerBehind && Math.abs(summer.offset) >= 25 * HOUR) return undefined;
  return {
    zones: [standard, summer],
    zoneAt(seconds) {
      const year = new Date((seconds + standard.offset) * 1000).getUTCFullYear();
      const [start, end] = [starts(year) + startTime - standard.offset, ends(year) + endTime - summer.offset];
      return (start < end ? seconds >= start && seconds < end : seconds >= start || seconds < end) ? summer : standard;
    },
  };
}
