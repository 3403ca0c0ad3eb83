/** The accessors of expression and type nodes. */
import type * as ast from "../../syntax/ast.js";
import type { NodeOf } from "../../syntax/parser.js";
import { unlessInvalid } from "../../types/declare/type-expressions.js";
import type { Methods } from "../invocation.js";
import { resolveNode } from "../resolve.js";
import { arrayOf, macroId, namedTuple, string, symbol } from "../values.js";

export type MethodsByKind = { [Kind in ast.Node["kind"]]?: Methods<NodeOf<Kind>> };

const name = (self: { name: string }): ast.Node => macroId(self.name);
const unary: Methods<{ value?: ast.Node }> = { exp: (self) => self.value };
const measure: Methods<ast.SizeOf> = { exp: (self) => self.target };
const binary: Methods<ast.And | ast.Or> = { left: (self) => self.left, right: (self) => self.right };
const cast: Methods<ast.Cast | ast.NilableCast> = { obj: (self) => self.value, to: (self) => self.target };
const loop: Methods<ast.While | ast.Until> = { cond: (self) => self.condition, body: (self) => self.body };
const conditional: Methods<ast.If | ast.Unless | ast.MacroIf> = {
  cond: (self) => self.condition,
  then: (self) => self.then,
  else: (self) => self.else,
};

const resolvable: Methods<ast.Node> = {
  resolve: (self, { interpreter }) => resolveNode(interpreter, self),
  "resolve?": (self, { interpreter }) => unlessInvalid(() => resolveNode(interpreter, self)) ?? null,
};

const declaration: Methods<ast.TypeDeclaration | ast.UninitializedVar> = {
  var: ({ target }) => ("name" in target && typeof target.name === "string" ? macroId(target.name) : target),
  type: (self) => self.declaredType,
};

export const NODE_METHODS: MethodsByKind = {
  CharLiteral: { ord: (self) => self.value },
  StringInterpolation: { expressions: (self) => self.parts },
  RegexLiteral: { source: (self) => self.value, options: (self) => arrayOf("Symbol", [...self.flags].map(symbol)) },
  ProcLiteral: { args: ({ def }) => def.params, body: ({ def }) => def.body, return_type: ({ def }) => def.returnType },
  ProcPointer: { name, args: (self) => self.args, obj: (self) => self.receiver ?? null, "global?": (self) => self.global ?? false },

  InstanceVar: { name },
  ClassVar: { name },
  ReadInstanceVar: { name, obj: (self) => self.receiver },
  Assign: { target: (self) => self.target, value: (self) => self.value },
  MultiAssign: { targets: (self) => self.targets, values: (self) => self.values },
  TypeDeclaration: { ...declaration, value: (self) => self.value },
  UninitializedVar: declaration,

  Call: {
    name,
    receiver: (self) => self.receiver,
    args: (self) => self.args,
    named_args: (self) => self.namedArgs,
    block: (self) => self.block,
    block_arg: (self) => self.blockArg,
    "global?": (self) => self.global ?? false,
  },
  NamedArgument: { name, value: (self) => self.value },
  Block: { body: (self) => self.body, args: (self) => self.params.map(name), splat_index: (self) => self.splatIndex ?? null },
  Yield: { expressions: (self) => self.args, scope: (self) => self.scope },
  Splat: unary,
  DoubleSplat: unary,

  Expressions: { expressions: (self) => self.items },
  If: conditional,
  Unless: conditional,
  While: loop,
  Until: loop,
  And: binary,
  Or: binary,
  Not: unary,
  Case: { cond: (self) => self.subject, whens: (self) => self.whens, else: (self) => self.else, "exhaustive?": (self) => self.exhaustive },
  When: { conds: (self) => self.conditions, body: (self) => self.body, "exhaustive?": (self) => self.exhaustive ?? false },
  Select: { whens: (self) => self.whens, else: (self) => self.else },
  Return: unary,
  Break: unary,
  Next: unary,
  Rescue: {
    body: (self) => self.body,
    types: (self) => self.types ?? null,
    name: (self) => (self.name === undefined ? undefined : macroId(self.name)),
  },
  ExceptionHandler: {
    body: (self) => self.body,
    rescues: (self) => (self.rescues.length > 0 ? self.rescues : null),
    else: (self) => self.else,
    ensure: (self) => self.ensure,
  },

  IsA: { receiver: (self) => self.value, arg: (self) => self.target },
  RespondsTo: { receiver: (self) => self.value, name: (self) => string(self.name) },
  Cast: cast,
  NilableCast: cast,
  TypeOf: { args: (self) => self.values },
  PointerOf: unary,
  SizeOf: measure,
  InstanceSizeOf: measure,
  AlignOf: measure,
  InstanceAlignOf: measure,
  OffsetOf: { type: (self) => self.target, offset: (self) => self.member },

  Path: {
    ...resolvable,
    names: (self) => self.names.map(macroId),
    "global?": (self) => self.global,
    global: (self) => self.global,
    types: (self) => [self],
  },
  Generic: {
    ...resolvable,
    name: (self) => self.name,
    type_vars: (self) => self.args,
    named_args: (self) => (self.namedArgs ? namedTuple(self.namedArgs) : null),
    types: (self) => [self],
  },
  Union: { ...resolvable, types: (self) => self.types },
  ProcNotation: { ...resolvable, inputs: (self) => self.inputs, output: (self) => self.output ?? null },
  Metaclass: { ...resolvable, instance: (self) => self.instance },

  MacroLiteral: { value: (self) => macroId(self.value) },
  MacroExpression: { ...unary, "output?": (self) => self.output },
  MacroIf: { ...conditional, "is_unless?": (self) => self.unless ?? false },
  MacroFor: { vars: (self) => self.vars, exp: (self) => self.iterable, body: (self) => self.body },
  MacroVar: { name, expressions: (self) => self.keys ?? [] },
  MacroVerbatim: { exp: (self) => self.body },
};
