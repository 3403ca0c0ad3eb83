/** Class variables. A subclass or an includer has a copy of its own, with the same type and initializer. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import { ancestorsOf, isSubtype } from "../model/hierarchy.js";
import type { ClassVariable } from "../model/members.js";
import { declarationOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";
import { nilable } from "../model/unions.js";
import { assignmentsOf } from "./assignments.js";
import { Guesser } from "./guess.js";
import { isTopLevel, typeRecord } from "./records.js";
import { resolveValueType, scopeOf } from "./type-expressions.js";
import { cannotInfer, guessVariable } from "./variable-guesses.js";

/** The names of the class variables that a type's own code declares or assigns. */
export function classVariableNames(type: DeclaredType): string[] {
  const names = new Set([...typeRecord(type).variables.map(({ name }) => name), ...assignmentsOf(type).keys()]);
  return [...names].filter((name) => name.startsWith("@@"));
}

function guess(owner: DeclaredType, name: string, guesser: Guesser): { type: Type; span: Span } | undefined {
  const assignments = assignmentsOf(owner).get(name) ?? [];
  const type = guessVariable(
    owner,
    assignments.map((assignment) => ({ assignment, owner })),
    guesser,
  );
  return type && { type, span: assignments[0].span };
}

function inheritedVariable(owner: DeclaredType, name: string): ClassVariable | undefined {
  for (const parent of [...owner.includes.toReversed(), owner.superclass]) {
    const variable = parent && classVariable(parent.declaration, name);
    if (variable) return variable;
  }
  return undefined;
}

function workOut(owner: DeclaredType, name: string): ClassVariable | undefined {
  const statements = typeRecord(owner).variables.filter((statement) => statement.name === name);
  const value = statements.findLast((statement) => statement.value)?.value;
  const initializer = value && { value, scope: owner };
  const declaration = statements.findLast(({ declaredType }) => declaredType);
  const inherited = inheritedVariable(owner, name);
  const own = declaration
    ? { type: resolveValueType(declaration.declaredType!, scopeOf(owner), "as the type of a class variable"), span: declaration.span }
    : (!inherited || initializer) && guess(owner, name, new Guesser(owner.program, () => undefined));
  if (inherited) {
    if (own && (declaration ? own.type !== inherited.type : !isSubtype(own.type, inherited.type) && value?.kind !== "NumberLiteral")) {
      fail(own.span, `class variable '${name}' of ${owner} is already defined as ${inherited.type} in ${inherited.owner}`);
    }
    return { ...inherited, owner, initializer: initializer ?? inherited.initializer };
  }
  return own ? { name, owner, type: declaration || initializer ? own.type : nilable(own.type), initializer, span: own.span } : undefined;
}

export function classVariable(owner: DeclaredType, name: string): ClassVariable | undefined {
  const { classVariables } = typeRecord(owner);
  const variable = classVariables.get(name) ?? workOut(owner, name);
  if (variable) classVariables.set(name, variable);
  return variable;
}

export function missingClassVariable(owner: DeclaredType, name: string, span: Span): never {
  if (isTopLevel(owner)) fail(span, "can't use class variables at the top level");
  const guesser = new Guesser(owner.program, () => undefined);
  guess(owner, name, guesser);
  cannotInfer(
    owner,
    name,
    span,
    guesser,
    ancestorsOf(owner).flatMap((ancestor) => classVariableNames(declarationOf(ancestor)!)),
  );
}
