/** Checks on indexes and counts. */
import { Fault } from "../fault.js";
import { type Str, toText } from "../strings.js";

const INT32_MAX = 0x7fffffff;

export function fail(className: string, message: Str): never {
  throw new Fault(className, toText(message));
}

export function outOfBounds(): never {
  throw new Fault("IndexError", "Index out of bounds");
}

export function positionOrNone(index: number, size: number): number {
  const position = index < 0 ? index + size : index;
  return position >= 0 && position < size ? position : -1;
}

export function checkedPosition(index: number, size: number): number {
  const position = positionOrNone(index, size);
  return position < 0 ? outOfBounds() : position;
}

export function checkedCount(count: number, complaint: string): number {
  if (count < 0) throw new Fault("ArgumentError", complaint.replace("%d", String(count)));
  if (count > INT32_MAX) throw new Fault("OverflowError", "Arithmetic overflow");
  return count;
}
