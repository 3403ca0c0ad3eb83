/** Ranges: as sequences of integers, and as the index of a string or list. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import type { Interpreter } from "../interpreter.js";
import { withBlock } from "../invocation.js";
import type { Invocation, Methods } from "../invocation.js";
import { integer } from "../values.js";

/** An end of a range that came as an argument or from a constant is still unevaluated. */
function bound(interpreter: Interpreter, range: ast.RangeLiteral, edge: "begin" | "end", at: Span, whenOpen?: number): number {
  const value = interpreter.evaluate(edge === "begin" ? range.from : range.to);
  if (whenOpen !== undefined && (value.kind === "Nop" || value.kind === "NilLiteral")) return whenOpen;
  if (value.kind !== "NumberLiteral") fail(at, `range ${edge} must be a NumberLiteral, not ${value.kind}`);
  return Math.trunc(Number(value.value));
}

export function rangeElements(interpreter: Interpreter, range: ast.RangeLiteral, at: Span): ast.Node[] {
  const first = bound(interpreter, range, "begin", at);
  const length = Math.max(0, bound(interpreter, range, "end", at) - first + (range.exclusive ? 0 : 1));
  interpreter.spend(length * 4);
  return Array.from({ length }, (_, index) => integer(first + index));
}

/** The items from `start` on, counted from the end if negative; undefined if there is no such place. */
export function sliceFrom<T>(items: readonly T[], start: number, endFrom: (start: number) => number): T[] | undefined {
  const first = start < 0 ? start + items.length : start;
  return first < 0 || first > items.length ? undefined : items.slice(first, Math.max(first, endFrom(first)));
}

export function sliceByRange<T>(items: readonly T[], range: ast.RangeLiteral, { interpreter, node }: Invocation): T[] | undefined {
  const last = bound(interpreter, range, "end", node, Infinity);
  const end = (last < 0 ? last + items.length : last) + (range.exclusive ? 0 : 1);
  return sliceFrom(items, bound(interpreter, range, "begin", node, 0), () => end);
}

const elementsOf = (self: ast.RangeLiteral, call: Invocation): ast.Node[] => rangeElements(call.interpreter, self, call.node);

export const RANGE_METHODS: Methods<ast.RangeLiteral> = {
  begin: (self) => self.from,
  end: (self) => self.to,
  "excludes_end?": (self) => self.exclusive,
  to_a: elementsOf,
  map: withBlock((self, call) => elementsOf(self, call).map((element) => call.yield(element))),
  each: withBlock((self, call) => {
    for (const element of elementsOf(self, call)) call.yield(element);
    return null;
  }),
};
