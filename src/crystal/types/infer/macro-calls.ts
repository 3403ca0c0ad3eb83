/** Macros met while typing: calls of them, macro code in method bodies, and `method_missing`. */
import { fail } from "../../../source/diagnostic.js";
import type { MacroContext } from "../model/macro-expander.js";
import { spanOf } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { addMethod, findMacro, lookupPath, macrosNamed, resolveType } from "../declare/index.js";
import { declarationOf, devirtualize } from "../model/types.js";
import type { Type } from "../model/types.js";
import type { CallSite } from "./call-site.js";
import type { Frame } from "./frame.js";

function contextOf(frame: Frame): MacroContext {
  const type = frame.activation.selfType;
  const locals = frame.visibleNames().filter((name) => name !== "self" && !name.startsWith("%"));
  return { program: frame.program, type, scope: frame.scope, def: frame.activation.method?.def, locals };
}

/** A node expands once for each meaning of its names, however often loops and recursion have it typed. */
function remembered(frame: Frame, node: ast.Node, expand: () => ast.Node): ast.Node {
  const { selfType, owner, freeVars } = frame.activation;
  const { expansions } = frame.inference;
  let key = `${selfType.id} ${owner.id}`;
  for (const type of freeVars.values()) key += ` ${type.id}`;
  let known = expansions.get(node);
  if (!known) expansions.set(node, (known = new Map()));
  let expansion = known.get(key);
  if (!expansion) known.set(key, (expansion = expand()));
  return expansion;
}

export const expandInline = (frame: Frame, node: ast.Node): ast.Node =>
  remembered(frame, node, () => frame.program.macros.expandInline(node, contextOf(frame)));

/** The expansion of a call, if it names a macro. */
export function expandCall(frame: Frame, node: ast.Call): ast.Node | undefined {
  const { receiver } = node;
  let type: Type = frame.activation.selfType;
  if (receiver) {
    const path = receiver.kind === "Generic" ? receiver.name : receiver;
    const named = path.kind === "Path" ? lookupPath(path, frame.scope) : undefined;
    if (!named || named.kind === "constant") return undefined;
    type = named.metaclass;
  }
  const lent = !receiver && frame.withScope ? findMacro(node, frame.withScope.variable.type) : undefined;
  const macro = lent ?? findMacro(node, type);
  if (macro && receiver?.kind === "Generic") type = resolveType(receiver, frame.scope).metaclass;
  return macro && remembered(frame, node, () => frame.program.macros.expandCall(macro, node, contextOf(frame), type));
}

export const hasMethodMissing = (type: Type): boolean =>
  type.kind !== "metaclass" && type.kind !== "union" && macrosNamed(type, "method_missing").length > 0;

/** Lets `method_missing` define a method for a call that found none. Tells whether it did. */
export function defineMissingMethod(frame: Frame, receiver: Type, site: CallSite): boolean {
  const type = devirtualize(receiver);
  if (
    !hasMethodMissing(type) ||
    declarationOf(type)!
      .methods.get(site.name)
      ?.some(({ def }) => isFor(def, site))
  )
    return false;
  const at = spanOf(site.span);
  const variable = (name: string): ast.Var => ({ kind: "Var", ...at, name });
  const positional = site.args.slice(site.names.length).map((_, index) => `_arg${index}`);
  const named = site.names.map((name, index) => ({ name, local: /^[a-z_]\w*$/.test(name) ? name : `_named_arg${index}` }));
  const blockParams = site.node?.block?.params.map((_, index) => variable(`_block_arg${index}`)) ?? [];
  const call: ast.Call = {
    kind: "Call",
    ...at,
    name: site.name,
    nameStart: at.start,
    args: positional.map(variable),
    hasParentheses: site.node?.hasParentheses,
    namedArgs:
      named.length > 0 ? named.map(({ name, local }) => ({ kind: "NamedArgument", ...at, name, value: variable(local) })) : undefined,
    block: site.hasBlock ? { kind: "Block", ...at, params: blockParams, body: { kind: "Yield", ...at, args: blockParams } } : undefined,
  };
  const hookCall: ast.Call = { kind: "Call", ...at, name: "method_missing", nameStart: at.start, args: [call] };
  const hook = macrosNamed(type, "method_missing").find(({ macro }) => !frame.program.macros.mismatch(macro, hookCall));
  if (!hook) return false;

  const param = (name: string, externalName = name): ast.Arg => ({ kind: "Arg", ...at, name, externalName });
  const params = [
    ...positional.map((name) => param(name)),
    ...(named.length > 0 ? [param("")] : []),
    ...named.map(({ name, local }) => param(local, name)),
  ];
  const def: ast.Def = {
    kind: "Def",
    ...at,
    name: site.name,
    abstract: false,
    params,
    body: { kind: "Nop", ...at },
    splatIndex: named.length > 0 ? positional.length : undefined,
    yieldArity: site.hasBlock ? blockParams.length : undefined,
  };
  const locals = params.map(({ name }) => name);
  const body = frame.program.macros.expandCall(hook, hookCall, {
    program: frame.program,
    type,
    scope: { owner: type, self: type },
    def,
    locals,
  });
  if (body.kind === "Nop") return false;
  // A hook that looks at `@type` must expand again for each subclass that inherits the method.
  const { source, start, end } = hook.macro;
  const macroDef = source.text.slice(start, end).includes("@type");
  addMethod(declarationOf(type)!, writtenDef(body, site) ?? { ...def, body: macroDef ? hookCall : body, macroDef });
  return true;
}

/** The def that `method_missing` expanded to, if it gave one rather than a body. */
function writtenDef(expansion: ast.Node, site: CallSite): ast.Def | undefined {
  const items = expansion.kind === "Expressions" ? expansion.items : [expansion];
  const def = items.find((item) => item.kind === "Def");
  if (def && (items.length > 1 || def.name !== site.name)) {
    fail(site.span, `wrong method_missing expansion: it must be a method's body, or one def named '${site.name}'`);
  }
  return def;
}

/** Whether an earlier call had a method of this shape defined. */
function isFor(def: ast.Def, site: CallSite): boolean {
  return (
    def.params.length === site.args.length &&
    def.params[0]?.name === "_arg0" &&
    site.names.length === 0 &&
    (def.yieldArity !== undefined) === site.hasBlock
  );
}
