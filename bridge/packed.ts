/** Arrays of numbers as little-endian bytes, which is the order of every machine that Node is built for but IBM's. */
import { isInteger, PackedArray, type PackedNumbers, type Value, WholeFloat } from "../src/exchange/index.js";
import { INVALID_PARAMS, ProtocolError } from "./errors.js";

const ARRAYS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
};
export type PackedType = keyof typeof ARRAYS | "i64";
export const PACKED_TYPES = [...Object.keys(ARRAYS), "i64"] as PackedType[];
const HALF = 2 ** 32;

const bytesOf = (numbers: PackedNumbers): Uint8Array => new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);

function fromWide(halves: Int32Array): PackedArray {
  const numbers = new Float64Array(halves.length / 2);
  for (let index = 0; index < numbers.length; index++) {
    const number = (numbers[index] = halves[2 * index + 1] * HALF + (halves[2 * index] >>> 0));
    if (!Number.isSafeInteger(number)) {
      throw new ProtocolError(INVALID_PARAMS, `invalid $packed: element ${index} is past 53 bits; send a plain array, with $int`);
    }
  }
  return new PackedArray(numbers, false);
}

function toWide(numbers: Float64Array): Int32Array {
  const halves = new Int32Array(2 * numbers.length);
  for (let index = 0; index < numbers.length; index++) {
    halves[2 * index] = numbers[index];
    halves[2 * index + 1] = Math.floor(numbers[index] / HALF);
  }
  return halves;
}

/** `bytes` must fill its buffer. */
export function unpack(bytes: Uint8Array, type: PackedType): PackedArray {
  const width = type === "i64" ? 8 : ARRAYS[type].BYTES_PER_ELEMENT;
  if (bytes.length % width !== 0) {
    throw new ProtocolError(
      INVALID_PARAMS,
      `invalid $packed: ${bytes.length} bytes are not a whole number of ${type}, which take ${width}`,
    );
  }
  const buffer = bytes.buffer as ArrayBuffer;
  return type === "i64" ? fromWide(new Int32Array(buffer)) : new PackedArray(new ARRAYS[type](buffer));
}

export function pack({ numbers, holdsFloats }: PackedArray): { bytes: Uint8Array; type: PackedType } {
  if (numbers instanceof Float64Array && !holdsFloats) return { bytes: bytesOf(toWide(numbers)), type: "i64" };
  return { bytes: bytesOf(numbers), type: PACKED_TYPES.find((type) => type !== "i64" && numbers instanceof ARRAYS[type])! };
}

/** The same values packed, if they are all integers or all floats. */
export function packedOf(values: Value[]): PackedArray | undefined {
  const [first] = values;
  if (typeof first === "number" && isInteger(first)) {
    if (!values.every((value) => typeof value === "number" && isInteger(value))) return undefined;
    const integers = values as number[];
    return new PackedArray(integers.every((value) => (value | 0) === value) ? new Int32Array(integers) : new Float64Array(integers), false);
  }
  if (!values.every((value) => (typeof value === "number" ? !isInteger(value) : value instanceof WholeFloat))) return undefined;
  return new PackedArray(new Float64Array(values.map((value) => (value instanceof WholeFloat ? value.value : (value as number)))));
}
