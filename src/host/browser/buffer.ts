/** Node's Buffer, which the build gives to every module that names it. Long text goes through the browser's own coders. */
import { Buffer } from "buffer/index.js";

const SHORTEST_NATIVE = 64;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();
const { toString } = Buffer.prototype;
const from = Buffer.from as (...args: unknown[]) => Buffer;

const isUtf8Name = (encoding: unknown): boolean => encoding === undefined || encoding === "utf8" || encoding === "utf-8";

Buffer.prototype.toString = function (this: Buffer, encoding?: string, start = 0, end = this.length): string {
  if (!isUtf8Name(encoding) || end - start < SHORTEST_NATIVE) return toString.call(this, encoding, start, end);
  return decoder.decode(Uint8Array.prototype.subarray.call(this, start, end));
};

Buffer.from = ((value: unknown, ...rest: unknown[]): Buffer =>
  typeof value === "string" && value.length >= SHORTEST_NATIVE && isUtf8Name(rest[0])
    ? from(encoder.encode(value).buffer)
    : from(value, ...rest)) as typeof Buffer.from;

// Node's methods take any Uint8Array where the package's want a Buffer.
const asBuffer = (value: unknown): unknown =>
  value instanceof Uint8Array && !Buffer.isBuffer(value) ? from(value.buffer, value.byteOffset, value.length) : value;

for (const name of ["copy", "equals", "indexOf", "lastIndexOf"] as const) {
  const method = Buffer.prototype[name] as (...args: unknown[]) => never;
  Buffer.prototype[name] = function (this: Buffer, other: unknown, ...rest: unknown[]) {
    return method.call(this, asBuffer(other), ...rest);
  };
}

export { Buffer };
