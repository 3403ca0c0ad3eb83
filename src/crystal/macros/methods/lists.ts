/** The methods of array and tuple literals. A derived list has the kind of its receiver. */
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { takes, withBlock } from "../invocation.js";
import type { BuiltIn, Invocation, Methods } from "../invocation.js";
import { codeOf, idText, integer, isTruthy, macroId, make, NIL, sameValue, string, textOf } from "../values.js";
import { compareNumbers } from "./numbers.js";
import { sliceByRange, sliceFrom } from "./ranges.js";

type List = ast.ArrayLiteral | ast.TupleLiteral;

const like = (self: List, elements: ast.Node[]): List => make(self.kind, { elements });
const passes =
  (call: Invocation) =>
  (element: ast.Node): boolean =>
    isTruthy(call.yield(element));

function has(elements: readonly ast.Node[], wanted: ast.Node, call: Invocation): boolean {
  call.interpreter.spend(elements.length >> 4);
  return elements.some((element) => sameValue(element, wanted));
}

function otherElements(call: Invocation): ast.Node[] {
  const [other] = call.args;
  return "elements" in other ? other.elements : call.wrongArgument(0, "a TupleLiteral or ArrayLiteral");
}

function compare(a: ast.Node, b: ast.Node, call: Invocation): number {
  if (a.kind === "NumberLiteral" && b.kind === "NumberLiteral") return compareNumbers(a, b);
  const [left, right] = [textOf(a), textOf(b)];
  if (left === undefined || right === undefined) return call.fail(`can't compare ${a.kind} to ${b.kind}`);
  return left === right ? 0 : left < right ? -1 : 1;
}

function sortedBy(self: List, call: Invocation, keyOf: (element: ast.Node) => ast.Node): List {
  const keyed = self.elements.map((element) => ({ element, key: keyOf(element) }));
  return like(
    self,
    keyed.sort((a, b) => compare(a.key, b.key, call)).map(({ element }) => element),
  );
}

/** Joins pieces of code with commas, then adds the trailing text that the call gives, unless there are no pieces. */
export function splatted(pieces: string[], call: Invocation): ast.Node {
  return macroId(pieces.join(", ") + (call.args.length > 0 && pieces.length > 0 ? call.arg(0, "StringLiteral").value : ""));
}

function changing(count: number, change: (self: List, call: Invocation) => unknown): BuiltIn<List> {
  return takes(count, (self, call) => {
    call.interpreter.changedCollection = true;
    change(self, call);
    return call.node.name === "[]=" ? call.args[1] : self;
  });
}

function index(self: List, call: Invocation): ast.Node {
  const [first] = call.args;
  if (call.args.length === 1 && first.kind !== "RangeLiteral") {
    if (first.kind !== "NumberLiteral") call.fail(`argument to [] must be a number or range, not ${first.kind}:\n\n${toSource(first)}`);
    return self.elements.at(call.integer(0)) ?? NIL;
  }
  const slice =
    first.kind === "RangeLiteral"
      ? sliceByRange(self.elements, first, call)
      : sliceFrom(self.elements, call.integer(0), (start) => start + call.integer(1));
  return slice ? like(self, slice) : NIL;
}

const push = changing(1, (self, call) => self.elements.push(call.args[0]));

const each = withBlock<List>((self, call) => {
  for (let at = 0; at < self.elements.length; at++) call.yield(self.elements[at], call.node.name === "each" ? NIL : integer(at));
  return null;
});

export const LIST_METHODS: Methods<List> = {
  size: (self) => self.elements.length,
  "empty?": (self) => self.elements.length === 0,
  first: (self) => self.elements[0] ?? null,
  last: (self) => self.elements.at(-1) ?? null,
  "[]": takes([1, 2], index),
  "includes?": takes(1, (self, call) => has(self.elements, call.args[0], call)),
  of: (self) => (self.kind === "ArrayLiteral" ? self.of : undefined),
  type: (self) => (self.kind === "ArrayLiteral" ? self.name : undefined),
  join: takes(1, (self, call) => string(self.elements.map(idText).join(idText(call.args[0])))),
  splat: takes([0, 1], (self, call) =>
    splatted(
      self.elements.map((element) => codeOf(element)),
      call,
    ),
  ),

  each,
  each_with_index: each,
  "any?": withBlock((self, call) => self.elements.some(passes(call))),
  "all?": withBlock((self, call) => self.elements.every(passes(call))),
  find: withBlock((self, call) => self.elements.find(passes(call)) ?? null),
  select: withBlock((self, call) => like(self, self.elements.filter(passes(call)))),
  reject: withBlock((self, call) =>
    like(
      self,
      self.elements.filter((element) => !passes(call)(element)),
    ),
  ),
  map: withBlock((self, call) =>
    like(
      self,
      self.elements.map((element) => call.yield(element)),
    ),
  ),
  map_with_index: withBlock((self, call) =>
    like(
      self,
      self.elements.map((element, at) => call.yield(element, integer(at))),
    ),
  ),
  reduce: takes(
    [0, 1],
    (self, call) => {
      const items = [...call.args, ...self.elements];
      return items.length > 0 ? items.reduce((memo, element) => call.yield(memo, element)) : call.fail("Empty enumerable");
    },
    { block: "required" },
  ),
  sort: (self, call) => sortedBy(self, call, (element) => element),
  sort_by: withBlock((self, call) => sortedBy(self, call, (element) => call.yield(element))),
  // The same in every compilation, which a cached program relies on.
  shuffle: (self, call) => {
    let state = self.elements.length;
    return sortedBy(self, call, () => integer((state = (Math.imul(state, 1103515245) + 12345) >>> 1)));
  },
  uniq: (self, call) =>
    like(
      self,
      self.elements.filter((element, at) => !has(self.elements.slice(0, at), element, call)),
    ),

  "+": takes(1, (self, call) => {
    call.interpreter.spend((self.elements.length + otherElements(call).length) >> 4);
    return like(self, self.elements.concat(otherElements(call)));
  }),
  "-": takes(1, (self, call) =>
    like(
      self,
      self.elements.filter((element) => !has(otherElements(call), element, call)),
    ),
  ),
  "*": takes(1, (self, call) => {
    const length = call.integer(0) < 0 ? call.fail("Negative argument") : call.integer(0) * self.elements.length;
    call.interpreter.spend(length);
    return like(
      self,
      Array.from({ length }, (_, at) => self.elements[at % self.elements.length]),
    );
  }),

  push,
  "<<": push,
  unshift: changing(1, (self, call) => self.elements.unshift(call.args[0])),
  clear: changing(0, (self) => self.elements.splice(0)),
  "[]=": changing(2, ({ elements }, call) => {
    const at = call.integer(0);
    if (at >= elements.length || at < -elements.length) call.fail(`index out of bounds (index: ${at}, size: ${elements.length})`);
    elements.splice(at, 1, call.args[1]);
  }),
};
