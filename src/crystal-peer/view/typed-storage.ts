/** Makes a Slice, or an Array of floats, from a typed array of its very elements, in one copy. */
import { PackedArray } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import { LARGEST_FAST_ALLOCATION } from "../../runtime/collections/storage.js";
import type { Type } from "../../runtime/types.js";
import { makeObject } from "../../runtime/values.js";
import { genericNameOf } from "./data-kinds.js";
import { COSTS } from "./importer.js";
import type { Importer } from "./importer.js";

/** With the cost that such elements have one by one. */
const STORAGES: Record<string, [storage: new (length: number) => object, cost: number] | undefined> = {
  i8: [Int8Array, COSTS.far],
  i16: [Int16Array, COSTS.far],
  u16: [Uint16Array, COSTS.far],
  i32: [Int32Array, COSTS.exact],
  u32: [Uint32Array, COSTS.far],
  f32: [Float32Array, COSTS.near],
  f64: [Float64Array, COSTS.exact],
};

/** An array that starts with a fraction is unboxed from the first, where V8 would allocate an empty one twice. */
function plainFloats(numbers: ArrayLike<number>): number[] {
  const floats = [0.5];
  floats.length = numbers.length;
  for (let index = 0; index < numbers.length; index++) floats[index] = numbers[index];
  return floats;
}

/** `general` takes every other value. */
export function withTypedStorage(type: Type, general: Importer): Importer {
  const name = type.kind === "instance" ? genericNameOf(type) : undefined;
  const kind = name === "Array" || name === "Slice" ? type.args[0].numberKind : undefined;
  const [Storage, cost = 0] = STORAGES[kind ?? ""] ?? [];
  if (!Storage) return general;
  const fits = (value: Value): value is PackedArray =>
    value instanceof PackedArray &&
    value.numbers instanceof Storage &&
    value.holdsFloats === kind!.startsWith("f") &&
    (name === "Slice" || (value.holdsFloats && value.numbers.length <= LARGEST_FAST_ALLOCATION));
  return {
    ...general,
    cost: (value) => (fits(value) ? Math.max(cost, name === "Slice" ? COSTS.far : COSTS.exact) : general.cost(value)),
    convert(value) {
      if (!fits(value)) return general.convert(value);
      const storage = name === "Slice" ? value.numbers.slice() : plainFloats(value.numbers);
      return makeObject(type, { "@storage": storage, "@direct": storage, "@size": storage.length });
    },
  };
}
