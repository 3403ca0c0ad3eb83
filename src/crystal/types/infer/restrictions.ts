/** Matches a type against a restriction, binding free variables on the way. */
import { fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { lookupPath, resolveType, undefinedConstant } from "../declare/index.js";
import { checkWrittenArguments } from "../declare/type-expressions.js";
import { tupleOf } from "../model/generics.js";
import { ancestorsOf, isSubtype } from "../model/hierarchy.js";
import type { TypeScope } from "../model/members.js";
import { asProc, asTuple, devirtualize, isUnbound, membersOf } from "../model/types.js";
import type { DeclaredType, GenericInstance, Type } from "../model/types.js";
import { unionOf } from "../model/unions.js";
import { intersect, isOpen } from "./subtypes.js";
import type { Enumerate } from "./subtypes.js";

export interface Matching extends TypeScope {
  freeVars: Map<string, Type>;
  /** The method's `forall` names. The parameters of an uninstantiated receiver are free too. */
  freeNames: readonly string[] | undefined;
  enumerate: Enumerate;
}

/** The name of the free variable that a node is, bound or not. */
function freeName(node: ast.Node, matching: Matching): string | undefined {
  if (node.kind !== "Path" || node.names.length > 1 || node.global) return undefined;
  if (matching.freeNames?.includes(node.names[0])) return node.names[0];
  if (matching.owner.kind === "declared" ? !matching.owner.typeParams : !isUnbound(matching.owner)) return undefined;
  const found = lookupPath(node, { owner: matching.owner, self: matching.self });
  return found?.kind === "parameter" ? found.name : undefined;
}

/** Whether the restriction names one type without any more matching. */
export function isDetermined(node: ast.Node, matching: Matching): boolean {
  const all = (nodes: ast.Node[]): boolean => nodes.every((each) => isDetermined(each, matching));
  switch (node.kind) {
    case "Underscore":
      return false;
    case "Path": {
      const name = freeName({ ...node, names: node.names.slice(0, 1) }, matching);
      return name === undefined || matching.freeVars.has(name);
    }
    case "Generic":
      return all([node.name, ...node.args, ...(node.namedArgs ?? []).map(({ value }) => value)]);
    case "Union":
      return all(node.types);
    case "ProcNotation":
      return all(node.output ? [...node.inputs, node.output] : node.inputs);
    case "Metaclass":
      return isDetermined(node.instance, matching);
    case "Splat":
    case "DoubleSplat":
      return isDetermined(node.value, matching);
    default:
      return true;
  }
}

function restrictTo(type: Type, target: Type, matching: Matching): Type | undefined {
  if (type.kind === "number" || target.kind === "number") return type === target ? type : undefined;
  if (isSubtype(type, target)) return type;
  const part = intersect(type, target, matching.enumerate);
  const generics = membersOf(target).filter((member) => member.kind === "instance");
  const loose = membersOf(type).filter((member) => !isSubtype(member, target) && generics.some((each) => fitsArguments(member, each)));
  const admitted = loose.length > 0 ? unionOf(type.program, [part, ...loose]) : part;
  return admitted.kind === "noReturn" ? undefined : admitted;
}

/** In a restriction, though nowhere else, `Array(Circle)` is an `Array(Shape)`. */
function fitsArguments(type: Type, target: GenericInstance): boolean {
  const fits = (arg: Type, wanted: Type): boolean =>
    membersOf(arg).every(
      (member) =>
        isSubtype(member, wanted) ||
        membersOf(wanted).some((each) => each.kind === "instance" && each !== member && !isRecursive(arg) && fitsArguments(member, each)),
    );
  return (
    !asProc(target) &&
    instancesAbove(type, target.declaration).some(
      ({ args, keys }) =>
        args.length === target.args.length &&
        keys?.join() === target.keys?.join() &&
        args.every((arg, index) => fits(arg, target.args[index])),
    )
  );
}

const isRecursive = (type: Type): boolean => type.kind === "union" && type.aliasName !== undefined;

function instancesAbove(type: Type, generic: DeclaredType): GenericInstance[] {
  return ancestorsOf(type).filter(
    (ancestor): ancestor is GenericInstance => ancestor.kind === "instance" && ancestor.declaration === generic,
  );
}

function eachMember(type: Type, keep: (member: Type) => Type | undefined): Type | undefined {
  if (type.kind !== "union") return keep(type);
  const kept = type.members.flatMap((member) => keep(member) ?? []);
  if (kept.length === type.members.length && kept.every((member, index) => member === type.members[index])) return type;
  return kept.length === 0 ? undefined : unionOf(type.program, kept);
}

/** The part of `type` that the restriction admits, or undefined if none. */
export function restrict(type: Type, node: ast.Node | undefined, matching: Matching): Type | undefined {
  if (!node || node.kind === "Underscore") return type;
  const name = freeName(node, matching);
  if (name !== undefined) {
    const bound = matching.freeVars.get(name);
    if (bound) return restrictTo(type, bound, matching);
    matching.freeVars.set(name, type);
    return type;
  }
  switch (node.kind) {
    case "Union":
      return restrictToUnion(type, node.types, matching);
    case "Generic":
      return restrictToGeneric(type, node, matching);
    case "ProcNotation":
      return eachMember(type, (member) => (fitsProc(member, node.inputs, node.output, matching) ? member : undefined));
    case "Metaclass":
      return eachMember(type, (member) => restrictToMetaclass(member, node.instance, matching));
    case "TypeOf":
      return fail(node, "can't use typeof in type restrictions");
    case "Self":
      if (matching.self === type.program.top) fail(node, "there's no self in this scope");
      return restrictTo(type, matching.self, matching);
    case "Path": {
      const found = lookupPath(node, matching) ?? undefinedConstant(node, matching);
      if (found.kind !== "constant") return restrictTo(type, found, matching);
      if (type.kind !== "number") fail(node, `${node.names.join("::")} is not a type, it's a constant`);
      return found.value.kind === "NumberLiteral" && BigInt(found.value.value) === type.value ? type : undefined;
    }
    case "NumberLiteral":
      return type.kind === "number" && BigInt(node.value) === type.value ? type : undefined;
    default:
      return restrictTo(type, resolveType(node, matching), matching);
  }
}

function restrictToMetaclass(type: Type, node: ast.Node, matching: Matching): Type | undefined {
  if (type.kind !== "metaclass") return undefined;
  const { instance } = type;
  if (instance.kind === "noReturn" && isDetermined(node, matching)) return resolveType(node, matching) === instance ? type : undefined;
  const part = restrict(instance, node, matching);
  if (part && instance.kind === "union" && (part !== instance || (node.kind === "Union" && !isExactly(instance, node, matching))))
    return undefined;
  return part?.metaclass;
}

const isExactly = (type: Type, node: ast.Node, matching: Matching): boolean =>
  !isDetermined(node, matching) || resolveType(node, matching) === type;

/** An unbound variable among the alternatives takes whatever the others leave. */
function restrictToUnion(type: Type, alternatives: ast.Node[], matching: Matching): Type | undefined {
  const unbound = alternatives.filter((node) => {
    const name = freeName(node, matching);
    return name !== undefined && !matching.freeVars.has(name);
  });
  if (unbound.length > 1) fail(unbound[1], "can't specify more than one free var in union restriction");
  const parts = alternatives.flatMap((node) => (unbound.includes(node) ? [] : (restrict(type, node, matching) ?? [])));
  const taken = unionOf(type.program, parts);
  const left = membersOf(type).filter((member) => !isSubtype(member, taken));
  if (unbound.length > 0) restrict(left.length > 0 ? unionOf(type.program, left) : type, unbound[0], matching);
  return unbound.length > 0 || left.length === 0 ? type : parts.length > 0 ? taken : undefined;
}

function restrictToGeneric(type: Type, node: ast.Generic, matching: Matching): Type | undefined {
  const { program } = type;
  const found = lookupPath(node.name, matching) ?? undefinedConstant(node.name, matching);
  if (found.kind !== "declared" || !found.typeParams) return restrictTo(type, resolveType(node, matching), matching);
  if (found === program.union) {
    if (!node.args.some((arg) => arg.kind === "Splat")) return restrictToUnion(type, node.args, matching);
    return isDetermined(node, matching) ? restrictTo(type, resolveType(node, matching), matching) : type;
  }
  checkWrittenArguments(found, node);
  const fits = (candidate: Type): boolean => instancesAbove(candidate, found).some((instance) => fitsInstance(instance, node, matching));
  return eachMember(type, (member) => {
    if (fits(member)) return member;
    const parts = isOpen(member) ? matching.enumerate(member).filter(fits) : [];
    return parts.length > 0 ? unionOf(program, parts) : undefined;
  });
}

function fitsInstance(instance: GenericInstance, node: ast.Generic, matching: Matching): boolean {
  if (asProc(instance) && node.args.at(-1)?.kind !== "Splat") return fitsProc(instance, node.args.slice(0, -1), node.args.at(-1), matching);
  const { keys, args } = instance;
  if (!keys) return fitsList(args, node.args, matching);
  if (node.args.length === 1 && node.args[0].kind === "DoubleSplat") return admits(instance, node.args[0].value, matching);
  const entries = node.namedArgs ?? [];
  return (
    entries.length === keys.length &&
    entries.every(({ name, value }) => keys.includes(name) && admits(args[keys.indexOf(name)], value, matching))
  );
}

function fitsProc(type: Type, inputs: ast.Node[], output: ast.Node | undefined, matching: Matching): boolean {
  const proc = asProc(type);
  if (!proc || !fitsList(proc.args.slice(0, -1), inputs, matching)) return false;
  const result = proc.args[proc.args.length - 1];
  // Any other result fits a Nil output too, but through an autocast, which drops it.
  return output ? admits(result, output, matching) : result === type.program.nil || result.kind === "noReturn";
}

/** Matches types against a list of restrictions, of which one may be a splat. */
function fitsList(types: readonly Type[], nodes: ast.Node[], matching: Matching): boolean {
  const splatAt = nodes.findIndex(({ kind }) => kind === "Splat");
  if (nodes.findLastIndex(({ kind }) => kind === "Splat") !== splatAt) {
    const open = nodes.filter((node) => node.kind === "Splat" && !isDetermined(node, matching));
    if (open.length > 1) fail(open[1], "can't specify more than one splat in restriction");
  }
  if (splatAt < 0) return types.length === nodes.length && types.every((type, index) => admits(type, nodes[index], matching));
  const after = nodes.slice(splatAt + 1);
  const splat = (nodes[splatAt] as ast.Splat).value;
  const known = isDetermined(splat, matching) ? asTuple(resolveType(splat, matching))?.args.length : undefined;
  const end = known === undefined ? types.length - after.length : splatAt + known;
  return (
    end >= splatAt &&
    end <= types.length &&
    fitsList(types.slice(0, splatAt), nodes.slice(0, splatAt), matching) &&
    admits(tupleOf(matching.self.program, types.slice(splatAt, end)), splat, matching) &&
    fitsList(types.slice(end), after, matching)
  );
}

/** Whether the restriction admits the whole of the type. */
export function admits(type: Type, node: ast.Node | undefined, matching: Matching): boolean {
  if (type.kind === "noReturn" && node && isDetermined(node, matching)) return true;
  const part = restrict(type, node, matching);
  return part !== undefined && (part === type || devirtualize(part) === devirtualize(type) || isSubtype(type, part));
}
