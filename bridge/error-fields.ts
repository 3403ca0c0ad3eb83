/** The values of a Crystal exception's getters, which its error carries to the caller. */
import { driveBlocking, GuestError, settle } from "../src/exchange/index.js";
import { encodeValue } from "./codec.js";

const COMMON_FIELDS = new Set(["message", "cause", "backtrace"]);

/** As the protocol's JSON. */
export const fieldsOf = new WeakMap<GuestError, Record<string, unknown>>();

/**
 * Reads the getters of a Crystal exception, for its error to carry. That runs guest code, so it belongs
 * inside the call that failed. Only data is kept: a client should not have to release an error.
 */
export function readFields(error: unknown): void {
  if (!(error instanceof GuestError) || error.language !== "crystal" || fieldsOf.has(error) || !error.exception?.type) return;
  const { exception } = error;
  const fields = exception.type?.describe().fields.filter((name) => !COMMON_FIELDS.has(name)) ?? [];
  const read = fields.flatMap((name) => {
    try {
      return [[name, encodeValue(driveBlocking(settle(exception.send(name, []))), refuseReference)] as const];
    } catch {
      return [];
    }
  });
  if (read.length > 0) fieldsOf.set(error, Object.fromEntries(read));
}

export function refuseReference(): never {
  throw new TypeError("the field is not data");
}
