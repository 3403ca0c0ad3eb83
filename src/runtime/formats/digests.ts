/** Hashes and checksums of byte strings. */
import type { Hash } from "../../host/platform.js";
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
import { bytesOf, toText, type Str } from "../strings.js";
import { bufferOf, fromBuffer } from "./buffers.js";

const ADLER_MODULUS = 65521;
const CRC_POLYNOMIAL = 0xedb88320;

let crcTable: Int32Array | undefined;

export function newHash({ host }: RuntimeContext, algorithm: Str): Hash {
  try {
    return host.platform.cryptography().createHash(toText(algorithm));
  } catch {
    throw new Fault("OpenSSL::Digest::UnsupportedError", `Unsupported digest algorithm: ${toText(algorithm)}`);
  }
}

export function updateHash(hash: Hash, data: Str): null {
  hash.update(bufferOf(data));
  return null;
}

export const hashSoFar = (hash: Hash): Str => fromBuffer(hash.copy().digest());

const timesX = (remainder: number): number => (remainder >>> 1) ^ (remainder & 1 ? CRC_POLYNOMIAL : 0);

export function crc32(data: Str, start: number): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, byte) => Array.from({ length: 8 }).reduce(timesX, byte));
  const bytes = bytesOf(data);
  let crc = ~start;
  for (let at = 0; at < bytes.length; at++) crc = crcTable[(crc ^ bytes.charCodeAt(at)) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** Polynomials modulo the CRC's own, with the constant term in the highest bit. */
function polynomialProduct(a: number, b: number): number {
  let product = 0;
  for (let bit = 31; bit >= 0; bit--, b = timesX(b)) if ((a >>> bit) & 1) product ^= b;
  return product;
}

/** Appending a byte multiplies what came before by x to the eighth. */
export function combineCrc32(first: number, second: number, secondSize: number): number {
  for (let factor = 1 << 23, rest = secondSize; rest > 0; rest >>>= 1, factor = polynomialProduct(factor, factor)) {
    if (rest & 1) first = polynomialProduct(first, factor);
  }
  return (first ^ second) >>> 0;
}

export function adler32(data: Str, start: number): number {
  const bytes = bytesOf(data);
  let [sum, total] = [start & 0xffff, start >>> 16];
  for (let at = 0; at < bytes.length; at++) {
    sum = (sum + bytes.charCodeAt(at)) % ADLER_MODULUS;
    total = (total + sum) % ADLER_MODULUS;
  }
  return total * 0x10000 + sum;
}

export function combineAdler32(first: number, second: number, secondSize: number): number {
  const carried = (first & 0xffff) + ADLER_MODULUS - 1;
  const total = ((first >>> 16) + (second >>> 16) + carried * secondSize) % ADLER_MODULUS;
  return total * 0x10000 + ((carried + (second & 0xffff)) % ADLER_MODULUS);
}
