/** What macros can ask of a type, and of its variables. */
import type * as ast from "../../syntax/ast.js";
import { classVariableNames } from "../../types/declare/class-variables.js";
import { classVariable, instanceVariables } from "../../types/declare/index.js";
import { resolveAlias } from "../../types/declare/aliases.js";
import { ownName } from "../../types/declare/names.js";
import { overloadsOf } from "../../types/declare/overloads.js";
import { typeArgument } from "../../types/model/generics.js";
import { ancestorsOf, isSubtype, superclassOf } from "../../types/model/hierarchy.js";
import type { Method } from "../../types/model/members.js";
import { orderedMembers, qualifiedName } from "../../types/model/type-names.js";
import {
  asNamedTuple,
  asTuple,
  declarationOf,
  isModule,
  isNominal,
  isUninstantiated,
  membersOf,
  methodsOf,
} from "../../types/model/types.js";
import type { DeclaredType, Type } from "../../types/model/types.js";
import { takes } from "../invocation.js";
import type { BuiltIn, Invocation, Methods } from "../invocation.js";
import { constantValue } from "../resolve.js";
import { listOf, macroId, metaVar, NIL, string, symbol, typeNode } from "../values.js";
import type { MetaVar, Result, TypeNode } from "../values.js";
import { annotationMethods } from "./annotations.js";
import { exposeMethod } from "./definitions.js";

const nominalOf = (type: Type): DeclaredType | undefined => (isNominal(type) ? type.declaration : undefined);
const visibilityOf = (type: Type): ast.Visibility => nominalOf(type)?.visibility ?? "public";
const docOf = (type: Type): string => nominalOf(type)?.doc ?? "";

function definedMethods({ type }: TypeNode, call: Invocation): ast.Node[] {
  const declaration = declarationOf(type);
  if (!declaration) return [];
  call.interpreter.sawUserText = true;
  const owner = type.kind === "metaclass" ? declaration.metaclass : declaration;
  const methods = methodsOf(type)!
    .keys()
    .flatMap((name) => overloadsOf(owner, name));
  if (type.kind === "metaclass" && declaration.form !== "module")
    methods.push(...overloadsOf(declaration, "initialize").map(asConstructor));
  return methods.map(exposeMethod);
}

function asConstructor(initialize: Method): Method {
  const def = { ...initialize.def, name: "new", returnType: undefined };
  return { ...initialize, def, owner: initialize.owner.metaclass };
}

function subclassesOf(type: Type): Type[] {
  if (type.kind === "metaclass") return subclassesOf(type.instance).map(({ metaclass }) => metaclass);
  if (!isNominal(type) || isModule(type)) return [];
  return type.declaration.children.filter((child) => type.kind === "declared" || superclassOf(child) === type);
}

const descendantsOf = (type: Type): Type[] => subclassesOf(type).flatMap((child) => [child, ...descendantsOf(child)]);

function includersOf(type: Type): Type[] {
  if (!isNominal(type) || !isModule(type)) return [];
  const { children, extenders } = type.declaration;
  return [...children, ...extenders.map(({ metaclass }) => metaclass)].filter((each) => isSubtype(each, type));
}

function typeVariablesOf(type: Type): readonly Type[] {
  if (type.kind === "declared") return type.typeParams ?? [];
  if (type.kind !== "instance") return [];
  return asTuple(type)?.args ?? type.declaration.typeParams!.map(({ name }) => typeArgument(type, name)!);
}

/** Outside a method, declarations may still add instance variables. */
function requireMethodBody(call: Invocation): void {
  if (!call.interpreter.context.def) {
    call.fail(`\`${call.title}\` cannot be called in the top-level scope: instance vars are not yet initialized`);
  }
}

function instanceVariablesOf({ type }: TypeNode, call: Invocation): MetaVar[] {
  requireMethodBody(call);
  return isNominal(type) && !isUninstantiated(type) && !isModule(type) ? [...instanceVariables(type).values()].map(metaVar) : [];
}

function classVariablesOf({ type }: TypeNode): MetaVar[] {
  const owner = nominalOf(type);
  if (!owner) return [];
  const names = new Set(ancestorsOf(type).flatMap((ancestor) => classVariableNames(declarationOf(ancestor)!)));
  return [...names].flatMap((name) => classVariable(owner, name) ?? []).map(metaVar);
}

function memberOf(type: Type, call: Invocation): ReturnType<typeof ownName> {
  const declaration = declarationOf(type);
  return declaration && ownName(declaration, call.text(0));
}

function constantOf({ type }: TypeNode, call: Invocation): Result {
  const found = memberOf(type, call);
  if (!found) return null;
  return found.kind === "constant"
    ? constantValue(call.interpreter, found)
    : typeNode(found.kind === "alias" ? resolveAlias(found) : found);
}

function lacksMethod(type: Type, call: Invocation, wanted: string): never {
  return call.fail(`undefined method '${call.node.name}' for TypeNode of type ${type} (must be a ${wanted} type)`);
}

function elementsOf(type: Type, call: Invocation): readonly Type[] {
  return (asTuple(type) ?? asNamedTuple(type))?.args ?? lacksMethod(type, call, "tuple or named tuple");
}

function element({ type }: TypeNode, call: Invocation): ast.Node {
  const named = asNamedTuple(type);
  const elements = elementsOf(type, call);
  const found = named ? elements[named.keys!.indexOf(call.text(0))] : elements.at(call.integer(0));
  return found ? typeNode(found) : NIL;
}

/** Whether the type, or something between it and the ancestor, defines the method again. */
function overrides({ type }: TypeNode, call: Invocation): boolean {
  const ancestors = ancestorsOf(type);
  const base = declarationOf(call.type(0));
  const end = ancestors.findIndex((ancestor) => declarationOf(ancestor) === base);
  return ancestors.slice(0, end < 0 ? undefined : end).some((ancestor) => methodsOf(ancestor)?.has(call.text(1)));
}

function holdsPointers(type: Type): boolean {
  if (type.kind === "union" || type.kind === "noReturn") return membersOf(type).some(holdsPointers);
  if (type.kind === "virtual") return true;
  if (!isNominal(type)) return false;
  const { declaration, program } = type;
  if (
    declaration.form === "class" ||
    declaration.form === "module" ||
    [program.pointer, program.proc, program.void].includes(declaration)
  ) {
    return true;
  }
  if (type.kind === "instance" && [program.tuple, program.namedTuple, program.staticArray].includes(declaration)) {
    return type.args.some(holdsPointers);
  }
  return [...instanceVariables(type).values()].some((variable) => holdsPointers(variable.type));
}

function ordering(holds: (self: Type, other: Type) => boolean): BuiltIn<TypeNode> {
  return takes(1, ({ type }, call) => holds(type, call.type(0)));
}

export const TYPE_METHODS: Methods<TypeNode> = {
  name: takes(
    0,
    (self, call) => {
      const declaration = nominalOf(self.type);
      const { tuple, namedTuple, proc } = self.type.program;
      const spellsArguments = self.type.kind === "instance" && [tuple, namedTuple, proc].includes(self.type.declaration);
      if (call.flag("generic_args", true) || spellsArguments) return macroId(self.text);
      return macroId(declaration ? qualifiedName(declaration) : self.text.replace(/\(.*\)(?=\.class$)/, ""));
    },
    { named: "generic_args" },
  ),
  "abstract?": ({ type }) => nominalOf(type)?.abstract ?? false,
  "union?": ({ type }) => type.kind === "union",
  "nilable?": ({ type }) => isSubtype(type.program.nil, type),
  "module?": ({ type }) => isModule(type),
  "class?": ({ type }) => nominalOf(type)?.form === "class",
  "struct?": ({ type }) => nominalOf(type)?.form === "struct",
  "private?": ({ type }) => visibilityOf(type) === "private",
  "public?": ({ type }) => visibilityOf(type) === "public",
  visibility: ({ type }) => symbol(visibilityOf(type)),
  doc: ({ type }) => string(docOf(type)),
  doc_comment: ({ type }) => macroId(docOf(type).replaceAll("\n", "\n# ")),
  "has_inner_pointers?": ({ type }, call) => {
    requireMethodBody(call);
    return holdsPointers(type);
  },
  class: ({ type }) => typeNode(type.metaclass),
  instance: ({ type }) => typeNode(type.kind === "metaclass" ? type.instance : type),
  resolve: (self) => self,
  "resolve?": (self) => self,

  union_types: ({ type }) => (type.kind === "union" ? orderedMembers(type.members) : [type]).map(typeNode),
  type_vars: ({ type }) => listOf(typeVariablesOf(type).map(typeNode)),
  ancestors: ({ type }) => listOf(ancestorsOf(type).slice(1).map(typeNode)),
  superclass: ({ type }) => {
    const above = isNominal(type)
      ? superclassOf(type)
      : ancestorsOf(type)
          .slice(1)
          .find((ancestor) => !isModule(ancestor));
    return above ? typeNode(above) : null;
  },
  subclasses: ({ type }) => listOf(subclassesOf(type).map(typeNode)),
  all_subclasses: ({ type }) => listOf(descendantsOf(type).map(typeNode)),
  includers: ({ type }) => listOf(includersOf(type).map(typeNode)),
  "<": ordering((self, other) => self !== other && isSubtype(self, other)),
  "<=": ordering(isSubtype),
  ">": ordering((self, other) => self !== other && isSubtype(other, self)),
  ">=": ordering((self, other) => isSubtype(other, self)),

  instance_vars: instanceVariablesOf,
  class_vars: classVariablesOf,
  constants: ({ type }) => listOf([...(declarationOf(type)?.names.keys() ?? [])].map(macroId)),
  constant: takes(1, constantOf),
  "has_constant?": takes(1, ({ type }, call) => memberOf(type, call) !== undefined),
  methods: definedMethods,
  "has_method?": takes(1, ({ type }, call) => ancestorsOf(type).some((ancestor) => methodsOf(ancestor)?.has(call.text(0)))),
  "overrides?": takes(2, overrides),
  ...annotationMethods<TypeNode>(({ type }) => nominalOf(type)?.annotations ?? []),

  size: ({ type }, call) => elementsOf(type, call).length,
  keys: ({ type }, call) => {
    call.interpreter.sawUserText = true;
    return asNamedTuple(type)?.keys!.map(macroId) ?? lacksMethod(type, call, "named tuple");
  },
  "[]": takes(1, element),
};

export const META_VAR_METHODS: Methods<MetaVar> = {
  name: ({ text }) => macroId(text),
  type: ({ variable }) => typeNode(variable.type),
  default_value: ({ variable }, call) => {
    call.interpreter.sawUserText = true;
    return variable.initializer?.value ?? null;
  },
  "has_default_value?": ({ variable }) => variable.initializer !== undefined,
  ...annotationMethods<MetaVar>(({ variable }) => ("annotations" in variable ? variable.annotations : [])),
};
