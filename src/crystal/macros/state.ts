/** What macros remember from one expansion to the next. */
import { Source } from "../../source/source.js";
import type * as ast from "../syntax/ast.js";
import { parse } from "../syntax/index.js";
import { unlessInvalid } from "../types/declare/type-expressions.js";
import type { Constant } from "../types/model/members.js";
import type { Program } from "../types/model/program.js";
import { copyCollections } from "./values.js";

const freshCounts = new WeakMap<Program, number>();

export function freshName(program: Program): string {
  const count = (freshCounts.get(program) ?? 0) + 1;
  freshCounts.set(program, count);
  return `__temp_${count}`;
}

const macroViews = new WeakMap<Constant, ast.Node>();

/** A constant's value as macros see it: a copy, since they may change it and library trees are shared. */
export function macroViewOf(constant: Constant): ast.Node {
  let view = macroViews.get(constant);
  if (!view) macroViews.set(constant, (view = copyCollections(constant.value)));
  return view;
}

/** Lets the running program see what macros have added to a constant. Ids and types turn into the code that they spell. */
export function publishConstant(constant: Constant): void {
  const view = macroViewOf(constant);
  if (!("elements" in view || "entries" in view)) return;
  const { source, start, end } = constant.value;
  constant.value = copyCollections(view, (node) => {
    if (!("text" in node)) return node.source.path === "" ? { ...node, source, start, end } : node;
    const spelled = new Source(source.path, node.text, false, { macroName: constant.name, call: constant.span });
    return unlessInvalid(() => parse(spelled)) ?? node;
  });
}
