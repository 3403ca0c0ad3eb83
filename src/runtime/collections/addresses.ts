/**
 * Made-up addresses for objects and storages, handed out when a program first asks for one.
 *
 * An address leads back only to what the program itself revealed it for, and only while that is alive.
 */
import { Fault } from "../fault.js";
import { concat, type Str, toText } from "../strings.js";
import { stringWord } from "./hashing.js";
import { type Block, blockOf, byteBase, type Storage, viewOf } from "./views.js";

type Address = number | bigint;

const ALIGNMENT = 16;
const STRING_ADDRESSES = 2 ** 52;

/** The storage of a pointer that was made from an object, or from an address that leads nowhere. It has no elements. */
class Anchor implements Storage {
  [index: number]: unknown;
  readonly length = 0;
  constructor(
    readonly object: object | string | null,
    readonly address?: Address,
  ) {}
}

interface Revealed {
  start: number;
  span: number;
  target: WeakRef<object>;
  layout: Omit<Block, "storage"> | undefined;
}

const addresses = new WeakMap<object, number>();
/** Objects that were built inside a storage, by their byte offset. */
const residents = new WeakMap<Storage, Map<number, object>>();
const revealed = new Map<number, Revealed>();
let pruneAt = 1024;
let nextAddress = 0x7f00_0000_1000;
let lastString: { value: Str; address: number } | undefined;

function addressOf(target: object, span = ALIGNMENT): number {
  let address = addresses.get(target);
  if (address === undefined) {
    addresses.set(target, (address = nextAddress));
    nextAddress += Math.ceil((span + 1) / ALIGNMENT) * ALIGNMENT;
  }
  return address;
}

export const knownAddress = (target: object): number | undefined => addresses.get(target);

/** Gives an object the address of the collected one that it stands in for. */
export const restoreAddress = (target: object, address: number): void => void addresses.set(target, address);

function reveal(target: object, span: number, layout?: Revealed["layout"]): number {
  const start = addressOf(target, span);
  if (revealed.has(start)) return start;
  if (revealed.size >= pruneAt) {
    for (const [address, entry] of revealed) if (!entry.target.deref()) revealed.delete(address);
    pruneAt = Math.max(pruneAt, revealed.size * 2);
  }
  revealed.set(start, { start, span, target: new WeakRef(target), layout });
  return start;
}

/** Strings have no identity, so equal ones share an id. Only the latest leads back to its string. */
export function stringId(value: Str): number {
  const address = STRING_ADDRESSES + (stringWord(value, 0x01000193) >>> 0) * 2 ** 20 + (stringWord(value, 0x5bd1e995) >>> 16) * ALIGNMENT;
  lastString = { value, address };
  return address;
}

export const objectId = (object: object | string): number => (typeof object === "string" ? stringId(object) : reveal(object, 0));

export const objectLabel = (className: Str, object: object): Str => concat(concat("#<", className), `:0x${addressOf(object).toString(16)}`);

export function storageAddress(storage: Storage | null, type: string, elementSize: number): Address {
  if (!storage) return 0;
  const { storage: origin, ...layout } = blockOf(storage, type, elementSize);
  if (origin instanceof Anchor) return origin.address ?? (origin.object ? objectId(origin.object) : 0);
  return reveal(origin, origin.length * layout.elementSize, layout) + byteBase(storage);
}

/** A storage of `type` in which an element starts at `address`. */
export function storageAt(address: Address, type: string, elementSize: number): Storage {
  if (address === lastString?.address) return new Anchor(lastString.value, address);
  const entry = typeof address === "number" ? (revealed.get(address) ?? revealedAround(address)) : undefined;
  const target = entry?.target.deref();
  if (!entry?.layout || !target) return new Anchor(target ?? null, address);
  return viewOf({ storage: target as Storage, ...entry.layout }, Number(address) - entry.start, type, elementSize);
}

function revealedAround(address: number): Revealed | undefined {
  for (const entry of revealed.values()) if (entry.start <= address && address <= entry.start + entry.span) return entry;
  return undefined;
}

export const anchor = (object: object | string): Storage => new Anchor(object);

/** The object that a pointer points at, whether it was made from the object or the object was built there. */
export function objectAt(storage: Storage, byteOffset: number, className: Str): object | string {
  const origin = blockOf(storage, "", 0).storage;
  const offset = byteBase(storage) + byteOffset;
  const object = origin instanceof Anchor && offset === 0 ? origin.object : residents.get(origin)?.get(offset);
  if (object !== null && object !== undefined) return object;
  throw new Fault("TypeCastError", `Pointer does not point at an object, so it is no ${toText(className)}`);
}

/** Places `object` in raw memory, and gives it that memory's address. */
export function settle(storage: Storage, byteOffset: number, object: object, size: number, type: string, elementSize: number): void {
  const block = blockOf(storage, type, elementSize);
  const offset = byteBase(storage) + byteOffset;
  if (offset < 0 || offset + size > block.storage.length * block.elementSize) {
    throw new Fault("IndexError", `Pointer has no room for an object of ${size} bytes`);
  }
  addresses.set(object, Number(storageAddress(storage, type, elementSize)) + byteOffset);
  residents.set(block.storage, (residents.get(block.storage) ?? new Map<number, object>()).set(offset, object));
}
