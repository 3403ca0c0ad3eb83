/**
 * Checks that `case ... in` covers every value of its subject.
 *
 * The patterns form a table with a column for each element of a tuple subject. Each column is split into the types
 * of its union, and a Bool or an enum further into its values; a combination that no row accepts is missing.
 */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { enumMembers, questionName } from "../declare/enums.js";
import { lookupPath, undefinedConstant } from "../declare/names.js";
import { resolveType } from "../declare/type-expressions.js";
import { childrenOf, isSubtype, virtualOf } from "../model/hierarchy.js";
import type { Constant, TypeScope } from "../model/members.js";
import { orderedMembers } from "../model/type-names.js";
import { asTuple, isEnum, membersOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";

type Pattern =
  | { kind: "any" }
  | { kind: "type"; type: Type }
  | { kind: "bool"; value: boolean }
  | { kind: "member"; member: Constant }
  | { kind: "question"; name: string };

/** A type, or one value of a Bool or an enum. */
interface Possibility {
  type: Type;
  value?: boolean | Constant;
}

const MAX_LISTED = 50;

function patternOf(node: ast.Node, scope: TypeScope): Pattern {
  switch (node.kind) {
    case "Underscore":
      return { kind: "any" };
    case "NilLiteral":
      return { kind: "type", type: scope.owner.program.nil };
    case "BoolLiteral":
      return { kind: "bool", value: node.value };
    case "IsA":
      return { kind: "type", type: resolveType(node.target, scope) };
    case "Call":
      if (node.name === "class" && node.receiver && node.receiver.kind !== "ImplicitObj") {
        return { kind: "type", type: resolveType(node.receiver, scope).metaclass };
      }
      return { kind: "question", name: node.name };
    case "Path": {
      const found = lookupPath(node, scope) ?? undefinedConstant(node, scope);
      if (found.kind !== "constant") return { kind: "type", type: found };
      return found.enumValue === undefined
        ? fail(node, "can't use constant values in exhaustive case, only constant types")
        : { kind: "member", member: found };
    }
    default:
      return { kind: "type", type: resolveType(node, scope) };
  }
}

function accepts(pattern: Pattern, { type, value }: Possibility): boolean {
  switch (pattern.kind) {
    case "any":
      return true;
    case "type":
      return isSubtype(type, pattern.type);
    case "bool":
      return value === pattern.value;
    case "member":
      return typeof value === "object" && value.owner === pattern.member.owner && value.enumValue === pattern.member.enumValue;
    case "question":
      return (
        typeof value === "object" &&
        enumMembers(value.owner).some(({ name, enumValue }) => enumValue === value.enumValue && questionName(name) === pattern.name)
      );
  }
}

const isFlags = (type: Type): boolean => type.kind === "declared" && type.flags;

/** The smaller possibilities that together make up a type, if there are any. */
function split(type: Type): Possibility[] {
  if (type === type.program.bool)
    return [
      { type, value: true },
      { type, value: false },
    ];
  if (isEnum(type) && !isFlags(type)) return enumMembers(type as DeclaredType).map((value) => ({ type, value }));
  if (type.kind === "virtual" && type.base.declaration.abstract) return childrenOf(type.base).map((child) => ({ type: virtualOf(child) }));
  return [];
}

function missing(rows: Pattern[][], columns: Type[]): Possibility[][] {
  if (columns.length === 0) return rows.length > 0 ? [] : [[]];
  const [column, ...rest] = columns;
  const uncovered = (possibility: Possibility): Possibility[][] => {
    const accepting = rows.filter(([pattern]) => accepts(pattern, possibility));
    const whole = missing(
      accepting.map((row) => row.slice(1)),
      rest,
    ).map((others) => [possibility, ...others]);
    if (whole.length === 0 || possibility.value !== undefined) return whole;
    const parts = split(possibility.type);
    const isTouched = (part: Possibility): boolean =>
      rows.some((row) => !accepting.includes(row) && accepts(row[0], part)) ||
      (part.value === undefined && split(part.type).some(isTouched));
    return parts.some(isTouched) ? parts.flatMap(uncovered) : whole;
  };
  return orderedMembers(membersOf(column)).flatMap((type) => uncovered({ type }));
}

function describe({ type, value }: Possibility): string {
  return typeof value === "object" ? `${type}::${value.name}` : String(value ?? type);
}

function list(items: string[]): string {
  return [...items.slice(0, MAX_LISTED), ...(items.length > MAX_LISTED ? ["..."] : [])].map((item) => `\n - ${item}`).join("");
}

function report(cases: Possibility[][], isTuple: boolean): string {
  const firsts = cases.map(([first]) => first);
  const flags = cases.flat().find(({ type }) => isFlags(type))?.type;
  if (!isTuple && !flags) {
    if (firsts.every(({ value }) => value === undefined)) return `case is not exhaustive.\n\nMissing types:${list(firsts.map(describe))}`;
    if (firsts.every(({ type, value }) => typeof value === "object" && type === firsts[0].type)) {
      const names = firsts.map(({ value }) => (value as Constant).name);
      return `case is not exhaustive for enum ${firsts[0].type}.\n\nMissing members:${list(names)}`;
    }
  }
  const note = flags
    ? `\n\nNote that @[Flags] enum can't be proved to be exhaustive by matching against enum members.
In particular, the enum ${flags} can't be proved to be exhaustive like that.`
    : "";
  const lines = isTuple ? cases.map((each) => `{${each.map(describe).join(", ")}}`) : firsts.map(describe);
  return `case is not exhaustive.\n\nMissing cases:${list(lines)}${note}`;
}

/** `subjectTypes` has one type for each element of a tuple literal, and otherwise just the subject's. */
export function checkExhaustive(node: ast.Case, subjectTypes: Type[], scope: TypeScope): void {
  const isTuple = node.subject?.kind === "TupleLiteral";
  const conditions = node.whens.flatMap((when) => when.conditions);
  const rows = conditions.flatMap((condition): Pattern[][] => {
    if (!isTuple) return [[patternOf(condition, scope)]];
    if (condition.kind === "TupleLiteral") return [condition.elements.map((element) => patternOf(element, scope))];
    const whole = patternOf(condition, scope);
    const elements = whole.kind === "type" ? asTuple(whole.type)?.args : undefined;
    return elements?.length === subjectTypes.length ? [elements.map((type) => ({ kind: "type", type }))] : [];
  });
  const cases = missing(rows, subjectTypes);
  if (cases.length > 0) fail(node, report(cases, isTuple));
}
