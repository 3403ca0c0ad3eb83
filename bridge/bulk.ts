/** The forms for much data, which a client asks for in `hello`: packed numbers and attachments, rows, and records by value. */
import { PackedArray, Reference, type TypeReference, unpacked, type Value } from "../src/exchange/index.js";
import type { Attachments } from "./attachments.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";
import { pack, packedOf, unpack } from "./packed.js";
import { checked, tagged } from "./schemas.js";
import type { TypeNames } from "./type-names.js";

/** From this length on, the bulk forms are quicker. */
const LONG_ARRAY = 16;

type Encode = (value: Value) => unknown;
type Decode = (json: unknown) => Value;

function invalid(tag: string, reason: string): never {
  throw new ProtocolError(INVALID_PARAMS, `invalid ${tag}: ${reason}`);
}

/** Decodes lists that must be equally long, and gives the rows across them. */
function rowsOf(tag: string, columns: unknown[], names: string[], decode: Decode): Value[][] {
  const lists = columns.map((json, index) => {
    const column = unpacked(decode(json));
    return Array.isArray(column) ? column : invalid(tag, `${names[index]} is not an array`);
  });
  const length = lists[0]?.length ?? 0;
  const odd = lists.findIndex((list) => list.length !== length);
  if (odd >= 0) invalid(tag, `${names[odd]} has ${lists[odd].length} values, but ${names[0]} has ${length}`);
  const rows = new Array<Value[]>(length);
  for (let row = 0; row < length; row++) rows[row] = lists.map((list) => list[row]);
  return rows;
}

export class BulkForms {
  /** Set if the client has asked for `packed`. */
  attachments: Attachments | undefined;
  /** Set if the client has asked for `records`. */
  recordTypes: TypeNames | undefined;
  /** The syntax that the other side wants regexes in. One that has not said gets them as they were written, unmarked. */
  regexes: "ruby" | "own" | undefined;

  /** The JSON of an array in a bulk form, or undefined if none suits it. */
  encodeArray(array: Value[] | PackedArray, encode: Encode): unknown {
    if (array instanceof PackedArray) return this.encodePacked(array);
    if (array.length < LONG_ARRAY) return undefined;
    const [first] = array;
    if (first instanceof Reference) return this.encodeRecords(array, first.type, encode);
    const packed = this.attachments && packedOf(array);
    return packed && this.encodePacked(packed);
  }

  /** The JSON of a record by value, or undefined for any other object. */
  encodeRecord(reference: Reference, encode: Encode): unknown {
    const { type } = reference;
    const form = this.recordTypes && type?.recordForm;
    if (!form) return undefined;
    const values = form.read(reference).map(encode);
    return { $record: this.recordTypes!.nameOf(type), fields: Object.fromEntries(form.names.map((name, index) => [name, values[index]])) };
  }

  /** The value of a bulk form, or undefined if the tag is none that the client has asked for. */
  decode(tag: string, json: unknown, decode: Decode): Value | undefined {
    const { attachments, recordTypes } = this;
    if (tag === "$packed" && attachments) {
      const { $packed, type } = checked(tagged.$packed, json, tag);
      return unpack(attachments.take($packed, tag), type);
    }
    if (tag === "$rows" && attachments) return this.decodeRows(json, decode);
    if (tag === "$record" && recordTypes) {
      const { $record, fields } = checked(tagged.$record, json, tag);
      const form = this.formFor(tag, $record, fields);
      return form.make(form.names.map((name) => decode(fields[name])));
    }
    if (tag !== "$records" || !recordTypes) return undefined;
    const { $records, fields } = checked(tagged.$records, json, tag);
    const form = this.formFor(tag, $records, fields);
    const columns = form.names.map((name) => fields[name]);
    return rowsOf(tag, columns, form.names, decode).map((row) => form.make(row));
  }

  private encodePacked(array: PackedArray): unknown {
    if (!this.attachments) return undefined;
    const { bytes, type } = pack(array);
    return { $packed: this.attachments.send(bytes), type };
  }

  private encodeRecords(array: Value[], type: TypeReference | undefined, encode: Encode): unknown {
    const form = this.recordTypes && type?.recordForm;
    if (!form || !array.every((item) => item instanceof Reference && item.type === type)) return undefined;
    const rows = (array as Reference[]).map((record) => form.read(record));
    const fields = form.names.map((name, index) => [name, encode(rows.map((row) => row[index]))]);
    return { $records: this.recordTypes!.nameOf(type), fields: Object.fromEntries(fields) as unknown };
  }

  private decodeRows(json: unknown, decode: Decode): Value {
    const { $rows, columns } = checked(tagged.$rows, json, "$rows");
    if ($rows.length !== columns.length) invalid("$rows", `there are ${$rows.length} keys, but ${columns.length} columns`);
    const keys = $rows.map(decode);
    const names = columns.map((_, index) => `column ${index}`);
    return rowsOf("$rows", columns, names, decode).map((row) => {
      const map = new Map<Value, Value>();
      for (let index = 0; index < keys.length; index++) map.set(keys[index], row[index]);
      return map;
    });
  }

  private formFor(tag: string, typeName: string, fields: Record<string, unknown>): NonNullable<TypeReference["recordForm"]> {
    const type = this.recordTypes!.get(typeName);
    const form = type.recordForm ?? invalid(tag, `${type.className} does not cross by value`);
    const missing = form.names.find((name) => !Object.hasOwn(fields, name));
    if (missing !== undefined) invalid(tag, `the field ${missing} of ${type.className} is missing`);
    const unknown = Object.keys(fields).find((name) => !form.names.includes(name));
    return unknown === undefined ? form : invalid(tag, `${type.className} has no field ${JSON.stringify(unknown)}`);
  }
}
