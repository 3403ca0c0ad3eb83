/** Works out what each restriction expects. */
import { ANYTHING } from "../../image/surface.js";
import type * as shared from "../../image/surface.js";
import type * as ast from "../syntax/ast.js";
import { classVariable, instanceVariables, lookupPath, resolveType } from "../types/declare/index.js";
import { instantiate, procOf } from "../types/model/generics.js";
import { isSubtype, virtualOf } from "../types/model/hierarchy.js";
import { declarationOf, isModule, isNominal, isUnbound, isUninstantiated, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { merge } from "../types/model/unions.js";
import type { Parameter, Signature } from "./signature.js";

export type Expectation = shared.Expectation<Type>;

export function ofType(type: Type): Expectation {
  if (type.kind === "union" && type.aliasName === undefined) return either(type.members.map(ofType));
  if (type.kind === "instance" && isModule(type)) return { kind: "generic", declaration: type.declaration, args: type.args.map(ofType) };
  if (isUnbound(type)) return ANYTHING;
  const instance = type.kind === "metaclass" ? type.instance : type;
  const isOpen = isModule(instance) || isUninstantiated(instance) || (instance.kind === "declared" && instance.root);
  return isOpen ? { kind: "open", within: type } : { kind: "exact", type: virtualOf(type) };
}

function either(options: Expectation[]): Expectation {
  const written = options.flatMap((option) => (option.kind === "exact" ? (option.written ?? membersOf(option.type)) : []));
  if (options.some(({ kind }) => kind !== "exact")) return { kind: "either", options };
  return { kind: "exact", type: merge(written[0].program, written), written };
}

function ofGeneric(node: ast.Generic, signature: Signature): Expectation {
  const head = lookupPath(node.name, signature.scope);
  const declaration = head && head.kind === "declared" ? head : undefined;
  const argNodes = [...node.args, ...(node.namedArgs ?? []).map(({ value }) => value)];
  const args = argNodes.map((arg) => (arg.kind === "NumberLiteral" ? undefined : ofNode(arg, signature)));
  if (declaration && declaration === declaration.program.union) return either(args.map((arg) => arg ?? ANYTHING));
  if (
    args.every(
      (arg) => !arg || arg.kind === "exact" || (arg.kind === "open" && arg.within && isModule(arg.within) && !isUninstantiated(arg.within)),
    )
  ) {
    return ofType(resolveType(node, signature.scope));
  }
  if (!declaration) return ANYTHING;
  return node.namedArgs
    ? { kind: "open", within: declaration }
    : { kind: "generic", declaration, args: args.map((arg) => arg ?? ANYTHING) };
}

export function ofProc({ inputs, output }: { inputs: readonly ast.Node[]; output?: ast.Node }, signature: Signature): Expectation {
  const { program } = signature.scope.self;
  const args = [...inputs.map((input) => ofNode(input, signature)), output ? ofNode(output, signature) : ofType(program.nil)];
  const types = args.flatMap((arg) => (arg.kind === "exact" ? [arg.type] : []));
  if (types.length < args.length) return { kind: "generic", declaration: program.proc, args };
  return { kind: "exact", type: procOf(types.slice(0, -1), types[types.length - 1]) };
}

export function ofNode(node: ast.Node, signature: Signature): Expectation {
  switch (node.kind) {
    case "Underscore":
    case "Splat":
    case "DoubleSplat":
      return ANYTHING;
    case "Union":
      return either(node.types.map((member) => ofNode(member, signature)));
    case "Generic":
      return ofGeneric(node, signature);
    case "ProcNotation":
      return ofProc(node, signature);
    case "Metaclass": {
      const instance = ofNode(node.instance, signature);
      if (instance.kind === "exact") return { kind: "exact", type: instance.type.metaclass };
      return { kind: "open", within: signature.scope.self.program.class };
    }
    case "Path":
      if (signature.freeVars?.includes(node.names[0])) return ANYTHING;
  }
  const type = resolveType(node, signature.scope);
  // The library writes `Int::Primitive` to mean any one of its members, and its methods may not compile for all at once.
  const isNumberFamily =
    signature.library && type.kind === "union" && type.members.every((member) => isSubtype(member, type.program.number));
  return isNumberFamily ? { kind: "either", options: type.members.map(ofType) } : ofType(type);
}

/** In the user's methods the abstract number types stand for the widest ordinary one, as in Anyolite. */
function widened(expectation: Expectation): Expectation {
  if (expectation.kind === "either") return either(expectation.options.map(widened));
  if (expectation.kind !== "open" || !expectation.within) return expectation;
  const { within } = expectation;
  const { program } = within;
  if (within === program.int) return { kind: "exact", type: program.numbers.i64 };
  return within === program.float || within === program.number ? { kind: "exact", type: program.numbers.f64 } : expectation;
}

function assignedType(variable: string, self: Type): Type | undefined {
  if (variable.startsWith("@@")) return classVariable(declarationOf(self)!, variable)?.type;
  return isNominal(self) && !isUninstantiated(self) ? instanceVariables(self).get(variable)?.type : undefined;
}

function likeDefault(node: ast.Node | undefined, signature: Signature): Expectation {
  const { program } = signature.scope.self;
  const parts =
    node?.kind === "ArrayLiteral" && node.of ? [node.of] : node?.kind === "HashLiteral" && node.of ? [node.of.key, node.of.value] : [];
  const types = parts.map((part) => ofNode(part, signature)).flatMap((each) => (each.kind === "exact" ? [each.type] : []));
  if (parts.length === 0 || types.length < parts.length || signature.library) return ANYTHING;
  return { kind: "open", usual: instantiate(types.length === 1 ? program.array : program.hash, types) };
}

export function expectationOf(param: Parameter, signature: Signature): Expectation {
  if (param.restriction) {
    const expectation = ofNode(param.restriction, signature);
    return signature.library ? expectation : widened(expectation);
  }
  const type = param.type ?? (param.assigns ? assignedType(param.assigns, signature.scope.self) : undefined);
  return type ? ofType(type) : likeDefault(param.defaultValue, signature);
}
