/** One way to call a Crystal method from outside: its parameters, its block, and the call that it stands for. */
import type * as ast from "../syntax/ast.js";
import { toSource } from "../syntax/index.js";
import type { Method, TypeScope } from "../types/model/members.js";
import type { Type } from "../types/model/types.js";

export interface Parameter {
  /** The external name, which is the keyword. Empty for a bare `*`. */
  name: string;
  restriction?: ast.Node;
  /** The type where the method does not write one but the program knows it. */
  type?: Type;
  /** The instance or class variable that it sets. */
  assigns?: string;
  defaultValue?: ast.Node;
  /** Taken from the caller, but not passed on. */
  dropped?: boolean;
}

export interface BlockUse {
  /** How many values the block gets; undefined if a splat decides. */
  arity: number | undefined;
  inputs?: ast.Node[];
  /** The result's type. Without one it is an RbRef, or nothing if `ignored`. */
  output?: ast.Node;
  /** A restriction that names a Proc type, such as an alias, in place of `inputs` and `output`. */
  whole?: ast.Node;
  ignored: boolean;
  /** The method may keep it as a proc. */
  captured?: boolean;
  /** Some `yield` has a `with`. */
  scoped?: boolean;
  /** Anyolite gives such a block one nil. */
  padded?: boolean;
}

export interface Signature {
  /** The Crystal method to call. */
  target: string;
  /** Set where the call goes to something other than the receiver; null is the top level. */
  receiver?: Type | null;
  /** The id that it was given when it was wrapped by hand. */
  handWrapping?: number;
  params: Parameter[];
  splatIndex?: number;
  doubleSplat?: Parameter;
  freeVars?: readonly string[];
  /** The parameters are not the def's own, so the call fills in the defaults and goes by position. */
  rewritten?: boolean;
  /** In such a call, the index of the first parameter that goes by name. */
  namedFrom?: number;
  block?: BlockUse;
  /** Without its block, it can be an enumerator. */
  iterates?: boolean;
  /** Takes an optional block, for `Anyolite.obtain_given_rb_block`. */
  storesBlock?: boolean;
  returnsNil?: boolean;
  returnType?: ast.Node;
  /** How many parameters the stubs show as positional; the rest are keywords. Without it they show both ways. */
  positionalCount?: number;
  /** Where the names in its types are looked up. */
  scope: TypeScope;
  /** From the standard library, whose methods expect an `Int` to be an Int32. */
  library?: boolean;
  doc?: string;
  origin?: Method;
}

export function parameterOf(arg: ast.Arg): Parameter {
  const { externalName, restriction, defaultValue } = arg;
  // A record's `copy_with` has such parameters, which replace the variable that is their default.
  const replaces = defaultValue?.kind === "InstanceVar" && defaultValue.name === `@${externalName}` && arg.name !== externalName;
  return { name: externalName, restriction, assigns: replaces ? defaultValue.name : arg.assigns, defaultValue };
}

/** Parameters as `Specialize` and the manual macros give them: one type, or an array of types and declarations. */
export function declaredParameters(node: ast.Node | undefined): Parameter[] {
  if (!node || node.kind === "NilLiteral" || node.kind === "Nop") return [];
  const items = node.kind === "ArrayLiteral" || node.kind === "TupleLiteral" ? node.elements : [node];
  return items.map((item, index) => {
    if (item.kind === "TypeDeclaration") {
      return { name: toSource(item.target).replace(/^@+/, ""), restriction: item.declaredType, defaultValue: item.value };
    }
    if (item.kind === "Assign") return { name: toSource(item.target), defaultValue: item.value };
    if (item.kind === "Var" || (item.kind === "Call" && !item.receiver)) return { name: item.name };
    return { name: `arg${index + 1}`, restriction: typeExpression(item) };
  });
}

/** In an annotation or a macro call, `A | B` is parsed as a call and `self` as a variable. */
export function typeExpression(node: ast.Node): ast.Node {
  const { source, start, end } = node;
  if (node.kind === "Call" && node.name === "|" && node.receiver) {
    return { kind: "Union", types: [node.receiver, ...node.args].map(typeExpression), source, start, end };
  }
  if (node.kind === "Expressions" && node.items.length === 1) return typeExpression(node.items[0]);
  if (node.kind === "NilLiteral") return { kind: "Path", names: ["Nil"], global: true, source, start, end };
  return node.kind === "Var" && node.name === "self" ? { kind: "Self", source, start, end } : node;
}

function parameterText({ name, restriction, type, defaultValue }: Parameter): string {
  const written = restriction ? toSource(restriction) : type?.toString();
  return name + (written ? ` : ${written}` : "") + (defaultValue ? ` = ${toSource(defaultValue)}` : "");
}

/** The signature as Crystal would write it, for errors and descriptions. */
export function signatureText(name: string, signature: Signature): string {
  const { params, splatIndex, doubleSplat, block, returnType } = signature;
  const parts = params.map((param, index) => (index === splatIndex ? "*" : "") + parameterText(param));
  if (doubleSplat) parts.push(`**${parameterText(doubleSplat)}`);
  if (block?.inputs) {
    const arrow = [block.inputs.map((input) => toSource(input)).join(", "), "->", block.output ? toSource(block.output) : ""];
    parts.push(`& : ${arrow.filter(Boolean).join(" ")}`);
  } else if (block) parts.push("&");
  return name + (parts.length > 0 ? `(${parts.join(", ")})` : "") + (returnType ? ` : ${toSource(returnType)}` : "");
}
