/** Moving between strings and the storage behind `Bytes`, which is a typed or a plain array. */
import { outOfBounds } from "../collections/bounds.js";
import { Fault } from "../fault.js";
import { bytesOf, fromBytes, type Str } from "../strings.js";

export type ByteStorage = Uint8Array | number[];

/** Below this size a loop beats a call into Node. */
const SHORT = 24;
/** Argument lists, reused. One call gives a flat string, where appending would give a rope. */
const codesBySize: number[][] = [];

export function checkRange(storage: ByteStorage | null, offset: number, size: number): void {
  if (size < 0) throw new Fault("ArgumentError", "Negative bytesize");
  if (size > 0 && (storage === null || offset < 0 || offset + size > storage.length)) outOfBounds();
}

export function byteString(storage: ByteStorage, offset: number, size: number): string {
  if (size <= SHORT) {
    const codes = (codesBySize[size] ??= new Array<number>(size).fill(0));
    for (let i = 0; i < size; i++) codes[i] = storage[offset + i];
    return String.fromCharCode(...codes);
  }
  const view = Array.isArray(storage)
    ? Buffer.from(storage.slice(offset, offset + size))
    : Buffer.from(storage.buffer, storage.byteOffset + offset, size);
  return view.toString("latin1");
}

export function stringFromStorage(storage: ByteStorage, offset: number, size: number): Str {
  checkRange(storage, offset, size);
  return fromBytes(byteString(storage, offset, size));
}

export function copyBytes(bytes: string, from: number, count: number, storage: ByteStorage, offset: number): void {
  if (count <= 4 * SHORT || Array.isArray(storage)) {
    for (let i = 0; i < count; i++) storage[offset + i] = bytes.charCodeAt(from + i);
  } else {
    Buffer.from(storage.buffer, storage.byteOffset + offset, count).write(bytes.slice(from, from + count), "latin1");
  }
}

export function copyToStorage(text: Str, storage: ByteStorage, offset: number): void {
  const bytes = bytesOf(text);
  copyBytes(bytes, 0, bytes.length, storage, offset);
}

/** The position of `byte` among `size` bytes from `offset`, counted from `offset`, or -1. */
export function indexInStorage(storage: ByteStorage, offset: number, size: number, byte: number): number {
  for (let i = 0; i < size; i++) if (storage[offset + i] === byte) return i;
  return -1;
}

function terminatedCopy(bytes: string): Uint8Array {
  const storage = new Uint8Array(bytes.length + 1);
  copyBytes(bytes, 0, bytes.length, storage, 0);
  return storage;
}

// Loops call `to_unsafe` on the same few strings over and over, and a JavaScript string has no room for a field.
const RECENT = 4;
const recentTexts = ["", "", "", ""];
const recentStorages: Uint8Array[] = recentTexts.map(() => new Uint8Array(1));

/** The bytes of `text` and a final NUL. They are shared, and must not be changed. */
export function storageOf(text: Str): Uint8Array {
  if (typeof text !== "string") return (text.storage ??= terminatedCopy(text.bytes));
  if (text !== recentTexts[0]) return recentStorage(text);
  // An equal string at another address took a full comparison; the next one will not.
  recentTexts[0] = text;
  return recentStorages[0];
}

function recentStorage(text: string): Uint8Array {
  let found = 0;
  while (found < RECENT - 1 && recentTexts[found] !== text) found++;
  const storage = recentTexts[found] === text ? recentStorages[found] : terminatedCopy(text);
  for (let at = found; at > 0; at--) {
    recentTexts[at] = recentTexts[at - 1];
    recentStorages[at] = recentStorages[at - 1];
  }
  recentTexts[0] = text;
  return (recentStorages[0] = storage);
}

export function bytesArray(text: Str): number[] {
  const bytes = bytesOf(text);
  const result: number[] = [];
  for (let at = 0; at < bytes.length; at++) result.push(bytes.charCodeAt(at));
  return result;
}

export function decodeHex(text: Str): Str | null {
  const valid = typeof text === "string" && text.length % 2 === 0 && !/[^0-9a-f]/i.test(text);
  return valid ? fromBytes(Buffer.from(text, "hex").toString("latin1")) : null;
}
