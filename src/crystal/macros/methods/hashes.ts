/** The methods of hash and named tuple literals. */
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { labelText } from "../../syntax/print-calls.js";
import { takes, withBlock } from "../invocation.js";
import type { Invocation, Methods } from "../invocation.js";
import { NIL, integer, macroId, sameValue, textOf, tuple } from "../values.js";
import { splatted } from "./lists.js";

type Table = ast.HashLiteral | ast.NamedTupleLiteral;

/** Each key with its value. The keys of a named tuple are ids. */
export function pairsOf({ entries }: Table): ast.Node[][] {
  return entries.map(({ key, value }) => [typeof key === "string" ? macroId(key) : key, value]);
}

function nameArgument(call: Invocation): string {
  const [key] = call.args;
  const name = textOf(key);
  if (name !== undefined) return name;
  if (call.node.name === "[]") call.fail(`argument to [] must be a symbol or string, not ${key.kind}:\n\n${toSource(key)}`);
  return call.fail(`expected '${call.title}' first argument to be a SymbolLiteral, StringLiteral or MacroId, not ${key.kind}`);
}

function entryFor(self: Table, call: Invocation): { value: ast.Node } | undefined {
  call.interpreter.spend(self.entries.length >> 4);
  if (self.kind === "HashLiteral") return self.entries.find(({ key }) => sameValue(key, call.args[0]));
  const name = nameArgument(call);
  return self.entries.find(({ key }) => key === name);
}

const keyText = (key: string | ast.Node): string => (typeof key === "string" ? `${labelText(key)}: ` : `${toSource(key)} => `);

const each = withBlock<Table>((self, call) => {
  pairsOf(self).forEach(([key, value], at) => call.yield(key, value, call.node.name === "each" ? NIL : integer(at)));
  return null;
});

export const HASH_METHODS: Methods<Table> = {
  size: (self) => self.entries.length,
  "empty?": (self) => self.entries.length === 0,
  keys: (self) => pairsOf(self).map(([key]) => key),
  values: (self) => self.entries.map(({ value }) => value),
  to_a: (self) => pairsOf(self).map(tuple),
  "[]": takes(1, (self, call) => entryFor(self, call)?.value ?? null),
  "has_key?": takes(1, (self, call) => entryFor(self, call) !== undefined),
  of_key: (self) => (self.kind === "HashLiteral" ? self.of?.key : undefined),
  of_value: (self) => (self.kind === "HashLiteral" ? self.of?.value : undefined),
  type: (self) => (self.kind === "HashLiteral" ? self.name : undefined),
  each,
  each_with_index: each,
  map: withBlock((self, call) => pairsOf(self).map((pair) => call.yield(...pair))),
  double_splat: takes([0, 1], (self, call) =>
    splatted(
      self.entries.map(({ key, value }) => keyText(key) + toSource(value)),
      call,
    ),
  ),
  "[]=": takes(2, (self, call) => {
    const [key, value] = call.args;
    const entry = entryFor(self, call);
    call.interpreter.changedCollection = true;
    if (entry) entry.value = value;
    else if (self.kind === "HashLiteral") self.entries.push({ key, value });
    else self.entries.push({ key: nameArgument(call), value });
    return value;
  }),
  clear: (self, call) => {
    call.interpreter.changedCollection = true;
    self.entries.length = 0;
    return self;
  },
};
