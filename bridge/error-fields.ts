/** An error's fields as the protocol's JSON. */
import { fieldsOf } from "../src/exchange/error-fields.js";
import type { GuestError } from "../src/exchange/index.js";
import { decodeValue, encodeValue } from "./codec.js";

export { readFields } from "../src/exchange/error-fields.js";

function refuseReference(): never {
  throw new TypeError("the field is not data");
}

/** One that cannot be converted is left out, so that the error itself still arrives. */
function converted<From, To>(fields: [string, From][], convert: (field: From) => To): [string, To][] {
  return fields.flatMap(([name, field]): [string, To][] => {
    try {
      return [[name, convert(field)]];
    } catch {
      return [];
    }
  });
}

export function encodeFields(error: GuestError): Record<string, unknown> | undefined {
  const fields = fieldsOf.get(error);
  return fields && Object.fromEntries(converted(fields, (value) => encodeValue(value, refuseReference)));
}

export function decodeFields(error: GuestError, json: Record<string, unknown>): void {
  fieldsOf.set(
    error,
    converted(Object.entries(json), (field) => decodeValue(field, refuseReference)),
  );
}
