/** The instance variables of a type: inherited, declared or guessed. Each generic instance works out its own. */
import { fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import { ancestorsOf, superclassOf, virtualOf } from "../model/hierarchy.js";
import type { InstanceVariable } from "../model/members.js";
import type { Program } from "../model/program.js";
import { declarationOf, devirtualize, isNominal } from "../model/types.js";
import type { DeclaredType, NominalType, Type } from "../model/types.js";
import { nilable } from "../model/unions.js";
import { assignmentsOf } from "./assignments.js";
import { Guesser } from "./guess.js";
import { initializersOf, selfUsedEarly, setsVariable, factsOf } from "./initializers.js";
import { isTopLevel, programRecord, typeRecord } from "./records.js";
import type { VariableStatement } from "./records.js";
import { resolveValueType, scopeOf } from "./type-expressions.js";
import { cannotInfer, guessVariable } from "./variable-guesses.js";
import type { OwnedAssignment } from "./variable-guesses.js";

type Variables = Map<string, InstanceVariable>;

/** The modules that the type brings in and its superclass does not, in the order of inclusion, then the type itself. */
export function contributorsOf(type: NominalType): NominalType[] {
  const superclass = superclassOf(type);
  const inherited = superclass ? ancestorsOf(superclass) : [];
  return ancestorsOf(type)
    .filter((ancestor): ancestor is NominalType => isNominal(ancestor) && !inherited.includes(ancestor))
    .reverse();
}

export function statementsOf(owner: NominalType): VariableStatement[] {
  return typeRecord(owner.declaration).variables.filter(({ name }) => !name.startsWith("@@"));
}

function assignmentsBy(contributors: NominalType[]): Map<string, OwnedAssignment[]> {
  const byName = new Map<string, OwnedAssignment[]>();
  for (const owner of contributors) {
    for (const [name, assignments] of assignmentsOf(owner.declaration)) {
      if (!name.startsWith("@@")) {
        byName.set(name, [...(byName.get(name) ?? []), ...assignments.map((assignment) => ({ assignment, owner }))]);
      }
    }
  }
  return byName;
}

/** The topmost class that has the variable. */
export function firstOwner(type: NominalType, name: string): NominalType {
  const superclass = superclassOf(type);
  return superclass && instanceVariables(superclass).has(name) ? firstOwner(superclass, name) : type;
}

function redeclared(type: NominalType, existing: InstanceVariable, other: Type, span: Span): never {
  const owner = firstOwner(type, existing.name);
  const detail = `is already declared as ${existing.type} (trying to re-declare it in ${type} as ${other})`;
  fail(span, `instance variable '${existing.name}' of ${owner}${owner === type ? "" : `, with ${type} < ${owner},`} ${detail}`);
}

function addDeclared(type: NominalType, contributors: NominalType[], variables: Variables): void {
  const declaredHere = new Map<string, NominalType>();
  for (const owner of contributors) {
    for (const { name, declaredType, span } of statementsOf(owner)) {
      if (!declaredType) continue;
      const declared = resolveValueType(declaredType, scopeOf(owner), "as the type of an instance variable");
      const existing = variables.get(name);
      if (existing && !declaredHere.has(name)) {
        if (String(existing.type) !== String(declared)) redeclared(type, existing, declared, span);
      } else if (!existing || owner === type || declaredHere.get(name) === owner) {
        variables.set(name, { name, type: declared, annotations: [], span });
        declaredHere.set(name, owner);
      }
    }
  }
}

function addGuessed(type: NominalType, contributors: NominalType[], variables: Variables): void {
  const { declaration, program } = type;
  for (const [name, assignments] of assignmentsBy(contributors)) {
    if (variables.has(name)) continue;
    const guess = guessVariable(type, assignments, new Guesser(program, (other) => variables.get(other)?.type));
    if (!guess) continue;
    const isSet =
      assignments.some(({ assignment }) => !assignment.method) ||
      initializersOf(declaration).some((method) => setsVariable(method, name, declaration) === "yes");
    variables.set(name, { name, type: isSet ? guess : nilable(guess), annotations: [], span: assignments[0].assignment.span });
  }
}

function addInitializers(contributors: NominalType[], variables: Variables): void {
  for (const owner of contributors) {
    for (const { name, value, annotations } of statementsOf(owner)) {
      const variable = variables.get(name);
      if (!variable || (!value && annotations.length === 0)) continue;
      const initializer = value ? { value, scope: owner } : variable.initializer;
      variables.set(name, { ...variable, initializer, annotations: [...variable.annotations, ...annotations] });
    }
  }
}

/** Crystal's order, which `inspect` shows: for each module and then the type, its declared variables and then its guessed ones. */
function putInOrder(contributors: NominalType[], inherited: number, variables: Variables): void {
  const own = new Map([...variables].slice(inherited));
  for (const name of own.keys()) variables.delete(name);
  for (const owner of contributors) {
    const declared = statementsOf(owner)
      .filter(({ declaredType }) => declaredType)
      .map(({ name }) => name);
    for (const name of [...declared, ...assignmentsOf(owner.declaration).keys()]) if (own.has(name)) variables.set(name, own.get(name)!);
  }
}

export function instanceVariables(type: NominalType): ReadonlyMap<string, InstanceVariable> {
  const cache = programRecord(type.program).instanceVariables;
  const known = cache.get(type);
  if (known) return known;
  const superclass = superclassOf(type);
  const variables: Variables = new Map(superclass && instanceVariables(superclass));
  // A `typeof` or a macro in a declaration may ask again, and then sees the variables found so far.
  cache.set(type, variables);
  try {
    const contributors = contributorsOf(type);
    const inherited = variables.size;
    addDeclared(type, contributors, variables);
    addGuessed(type, contributors, variables);
    keepFixed(type, variables);
    addInitializers(contributors, variables);
    if (contributors.length > 1) putInOrder(contributors, inherited, variables);
  } catch (error) {
    cache.delete(type);
    throw error;
  }
  return variables;
}

/** Notes that the type is about to have objects, which hold its variables as their present types. */
export function fixVariables(type: NominalType): void {
  const { fixedVariables } = programRecord(type.program);
  for (let each: NominalType | undefined = type; each; each = superclassOf(each)) fixedVariables.set(each, instanceVariables(each));
}

function keepFixed(type: NominalType, variables: Variables): void {
  for (const [name, fixed] of programRecord(type.program).fixedVariables.get(type) ?? []) {
    variables.set(name, { ...(variables.get(name) ?? fixed), type: virtualOf(fixed.type) });
  }
}

/** Drops what was worked out about these types and those below them, because more code has been added to them. */
export function forgetVariables(program: Program, changed: ReadonlySet<DeclaredType>): void {
  const cache = programRecord(program).instanceVariables;
  const affected = new Set(changed);
  for (const type of affected) {
    cache.delete(type);
    for (const instance of type.instances.values()) cache.delete(instance);
    for (const child of type.children) affected.add(child);
  }
}

/** The surprising reason, if there is one, why a variable of this name is nilable in one of the types used so far. */
export function nilReason(program: Program, name: string): string | undefined {
  for (const [type, variables] of programRecord(program).instanceVariables) {
    if (variables.has(name) && initializersOf(type.declaration).some((method) => factsOf(method).late.has(name))) {
      return selfUsedEarly(name);
    }
  }
  return undefined;
}

/** Why a type can have no instance variables at all, if it cannot. */
export function variablesRefusal(type: Type): string | undefined {
  const { program } = type;
  if (isTopLevel(type)) return "can't use instance variables at the top level";
  if (type.kind === "metaclass") return "@instance_vars are not yet allowed in metaclasses: use @@class_vars instead";
  const declaration = declarationOf(type);
  if (declaration?.form === "enum") return `can't use instance variables inside enums (at enum ${type})`;
  const primitives: unknown[] = [program.nil, program.bool, program.char, program.symbol, program.tuple, program.namedTuple, program.proc];
  if (!declaration || declaration.numberKind || primitives.includes(declaration)) {
    return `can't use instance variables inside primitive types (at ${type})`;
  }
  return undefined;
}

export function missingInstanceVariable(owner: Type, name: string, span: Span): never {
  const type = devirtualize(owner);
  const refusal = variablesRefusal(type);
  if (refusal || !isNominal(type)) fail(span, refusal!);
  const guesser = new Guesser(type.program, () => undefined);
  guessVariable(type, assignmentsBy(ancestorsOf(type).filter(isNominal)).get(name) ?? [], guesser);
  cannotInfer(type, name, span, guesser, instanceVariables(type).keys());
}
