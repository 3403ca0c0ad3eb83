/** Turning a written type into a type. */
import { CompileFailure, fail } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { instantiate, namedTupleOf, numberArgument, procOf } from "../model/generics.js";
import { virtualOf } from "../model/hierarchy.js";
import type { TypeScope } from "../model/members.js";
import type { Program } from "../model/program.js";
import { qualifiedName } from "../model/type-names.js";
import { UnionType, asTuple, devirtualize, isNominal, isUninstantiated } from "../model/types.js";
import type { DeclaredType, NominalType, Type, TypeParameter } from "../model/types.js";
import { merge } from "../model/unions.js";
import { evaluateInteger } from "./constant-numbers.js";
import { lookupPath, pathText, undefinedConstant } from "./names.js";
import { isTopLevel } from "./records.js";

/** What an error calls this kind of type: "class", "generic module", "union". */
export function describeKind(type: Type): string {
  if (type.kind === "declared") return (type.typeParams ? "generic " : "") + type.form;
  if (type.kind === "instance") return `generic ${type.declaration.form} instance`;
  if (type.kind === "virtual") return describeKind(type.base);
  return type.kind === "metaclass" || type.kind === "union" ? type.kind : "type";
}

/** `self` in the body of a type: for a generic one, the instance whose arguments are its own parameters. */
export function selfTypeOf(type: NominalType): NominalType {
  if (type.kind !== "declared" || !type.typeParams || type === type.program.namedTuple) return type;
  return instantiate(
    type,
    type.typeParams.map((param, index) => (index === type.splatIndex ? param.splat : param)),
  );
}

export const scopeOf = (type: NominalType): TypeScope => ({ owner: type, self: selfTypeOf(type) });

/** The members of a union that is written `A | B` or `Union(A, B)`. */
export function writtenMembers(node: ast.Node): ast.Node[] | undefined {
  if (node.kind === "Union") return node.types;
  return node.kind === "Generic" && node.name.names.join() === "Union" && !node.args.some(({ kind }) => kind === "Splat")
    ? node.args
    : undefined;
}

/** The result of `attempt`, or undefined if it meets a compile error. */
export function unlessInvalid<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof CompileFailure) return undefined;
    throw error;
  }
}

/** Whether a variable can have this type. Object, Int and the like cannot be stored, nor can a generic without arguments. */
export function isStorable(type: Type): boolean {
  const plain = type.kind === "virtual" ? type.base : type;
  return plain.kind !== "declared" || !(plain.root || plain.typeParams);
}

/** `usage` completes the sentence: "as a generic type argument", "in unions". */
export function checkStorable(type: Type, span: Span | undefined, usage: string): void {
  if (!isStorable(type)) fail(span, `can't use ${type} ${usage} yet, use a more specific type`);
}

/** The type of a variable that is declared with this written type. */
export function resolveValueType(node: ast.Node, scope: TypeScope, usage: string): Type {
  const type = resolveType(node, scope);
  if (type.kind === "number") fail(node, "can't declare variable with NumberLiteral");
  if (isUninstantiated(type) && usage.includes("variable")) fail(node, `can't declare variable of generic non-instantiated type ${type}`);
  checkStorable(type, node, /^(as|in) /.test(usage) ? usage : `as ${usage}`);
  return virtualOf(type);
}

export function resolveType(node: ast.Node, scope: TypeScope): Type {
  const { program } = scope.owner;
  switch (node.kind) {
    case "Path": {
      const found = lookupPath(node, scope) ?? undefinedConstant(node, scope);
      return found.kind === "constant" ? fail(node, `${pathText(node)} is not a type, it's a constant`) : found;
    }
    case "Generic":
      return applyArguments(resolveType(node.name, scope), node, scope);
    case "Union":
      return unionType(
        program,
        node.types.flatMap((member) => spread(member, scope, resolveType)),
        node,
      );
    case "ProcNotation": {
      const inputs = node.inputs.flatMap((input) => spread(input, scope, resolveType));
      return procType([...inputs, node.output ? resolveType(node.output, scope) : program.nil], node);
    }
    case "Metaclass": {
      const instance = resolveType(node.instance, scope);
      return instance.kind === "metaclass" && node.instance.kind === "Metaclass" ? program.class : virtualOf(instance).metaclass;
    }
    case "Self":
      return selfType(node, scope);
    case "TypeOf":
      return scope.typeOf ? scope.typeOf(node) : program.typeOfExpression(node, scope);
    case "Underscore":
      return fail(node, "can't use underscore as generic type argument");
    case "Var":
      if (node.name === "self") return selfType(node, scope);
      break;
    case "Expressions":
      if (node.items.length === 1) return resolveType(node.items[0], scope);
      break;
    default:
  }
  return fail(node, `expected type, not ${node.kind}`);
}

function selfType(node: ast.Node, { self }: TypeScope): Type {
  return isTopLevel(self) ? fail(node, "there's no self in this scope") : devirtualize(self);
}

/** The types that one entry of a list stands for: several if it is a splat. */
function spread(node: ast.Node, scope: TypeScope, resolve: typeof resolveType): readonly Type[] {
  if (node.kind !== "Splat") return [resolve(node, scope)];
  const type = resolveType(node.value, scope);
  if (type.kind === "parameter") return [type.splat];
  return asTuple(type)?.args ?? fail(node, `argument to splat must be a tuple type, not ${type}`);
}

const splatUnions = new WeakMap<TypeParameter, UnionType>();

function unionType(program: Program, members: readonly Type[], span: Span | undefined): Type {
  for (const member of members) {
    if (member.kind === "number") fail(span, "expected type, not NumberLiteral");
    checkStorable(member, span, "in unions");
  }
  const [only] = members;
  if (members.length !== 1 || only.kind !== "parameter" || !only.isSplat) return merge(program, members.map(virtualOf));
  // `Union(*T)` has to stay a union until T is known.
  if (!splatUnions.has(only)) splatUnions.set(only, new UnionType(program, members));
  return splatUnions.get(only)!;
}

function procType(types: readonly Type[], span: Span | undefined): Type {
  types.forEach((type, index) => checkStorable(type, span, index < types.length - 1 ? "as proc argument" : "as proc return type"));
  const output = types[types.length - 1];
  return procOf(types.slice(0, -1).map(virtualOf), output === output.program.void ? output.program.nil : virtualOf(output));
}

function typeOrNumber(node: ast.Node, scope: TypeScope): Type {
  const { program } = scope.owner;
  switch (node.kind) {
    case "NumberLiteral":
      if (node.numberKind[0] === "f") fail(node, `can't use ${node.value} as a generic type argument (it must be an integer)`);
      return numberArgument(program, BigInt(node.value), node.numberKind);
    case "Path": {
      const found = lookupPath(node, scope) ?? undefinedConstant(node, scope);
      if (found.kind !== "constant") return found;
      const kind = found.value.kind === "NumberLiteral" ? found.value.numberKind : "i32";
      const value = unlessInvalid(() => evaluateInteger(node, scope));
      return value === undefined ? fail(node, `${pathText(node)} is not a type, it's a constant`) : numberArgument(program, value, kind);
    }
    case "SizeOf":
    case "InstanceSizeOf":
    case "AlignOf":
    case "InstanceAlignOf":
    case "OffsetOf":
      return numberArgument(program, evaluateInteger(node, scope));
    default:
      return resolveType(node, scope);
  }
}

/** The instance of `generic` for the arguments written in `node`. */
export function applyArguments(generic: Type, node: ast.Generic, scope: TypeScope): Type {
  const { program } = generic;
  if (generic.kind !== "declared" || !generic.typeParams) fail(node, `${generic} is not a generic type, it's a ${describeKind(generic)}`);
  if (generic === program.namedTuple) return resolveNamedTuple(node, scope);
  if (node.namedArgs?.length) fail(node, "can only use named arguments with NamedTuple");
  const size = generic === program.staticArray ? node.args[1] : undefined;
  if (size?.kind === "NumberLiteral" && size.numberKind[0] === "f") badSize(size.value, "an integer", node);
  if (!isPlainList(generic)) {
    checkArgumentCount(generic, node.args.some(({ kind }) => kind === "Splat") ? undefined : node.args.length, node);
  }
  return instantiateChecked(
    generic,
    node.args.flatMap((arg) => spread(arg, scope, typeOrNumber)),
    node,
  );
}

function resolveNamedTuple(node: ast.Generic, scope: TypeScope): Type {
  if (node.args.length > 0) fail(node, "can only instantiate NamedTuple with named arguments");
  const entries = node.namedArgs ?? [];
  const values = entries.map(({ value }) => resolveValueType(value, scope, "as a generic type argument"));
  return namedTupleOf(
    scope.owner.program,
    entries.map(({ name }) => name),
    values,
  );
}

/** Tuple, Union and Proc take types only, and any number of them. */
function isPlainList(generic: DeclaredType): boolean {
  const { program } = generic;
  return generic === program.tuple || generic === program.union || generic === program.proc;
}

function checkArgumentCount(generic: DeclaredType, given: number | undefined, span: Span | undefined): void {
  const variadic = generic.splatIndex !== undefined;
  const expected = generic.typeParams!.length - (variadic ? 1 : 0);
  if (given === undefined || (variadic ? given >= expected : given === expected)) return;
  fail(span, `wrong number of type vars for ${generic} (given ${given}, expected ${expected}${variadic ? "+" : ""})`);
}

/** For a restriction, whose arguments may be free and so cannot be resolved. */
export function checkWrittenArguments(generic: DeclaredType, node: ast.Generic): void {
  const isNamedTuple = generic === generic.program.namedTuple;
  if (isNamedTuple ? node.args.some(({ kind }) => kind !== "DoubleSplat" && kind !== "Splat") : node.namedArgs?.length) {
    fail(node, "can only instantiate NamedTuple with named arguments");
  }
  if (isNamedTuple || isPlainList(generic)) return;
  const fixed = node.args.filter(({ kind }) => kind !== "Splat").length;
  if (fixed === node.args.length) checkArgumentCount(generic, fixed, node);
  else if (generic.splatIndex === undefined && fixed > generic.typeParams!.length) {
    fail(node, `wrong number of type vars for ${generic} (given ${fixed}+, expected ${generic.typeParams!.length})`);
  }
}

function badSize(size: string, requirement: string, span: Span | undefined): never {
  fail(span, `can't instantiate StaticArray(T, N) with N = ${size} (N must be ${requirement})`);
}

/** Instantiates a generic with arguments that a program chose, refusing those that Crystal refuses. */
export function instantiateChecked(generic: DeclaredType, args: readonly Type[], span: Span | undefined): Type {
  const { program } = generic;
  checkArgumentCount(generic, args.some((arg) => arg.kind === "parameter" && arg.isSplat) ? undefined : args.length, span);
  const number = isPlainList(generic) && args.find(({ kind }) => kind === "number");
  if (number) fail(span, `argument to ${qualifiedName(generic)} must be a type, not ${number}`);
  if (generic === program.union) return unionType(program, args, span);
  if (generic === program.proc) return procType(args, span);
  if (generic === program.staticArray) {
    const size = args[1];
    if (size.kind !== "number" && size.kind !== "parameter") badSize(String(size), "an integer", span);
    if (size.kind === "number" && size.value < 0n) badSize(String(size), "positive", span);
  }
  // A module's arguments may be mere restrictions, as in `include Comparable(Number)`.
  if (generic.form !== "module") for (const arg of args) checkStorable(arg, span, "as a generic type argument");
  return instantiate(
    generic,
    args.map((arg) => (isNominal(arg) && !isStorable(arg) ? arg : virtualOf(arg))),
  );
}
