/** Reads time zone files in the format of RFC 8536. */
import { posixRules } from "./posix-zones.js";

export interface Zone {
  /** An ASCII abbreviation. */
  name: string;
  offset: number;
  dst: boolean;
}

export interface ZoneRules {
  zones: Zone[];
  zoneAt(unixSeconds: number): Zone;
}

const HEADER_SIZE = 44;
const ZONE_SIZE = 6;

/** Where the parts of the data block after the header at `start` lie. */
function layoutAt(file: Buffer, start: number, timeSize: number) {
  const [utcFlags, standardFlags, leaps, times, zones, letters] = [0, 1, 2, 3, 4, 5].map((n) => file.readUInt32BE(start + 20 + 4 * n));
  const timesAt = start + HEADER_SIZE;
  const indexesAt = timesAt + times * timeSize;
  const zonesAt = indexesAt + times;
  const namesAt = zonesAt + zones * ZONE_SIZE;
  const end = namesAt + letters + leaps * (timeSize + 4) + standardFlags + utcFlags;
  if (end > file.length || zones === 0) throw new RangeError("cut short");
  return { times, zones, timeSize, timesAt, indexesAt, zonesAt, namesAt, end };
}

function read(file: Buffer): ZoneRules | undefined {
  const first = layoutAt(file, 0, 4);
  const layout = file[4] === 0 ? first : layoutAt(file, first.end, 8);
  const zones = Array.from({ length: layout.zones }, (_, index): Zone => {
    const at = layout.zonesAt + index * ZONE_SIZE;
    const name = layout.namesAt + file[at + 5];
    return { name: file.toString("ascii", name, file.indexOf(0, name)), offset: file.readInt32BE(at), dst: file[at + 4] !== 0 };
  });
  const starts = Array.from({ length: layout.times }, (_, index) => {
    const at = layout.timesAt + index * layout.timeSize;
    return layout.timeSize === 4 ? file.readInt32BE(at) : Number(file.readBigInt64BE(at));
  });
  const indexes = file.subarray(layout.indexesAt, layout.zonesAt);
  if (indexes.some((index) => index >= zones.length)) return undefined;
  const future = posixRules(file.toString("ascii", layout.end).trim());
  return {
    zones,
    zoneAt(seconds) {
      let [passed, limit] = [0, starts.length];
      while (passed < limit) {
        const middle = (passed + limit) >> 1;
        if (starts[middle] <= seconds) passed = middle + 1;
        else limit = middle;
      }
      return passed === starts.length && future ? future.zoneAt(seconds) : zones[passed === 0 ? 0 : indexes[passed - 1]];
    },
  };
}

/** Undefined if the file is malformed. */
export function zoneFileRules(file: Buffer): ZoneRules | undefined {
  try {
    return file.toString("latin1", 0, 4) === "TZif" ? read(file) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
