/** Types whose instances a peer may hold as their fields alone, and so make and read without a call. */
import type { Reference, TypeReference } from "./references.js";
import type { Value } from "./values.js";

export interface RecordField {
  name: string;
  kind: "string" | "char" | "symbol" | "bool" | "integer" | "float" | "float32" | "record";
  nilable: boolean;
  /** Of an integer: the least and the most, in digits. */
  range?: [string, string];
  /** Of a record or an enum. */
  type?: TypeReference;
}

/** An immutable struct of such fields, or an enum, whose one field is its `value`. */
export interface RecordForm {
  readonly fields: readonly RecordField[];
  readonly names: string[];
  /** Whether `new` does nothing but take the fields, in order. */
  readonly constructs: boolean;
  /** Whether `==` and `hash` do nothing but go by the fields. */
  readonly comparesFields: boolean;
  read(record: Reference): Value[];
  /** Throws a refusal that names the field whose value does not fit. */
  make(values: Value[]): Reference;
}
