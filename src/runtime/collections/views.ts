/**
 * Reads a storage as elements of another type, which is what casting a pointer asks for.
 *
 * Numbers have bytes, little-endian. Other values have none, so their views have no elements
 * and are good only for casting back.
 */
import { Fault } from "../fault.js";

export interface Storage {
  [index: number]: unknown;
  readonly length: number;
}

/** A storage and the type that it was made for. */
export interface Block {
  storage: Storage;
  type: string;
  elementSize: number;
}

interface Codec {
  size: number;
  packed?: new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Storage;
  read(bytes: DataView): unknown;
  write(bytes: DataView, value: never): void;
}

const canonical = (value: bigint): number | bigint => (Number.isSafeInteger(Number(value)) ? Number(value) : value);

function wideCodec(size: number, signed: boolean): Codec {
  const narrow = signed ? BigInt.asIntN : BigInt.asUintN;
  return {
    size,
    read: (bytes) => canonical(narrow(size * 8, bytes.getBigUint64(0, true) | (bytes.getBigUint64(8, true) << 64n))),
    write(bytes, value: number | bigint) {
      bytes.setBigUint64(0, BigInt(value), true);
      bytes.setBigUint64(8, BigInt(value) >> 64n, true);
    },
  };
}

function packedCodec(name: "Int8" | "Uint8" | "Int16" | "Uint16" | "Int32" | "Uint32" | "Float32" | "Float64"): Codec {
  const packed = globalThis[`${name}Array`];
  return {
    size: packed.BYTES_PER_ELEMENT,
    packed,
    read: (bytes) => bytes[`get${name}`](0, true),
    write: (bytes, value: number) => bytes[`set${name}`](0, value, true),
  };
}

let codecs: Record<string, Codec | undefined> | undefined;

function codecOf(type: string): Codec | undefined {
  codecs ??= {
    Int8: packedCodec("Int8"),
    Int16: packedCodec("Int16"),
    Int32: packedCodec("Int32"),
    UInt8: packedCodec("Uint8"),
    UInt16: packedCodec("Uint16"),
    UInt32: packedCodec("Uint32"),
    Int64: wideCodec(8, true),
    Int128: wideCodec(16, true),
    UInt64: wideCodec(8, false),
    UInt128: wideCodec(16, false),
    Float32: packedCodec("Float32"),
    Float64: packedCodec("Float64"),
    Char: packedCodec("Int32"),
    Void: packedCodec("Uint8"),
    Bool: { size: 1, read: (bytes) => bytes.getUint8(0) !== 0, write: (bytes, value: boolean) => bytes.setUint8(0, Number(value)) },
  };
  return codecs[type];
}

const views = new WeakMap<Storage, { block: Block; byteBase: number; type: string }>();
const sourceBytes = new DataView(new ArrayBuffer(16));
const targetBytes = new DataView(new ArrayBuffer(16));

/** The block that `storage` is or is a view of. */
export const blockOf = (storage: Storage, type: string, elementSize: number): Block =>
  views.get(storage)?.block ?? { storage, type, elementSize };

/** How many bytes into its block a view starts. */
export const byteBase = (storage: Storage | null): number => (storage && views.get(storage)?.byteBase) ?? 0;

/** A view of `block` in which an element of `type` starts at `byteOffset`. */
export function viewOf(block: Block, byteOffset: number, type: string, elementSize: number): Storage {
  const base = byteOffset % elementSize;
  if (type === block.type && base === 0) return block.storage;
  const from = codecOf(block.type);
  const to = codecOf(type);
  const view = from && to ? numericView(block.storage, from, to, base) : { length: 0 };
  views.set(view, { block, byteBase: base, type });
  return view;
}

export function recast(storage: Storage, offset: number, fromType: string, fromSize: number, toType: string, toSize: number): Storage {
  return viewOf(blockOf(storage, fromType, fromSize), byteBase(storage) + offset * fromSize, toType, toSize);
}

function numericView(storage: Storage, from: Codec, to: Codec, base: number): Storage {
  const length = Math.max(0, Math.floor((storage.length * from.size - base) / to.size));
  if (ArrayBuffer.isView(storage) && to.packed && (storage.byteOffset + base) % to.size === 0) {
    return new to.packed(storage.buffer, storage.byteOffset + base, length);
  }
  /** Moves the bytes of one element of the view out of the storage, or into it. */
  const transfer = (index: number, storing: boolean): void => {
    for (let byte = 0; byte < to.size; byte++) {
      const position = base + index * to.size + byte;
      const element = Math.floor(position / from.size);
      from.write(sourceBytes, storage[element] as never);
      if (storing) {
        sourceBytes.setUint8(position % from.size, targetBytes.getUint8(byte));
        const value = from.read(sourceBytes);
        storage[element] = storage instanceof BigUint64Array ? BigInt(value as number) : value;
      } else targetBytes.setUint8(byte, sourceBytes.getUint8(position % from.size));
    }
  };
  return new Proxy<Storage>(
    { length },
    {
      get(target, key) {
        if (typeof key !== "string" || !/^\d+$/.test(key)) return Reflect.get(target, key) as unknown;
        transfer(Number(key), false);
        return to.read(targetBytes);
      },
      set(_, key, value) {
        to.write(targetBytes, value as never);
        transfer(Number(key), true);
        return true;
      },
    },
  );
}

/** One number's bytes as a number of another type. */
export function reinterpret(value: unknown, fromType: string, toType: string): unknown {
  const from = codecOf(fromType);
  const to = codecOf(toType);
  if (!from || !to || to.size > from.size) throw new Fault("TypeCastError", `Can't read the bytes of ${fromType} as ${toType}`);
  from.write(sourceBytes, value as never);
  return to.read(sourceBytes);
}

export const pointee = ({ storage, offset }: { storage: Storage | null; offset: number }): unknown => {
  const element = storage && offset >= 0 && offset < storage.length ? storage[offset] : badAccess(storage);
  return typeof element === "bigint" && storage instanceof BigUint64Array ? canonical(element) : element;
};

export function badAccess(storage: Storage | null): never {
  if (!storage) throw new Fault("IndexError", "Null pointer access");
  const view = views.get(storage);
  if (view && !(codecOf(view.type) && codecOf(view.block.type))) {
    throw new Fault("TypeCastError", `Can't access memory of ${view.block.type} through a Pointer(${view.type})`);
  }
  throw new Fault("IndexError", "Pointer access out of bounds");
}
