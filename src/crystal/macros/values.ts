/** The values of the macro language. They are syntax nodes: those that the user wrote, and those made here. */
import { Source } from "../../source/source.js";
import type { Span } from "../../source/source.js";
import type * as ast from "../syntax/ast.js";
import { toSource } from "../syntax/index.js";
import type { FieldsOf, NodeOf } from "../syntax/parser.js";
import type { Origins } from "../syntax/writer.js";
import type { ClassVariable, InstanceVariable } from "../types/model/members.js";
import { typeName } from "../types/model/type-names.js";
import { declarationOf, devirtualize } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";

/** The source of every value that nobody wrote. */
export const NOWHERE = new Source("", "", true);

export function make<Kind extends ast.Node["kind"]>(kind: Kind, fields: FieldsOf<Kind>): NodeOf<Kind> {
  return { kind, source: NOWHERE, start: 0, end: 0, ...fields } as unknown as NodeOf<Kind>;
}

export const NOP = make("Nop", {});
export const NIL = make("NilLiteral", {});
const TRUE = make("BoolLiteral", { value: true });
const FALSE = make("BoolLiteral", { value: false });

export const macroId = (text: string): ast.Node => make("MacroId", { text });
export const string = (value: string): ast.StringLiteral => make("StringLiteral", { value });
export const symbol = (value: string): ast.SymbolLiteral => make("SymbolLiteral", { value });
export const tuple = (elements: ast.Node[]): ast.TupleLiteral => make("TupleLiteral", { elements });
export const globalPath = (name: string): ast.Path => make("Path", { names: [name], global: true });
export const arrayOf = (type: string, elements: ast.Node[]): ast.ArrayLiteral => make("ArrayLiteral", { elements, of: globalPath(type) });

export function integer(value: bigint | number, numberKind: ast.NumberKind = "i32"): ast.NumberLiteral {
  return make("NumberLiteral", { value: String(value), numberKind });
}

export function namedTuple(entries: readonly { name: string; value: ast.Node }[]): ast.NamedTupleLiteral {
  return make("NamedTupleLiteral", { entries: entries.map(({ name, value }) => ({ key: name, value })) });
}

export class TypeNode implements ast.MacroValue {
  readonly kind = "TypeNode";
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly type: Type;

  constructor(type: Type) {
    this.type = devirtualize(type);
    // A pasted name counts as written where the node is, and a private type is only found from its own file.
    const declaration = declarationOf(type);
    const span: Span = (declaration?.visibility === "private" && declaration.spans[0]) || NOP;
    ({ source: this.source, start: this.start, end: this.end } = span);
  }

  get text(): string {
    return typeName(this.type).replace(/:Module$/, ".class");
  }
}

export const typeNode = (type: Type): ast.Node => (type.kind === "number" ? integer(type.value, type.numberKind) : new TypeNode(type));

export interface MetaVar extends ast.MacroValue {
  variable: InstanceVariable | ClassVariable;
}

export function metaVar(variable: InstanceVariable | ClassVariable): MetaVar {
  return { ...make("MetaVar", { text: variable.name.replace(/^@+/, "") }), variable };
}

/** What a built-in method may return. `null` is nil, and `undefined` the empty node. */
export type Result = ast.Node | readonly ast.Node[] | boolean | number | null | undefined;

export function toValue(result: Result): ast.Node {
  if (typeof result === "boolean") return result ? TRUE : FALSE;
  if (typeof result === "number") return integer(result);
  if (result === null || result === undefined) return result === null ? NIL : NOP;
  return "kind" in result ? result : make("ArrayLiteral", { elements: [...result] });
}

export function isTruthy(value: ast.Node): boolean {
  return value.kind === "BoolLiteral" ? value.value : value.kind !== "NilLiteral" && value.kind !== "Nop";
}

/** The characters of a string, symbol or id. */
export function textOf(value: ast.Node): string | undefined {
  return value.kind === "StringLiteral" || value.kind === "SymbolLiteral" ? value.value : value.kind === "MacroId" ? value.text : undefined;
}

export function isBareName(call: ast.Call): boolean {
  return !call.receiver && call.args.length === 0 && !call.namedArgs && !call.block && !call.blockArg;
}

/** A value as code. A proc type keeps its parentheses, so that whatever is pasted after it does not become its result. */
export function codeOf(value: ast.Node, origins?: Origins): string {
  return toSource(value.kind === "ProcNotation" ? make("Expressions", { items: [value], keyword: "(" }) : value, origins);
}

/** An array that is valid code even when it is empty. */
export const listOf = (elements: ast.Node[]): Result => (elements.length > 0 ? elements : arrayOf("NoReturn", []));

/** What `id` gives: text without its quotes, and anything else as source. */
export function idText(value: ast.Node): string {
  if (value.kind === "CharLiteral") return String.fromCodePoint(value.value);
  if (value.kind === "Call" && isBareName(value)) return value.name;
  return textOf(value) ?? codeOf(value);
}

export function sameValue(a: ast.Node, b: ast.Node): boolean {
  if (a.kind !== b.kind) return false;
  if (a instanceof TypeNode && b instanceof TypeNode) return a.type === b.type;
  if (a.kind === "NumberLiteral" && b.kind === "NumberLiteral") {
    return a.numberKind === b.numberKind && (a.value === b.value || (a.numberKind[0] === "f" && Number(a.value) === Number(b.value)));
  }
  return (textOf(a) ?? toSource(a)) === (textOf(b) ?? toSource(b));
}

/** Copies arrays, hashes and tuples all the way down, so that macro code may change them. `leaf` maps everything else. */
export function copyCollections(value: ast.Node, leaf = (node: ast.Node) => node): ast.Node {
  const copy = (node: ast.Node): ast.Node => copyCollections(node, leaf);
  switch (value.kind) {
    case "ArrayLiteral":
    case "TupleLiteral":
      return { ...value, elements: value.elements.map(copy) };
    case "HashLiteral":
      return { ...value, entries: value.entries.map((entry) => ({ key: copy(entry.key), value: copy(entry.value) })) };
    case "NamedTupleLiteral":
      return { ...value, entries: value.entries.map((entry) => ({ key: entry.key, value: copy(entry.value) })) };
    default:
      return leaf(value);
  }
}
