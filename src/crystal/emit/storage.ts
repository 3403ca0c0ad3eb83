/** The primitives of `Zoisite::Storage`, whose code depends on the type of its elements. */
import { LARGEST_FAST_ALLOCATION } from "../../runtime/collections/storage.js";
import type { Term } from "../passes/terms/term.js";
import { isFloat } from "../representation/number-kinds.js";
import { typedArrayFor } from "../representation/shapes.js";
import type { GenericInstance, Type } from "../types/model/types.js";
import { zeroedStorage } from "./conversions.js";
import type { Primitives, Printer } from "./printer.js";

/** Unlike `[]`, this has room for the first four elements. */
export const EMPTY_ARRAY = "new Array()";

/** Making a typed array is slow, which only a long one repays. */
const SHORTEST_COMPACT = 1024;

const elementOf = (storage: Type): Type => (storage as GenericInstance).args[0];

/** The typed array that holds an Array's elements in less room than a plain one, if there is one. */
function compactClass(element: Type): string | undefined {
  if (element === element.program.bool) return "Uint8ClampedArray";
  return isFloat(element) ? undefined : typedArrayFor(element);
}

function zeroed(printer: Printer, { args, type }: Term, packed: boolean): string {
  const element = elementOf(type);
  return zeroedStorage(printer.chunk, element, printer.value(args[0]), packed, !printer.surroundings.needsCopy(element));
}

export const STORAGE_PRIMITIVES: Primitives = {
  storage_new: (printer, call) => zeroed(printer, call, false),
  storage_packed: (printer, call) => zeroed(printer, call, true),
  storage_empty: () => EMPTY_ARRAY,
  storage_for_array(printer, { args, type }) {
    const [compact, size] = [compactClass(elementOf(type)), printer.statements.hold(printer.value(args[0]))];
    const plain = `${size} <= ${LARGEST_FAST_ALLOCATION} ? new Array(${size}) : ${printer.chunk.support("hugeArray")}(${size})`;
    return compact ? `(${size} >= ${SHORTEST_COMPACT} ? new ${compact}(${size}) : new Array(${size}))` : `(${plain})`;
  },
  storage_is_compact: (printer, { args }) =>
    compactClass(elementOf(args[0].type)) ? `(!Array.isArray(${printer.value(args[0])}))` : "false",
  storage_size: (printer, { args }) => `${printer.value(args[0])}.length`,
  storage_covers(printer, { args }) {
    const [storage, index] = printer.atoms(args);
    return `(${index} >>> 0 < ${storage}.length)`;
  },
  storage_get(printer, { args, type }) {
    const [storage, index] = printer.values(args);
    // A Bool is 1 or 0 in a compact storage.
    return type === type.program.bool ? `(${storage}[${index}] == 1)` : `${storage}[${index}]`;
  },
  storage_set(printer, { args }) {
    const [storage, index, value] = printer.values(args);
    return `(${storage}[${index}] = ${value})`;
  },
  // Not `push`, which V8 stops inlining at a place where it has once met an unexpected kind of array.
  storage_push(printer, { args }) {
    const [storage, value] = printer.atoms(args);
    return `(${storage}[${storage}.length] = ${value}, null)`;
  },
};
