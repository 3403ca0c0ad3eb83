/** A struct holds its variables by value, so one that holds itself, however indirectly, would have no size. */
import { fail } from "../../../../source/diagnostic.js";
import { instanceVariables } from "../instance-variables.js";
import { isUserCode } from "../records.js";
import type { Alias } from "../../model/members.js";
import { asNamedTuple, asTuple, isModule, isNominal } from "../../model/types.js";
import type { DeclaredType, Type } from "../../model/types.js";

/** A generic struct that holds an ever larger instance of itself is followed no further than this. */
const MAX_DEPTH = 30;
const ADVICE = "A struct holds its variables by value, so it cannot hold itself. Make it a class.";

/** The types that a value of this type holds in place, each with the variable that holds it, if any. */
function partsOf(type: Type): { part: Type; via?: string }[] {
  const { program } = type;
  const unnamed = (parts: readonly Type[]): { part: Type }[] => parts.map((part) => ({ part }));
  if (type.kind === "union") return unnamed(type.members);
  if (type.kind === "virtual") return unnamed([type.base]);
  if (!isNominal(type) || type.declaration.form === "class") return [];
  const { declaration } = type;
  if (type.kind === "instance") {
    if (asTuple(type) || asNamedTuple(type)) return unnamed(type.args);
    if (declaration === program.staticArray) return unnamed([type.args[0]]);
  }
  if (isModule(type) || declaration.abstract) return unnamed(declaration.children.filter(({ spans }) => spans.some(isUserCode)));
  return [...instanceVariables(type).values()].map(({ name, type: part }) => ({ part, via: `\`${name} : ${part}\`` }));
}

/** The variables through which `start` comes to hold a type that `isTarget` accepts. */
function findCycle(start: Type, isTarget: (type: Type) => boolean): string[] | undefined {
  const seen = new Set<Type>();
  const search = (type: Type, depth: number): string[] | undefined => {
    if (seen.has(type) || depth > MAX_DEPTH) return undefined;
    seen.add(type);
    for (const { part, via } of partsOf(type)) {
      const rest = isTarget(part) ? [] : search(part, depth + 1);
      if (rest) return via ? [via, ...rest] : rest;
    }
    return undefined;
  };
  return search(start, 0);
}

export function checkRecursiveStruct(type: DeclaredType): void {
  if (type.form !== "struct" || type.abstract || type.spans.length === 0 || !type.spans.every(isUserCode)) return;
  const isItself = (part: Type): boolean => part === type || (part.kind === "instance" && part.declaration === type && part.unbound);
  const cycle = findCycle(type, isItself);
  if (cycle) fail(type.spans[0], `recursive struct ${type} detected\n\n${cycle.join(" -> ")}`, ADVICE);
}

export function checkRecursiveAlias({ resolved, span }: Alias): void {
  if (resolved?.kind !== "union" || resolved.aliasName === undefined) return;
  const cycle = findCycle(resolved, (part) => part === resolved);
  if (cycle) {
    fail(span, `recursive struct ${resolved.aliasName} detected (recursive aliases are structs)\n\n${cycle.join(" -> ")}`.trim(), ADVICE);
  }
}
