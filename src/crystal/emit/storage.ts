/** The primitives of `Zoisite::Storage`, whose code depends on the type of its elements. */
import { LARGEST_FAST_ALLOCATION } from "../../runtime/collections/storage.js";
import type { Term } from "../passes/terms/term.js";
import { isFloat } from "../representation/number-kinds.js";
import type { GenericInstance, Type } from "../types/model/types.js";
import { packedClass, zeroedStorage } from "./conversions.js";
import type { Primitives, Printer } from "./printer.js";

/** Unlike `[]`, this has room for the first four elements. */
const EMPTY_ARRAY = "new Array()";

/** Making a typed array is slow, which only a long one repays. */
const SHORTEST_COMPACT = 1024;

const elementOf = (storage: Type): Type => (storage as GenericInstance).args[0];

/** The typed array that holds an Array's elements in less room than a plain one, if there is one. */
function compactClass({ chunk }: Printer, element: Type): string | undefined {
  if (element === element.program.bool) return "Uint8ClampedArray";
  return isFloat(element) ? undefined : packedClass(chunk, element);
}

/** A plain array would hold each that is past 53 bits as a BigInt on the heap, so even a short one is better compact. */
const holdsUInt64 = (storage: Type): boolean => elementOf(storage) === storage.program.numbers.u64;

export function storageLiteral(printer: Printer, { args, type }: Term): string {
  if (args.length === 0) return EMPTY_ARRAY;
  const items = `[${printer.values(args).join(", ")}]`;
  return holdsUInt64(type) ? `${printer.chunk.support("WideArray")}.from(${items}, ${printer.chunk.support("toBigInt")})` : items;
}

function zeroed(printer: Printer, { args, type }: Term, packed: boolean): string {
  const element = elementOf(type);
  return zeroedStorage(printer.chunk, element, printer.value(args[0]), packed, !printer.surroundings.needsCopy(element));
}

export const STORAGE_PRIMITIVES: Primitives = {
  storage_new: (printer, call) => zeroed(printer, call, false),
  storage_packed: (printer, call) => zeroed(printer, call, true),
  storage_empty: () => EMPTY_ARRAY,
  storage_none: ({ chunk }) => chunk.support("NO_ELEMENTS"),
  storage_for_array(printer, { args, type }) {
    const [compact, size] = [compactClass(printer, elementOf(type)), printer.statements.hold(printer.value(args[0]))];
    const plain = `${size} <= ${LARGEST_FAST_ALLOCATION} ? new Array(${size}) : ${printer.chunk.support("hugeArray")}(${size})`;
    return compact
      ? `(${size} >= ${holdsUInt64(type) ? 1 : SHORTEST_COMPACT} ? new ${compact}(${size}) : new Array(${size}))`
      : `(${plain})`;
  },
  storage_is_compact: (printer, { args }) =>
    compactClass(printer, elementOf(args[0].type)) ? `(!Array.isArray(${printer.value(args[0])}))` : "false",
  storage_size: (printer, { args }) => `${printer.value(args[0])}.length`,
  storage_covers(printer, { args }) {
    const [storage, index] = printer.atoms(args);
    return `(${index} >>> 0 < ${storage}.length)`;
  },
  storage_get(printer, { args, type }) {
    const [storage, index] = printer.values(args);
    if (holdsUInt64(args[0].type)) return `${printer.chunk.support("fromElement")}(${storage}[${index}])`;
    // A Bool is 1 or 0 in a compact storage.
    return type === type.program.bool ? `(${storage}[${index}] == 1)` : `${storage}[${index}]`;
  },
  storage_set(printer, { args }) {
    const isWide = holdsUInt64(args[0].type);
    const [storage, index, value] = isWide ? printer.atoms(args) : printer.values(args);
    if (!isWide) return `(${storage}[${index}] = ${value})`;
    return `(${storage}[${index}] = ArrayBuffer.isView(${storage}) ? ${printer.chunk.support("toBigInt")}(${value}) : ${value}, ${value})`;
  },
  storage_between(printer, { args, type }) {
    const [storage, start, finish] = printer.values(args);
    return `${storage}.slice(${start}, ${finish})${printer.surroundings.needsCopy(elementOf(type)) ? `.map(${printer.chunk.support("copy")})` : ""}`;
  },
  // Not `push`, which V8 stops inlining at a place where it has once met an unexpected kind of array.
  storage_push(printer, { args }) {
    const [storage, value] = printer.atoms(args);
    return `(${storage}[${storage}.length] = ${value}, null)`;
  },
};
