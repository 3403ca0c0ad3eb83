/** The accessors of declaration nodes. */
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { takesBlock } from "../../syntax/signatures.js";
import { resolveAnnotation } from "../../types/declare/annotations.js";
import { ancestorsOf } from "../../types/model/hierarchy.js";
import type { Method } from "../../types/model/members.js";
import { declarationOf } from "../../types/model/types.js";
import type { DeclaredType } from "../../types/model/types.js";
import { takes } from "../invocation.js";
import type { Invocation, Methods } from "../invocation.js";
import { listOf, macroId, make, namedTuple, NOP, string, symbol, textOf, tuple } from "../values.js";
import type { Result } from "../values.js";
import { annotationMethods } from "./annotations.js";
import type { MethodsByKind } from "./nodes.js";

/** A node does not know where it was declared, so these remember it for the nodes that macros have been given. */
const methods = new WeakMap<ast.Def, Method>();
const parameterOwners = new WeakMap<ast.Arg, DeclaredType>();

export function exposeMethod(method: Method): ast.Def {
  methods.set(method.def, method);
  return method.def;
}

/** `@def` and the argument of `method_added` were not exposed, but belong to the current type or the top level. */
function methodFor(def: ast.Def, { interpreter: { context } }: Invocation): Method | undefined {
  const owners = [...ancestorsOf(context.type), context.program.top].flatMap((type) => declarationOf(type) ?? []);
  const candidates = owners.flatMap((owner) => [...(owner.methods.get(def.name) ?? []), ...(owner.classMethods.get(def.name) ?? [])]);
  return candidates.find((method) => method.def === def) ?? methods.get(def);
}

function exposeParameter<Param extends ast.Arg | undefined>(param: Param, node: ast.Def | ast.Macro, call: Invocation): Param {
  const owner = param?.annotations && node.kind === "Def" && methodFor(node, call)?.owner;
  if (owner) parameterOwners.set(param, declarationOf(owner)!);
  return param;
}

const callable: Methods<ast.Def | ast.Macro> = {
  name: (self) => macroId(self.name),
  args: (self, call) => self.params.map((param) => exposeParameter(param, self, call)),
  splat_index: (self) => self.splatIndex ?? null,
  double_splat: (self, call) => exposeParameter(self.doubleSplat, self, call),
  block_arg: (self, call) => exposeParameter(self.blockParam, self, call),
  body: (self) => self.body,
  visibility: (self, call) => symbol((self.kind === "Def" && methodFor(self, call)?.visibility) || "public"),
};

const typeName = takes<{ name: ast.Path; typeParams?: string[]; splatIndex?: number }>(
  0,
  ({ name, typeParams, splatIndex }, call) => {
    if (!call.flag("generic_args", true) || !typeParams) return name;
    return make("Generic", { name, args: typeParams.map((param, index) => macroId(index === splatIndex ? `*${param}` : param)) });
  },
  { named: "generic_args" },
);

const generic: Methods<ast.ClassDef | ast.ModuleDef> = {
  name: typeName,
  body: (self) => self.body,
  type_vars: (self) => listOf(self.typeParams?.map(macroId) ?? []),
  splat_index: (self) => self.splatIndex ?? null,
};

function annotationArgument(self: ast.Annotation, call: Invocation): Result {
  const [key] = call.args;
  if (key.kind === "NumberLiteral") return self.args.at(call.integer(0)) ?? null;
  const name = textOf(key) ?? call.fail(`argument to [] must be a number, symbol or string, not ${key.kind}:\n\n${toSource(key)}`);
  return self.namedArgs?.find((argument) => argument.name === name)?.value ?? null;
}

export const DEFINITION_METHODS: MethodsByKind = {
  Arg: {
    name: (self) => macroId(self.externalName),
    internal_name: (self) => macroId(self.name),
    default_value: (self) => self.defaultValue,
    restriction: (self) => self.restriction,
    ...annotationMethods<ast.Arg>((self, { interpreter: { context } }) => {
      const owner = parameterOwners.get(self) ?? declarationOf(context.type) ?? context.program.top;
      return (self.annotations ?? []).map((node) => resolveAnnotation(node, owner));
    }),
  },
  Def: {
    ...callable,
    receiver: (self) => self.receiver,
    return_type: (self) => self.returnType,
    free_vars: (self) => listOf(self.freeVars?.map(macroId) ?? []),
    "accepts_block?": takesBlock,
    "abstract?": (self) => self.abstract,
    ...annotationMethods<ast.Def>((self, call) => methodFor(self, call)?.annotations ?? []),
  },
  Macro: callable,
  ClassDef: {
    ...generic,
    kind: (self) => macroId(self.struct ? "struct" : "class"),
    superclass: (self) => self.superclass,
    "abstract?": (self) => self.abstract,
    "struct?": (self) => self.struct,
  },
  ModuleDef: { ...generic, kind: () => macroId("module") },
  EnumDef: {
    name: typeName,
    kind: () => macroId("enum"),
    base_type: (self) => self.baseType,
    body: ({ members }) => (members.length > 1 ? make("Expressions", { items: members }) : members[0]),
  },
  AnnotationDef: { name: typeName, kind: () => macroId("annotation"), body: () => NOP },
  Annotation: {
    name: (self) => self.path,
    "[]": takes(1, annotationArgument),
    args: (self) => tuple([...self.args]),
    named_args: (self) => namedTuple(self.namedArgs ?? []),
  },
  Alias: { name: (self) => self.name, type: (self) => self.value },
  Include: { name: (self) => self.name },
  Extend: { name: (self) => self.name },
  Require: { path: (self) => string(self.path) },
  VisibilityModifier: { visibility: (self) => symbol(self.visibility), exp: (self) => self.value },
};
