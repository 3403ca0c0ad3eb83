/** The values of a Crystal exception's getters, which its error carries to the caller. */
import { driveBlocking, settle } from "./conversation.js";
import { GuestError } from "./errors.js";
import { Reference } from "./references.js";
import { RangeValue, type Value } from "./values.js";

const COMMON_FIELDS = new Set(["message", "cause", "backtrace"]);

export const fieldsOf = new WeakMap<GuestError, [name: string, value: Value][]>();

function isData(value: Value): boolean {
  if (value instanceof RangeValue) return isData([value.begin, value.end]);
  return Array.isArray(value) || value instanceof Set || value instanceof Map ? [...value].every(isData) : !(value instanceof Reference);
}

/**
 * Reads the getters of a Crystal exception, for its error to carry. That runs guest code, so it belongs
 * inside the call that failed. Only data is kept: a client should not have to release an error.
 */
export function readFields(error: unknown): void {
  if (!(error instanceof GuestError) || error.language !== "crystal" || fieldsOf.has(error) || !error.exception?.type) return;
  const { exception } = error;
  const fields = exception.type?.describe().fields.filter((name) => !COMMON_FIELDS.has(name)) ?? [];
  const read = fields.flatMap((name): [string, Value][] => {
    try {
      const value = driveBlocking(settle(exception.send(name, [])));
      return isData(value) ? [[name, value]] : [];
    } catch {
      return [];
    }
  });
  if (read.length > 0) fieldsOf.set(error, read);
}
