/** The primitives of `Zoisite::Storage`, whose code depends on the type of its elements. */
import { LARGEST_FAST_ALLOCATION } from "../../runtime/collections/storage.js";
import { typedArrayFor } from "../representation/shapes.js";
import type { Expr } from "../types/ir.js";
import type { GenericInstance, Type } from "../types/model/types.js";
import { zeroedStorage } from "./conversions.js";
import type { Call, Primitives } from "./intrinsics.js";
import { isFloat } from "./number-kinds.js";
import type { Writer } from "./writer.js";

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

function zeroed(writer: Writer, { args, type }: Call, packed: boolean): string {
  const element = elementOf(type);
  return zeroedStorage(writer.chunk, element, writer.value(args[0]), packed, !writer.surroundings.mutability.needsCopy(element));
}

/** The operands of a store, of which the last is the element. */
function storeOperands(writer: Writer, args: readonly Expr[], prepare = (code: string) => code): string[] {
  const element = elementOf(args[0].type);
  return writer.statements.inOrder(
    args.map((arg, index) => () => prepare(index === args.length - 1 ? writer.owned(arg, element) : writer.value(arg))),
  );
}

export const STORAGE_PRIMITIVES: Primitives = {
  storage_new: (writer, call) => zeroed(writer, call, false),
  storage_packed: (writer, call) => zeroed(writer, call, true),
  storage_empty: () => EMPTY_ARRAY,
  storage_for_array(writer, { args, type }) {
    const [compact, size] = [compactClass(elementOf(type)), writer.statements.hold(writer.value(args[0]))];
    const plain = `${size} <= ${LARGEST_FAST_ALLOCATION} ? new Array(${size}) : ${writer.chunk.support("hugeArray")}(${size})`;
    return compact ? `(${size} >= ${SHORTEST_COMPACT} ? new ${compact}(${size}) : new Array(${size}))` : `(${plain})`;
  },
  storage_is_compact: (writer, { args }) =>
    compactClass(elementOf(args[0].type)) ? `(!Array.isArray(${writer.value(args[0])}))` : "false",
  storage_get(writer, { args, type }) {
    const [storage, index] = writer.values(args);
    // A Bool is 1 or 0 in a compact storage.
    return type === type.program.bool ? `(${storage}[${index}] == 1)` : `${storage}[${index}]`;
  },
  storage_set(writer, { args }) {
    const [storage, index, value] = storeOperands(writer, args);
    return `(${storage}[${index}] = ${value})`;
  },
  // Not `push`, which V8 stops inlining at a place where it has once met an unexpected kind of array.
  storage_push(writer, { args }) {
    const [storage, value] = storeOperands(writer, args, (code) => writer.statements.hold(code));
    return `(${storage}[${storage}.length] = ${value}, null)`;
  },
};
