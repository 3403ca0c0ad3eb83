/**
 * Tells whether a call does nothing but read and yield, and does a bounded amount of work between yields. Such a call may
 * run ahead of its block, and be run again up to any yield, and no program can tell.
 */
import { operandsOf } from "../types/ir.js";
import type { Expr, FunctionBody, Instance, Intrinsic } from "../types/ir.js";
import { CALLING_PRIMITIVES, WRITING_PRIMITIVES, isCalculating, isLibraryMethod, isUnchanging, takesElement } from "./effects.js";

const YIELD = "anyolite.callBlock";
const READING_CODE = new Set(["$0.length", "$1 >>> 0 < $0.length", "$0 === $1", "$0 === null"]);

interface Effects {
  /** Prints, waits, sets a global, calls a proc, or may never end. */
  unsafe: boolean;
  /** Changes an object, which does no harm if it can reach only those that it made. */
  writes: boolean;
  readsSharedObject: boolean;
}

const isYield = (expr: Expr): boolean => expr.op === "intrinsic" && expr.intrinsic.kind === "native" && expr.intrinsic.name === YIELD;

/** Whether the code yields on every way through it, except those that leave the loop whose own scopes are `inner`. */
function alwaysYields(expr: Expr, inner: Set<object>): boolean | "may skip" {
  if (isYield(expr)) return true;
  if (expr.op === "exit" && inner.has(expr.label)) return "may skip";
  if (expr.op === "scope") inner.add(expr.label);
  const isOptional = expr.op === "if" || expr.op === "and" || expr.op === "or" || expr.op === "while" || expr.op === "try";
  for (const part of operandsOf(expr)) {
    const outcome = alwaysYields(part, inner);
    if (outcome === "may skip" || (outcome && !isOptional)) return outcome;
  }
  return false;
}

function noteIntrinsic(intrinsic: Intrinsic, args: Expr[], effects: Effects): void {
  if (intrinsic.kind === "primitive") {
    effects.writes ||= WRITING_PRIMITIVES.has(intrinsic.name);
    effects.unsafe ||= CALLING_PRIMITIVES.has(intrinsic.name);
  } else if (intrinsic.kind === "native" && !isCalculating(intrinsic)) {
    effects.unsafe = true;
  } else if (intrinsic.kind === "native" || !READING_CODE.has(intrinsic.template)) {
    effects.writes ||= !args.every(({ type }) => isUnchanging(type));
  }
}

class Analysis {
  private readonly known = new Map<FunctionBody, Effects>();

  effectsOf(instance: Instance): Effects {
    let effects = this.known.get(instance);
    if (effects) return effects;
    const isLibrary = isLibraryMethod(instance);
    // Met again, it is recursing.
    this.known.set(instance, { unsafe: !isLibrary, writes: true, readsSharedObject: false });
    effects = { unsafe: false, writes: false, readsSharedObject: false };
    this.visit(instance.body, effects, isLibrary, new Set());
    this.known.set(instance, effects);
    return effects;
  }

  private visit(expr: Expr, effects: Effects, isLibrary: boolean, seen: Set<Expr>): void {
    if (effects.unsafe || seen.has(expr)) return;
    seen.add(expr);
    if (expr.op === "setGlobal" || expr.op === "proc" || expr.op === "cell") effects.unsafe = true;
    else if (expr.op === "setField") effects.writes ||= !expr.initializing;
    else if (expr.op === "while") effects.unsafe ||= !isLibrary && alwaysYields(expr.body, new Set()) !== true && !takesElement(expr.body);
    else if (expr.op === "intrinsic" && !isYield(expr)) noteIntrinsic(expr.intrinsic, expr.args, effects);
    else if (expr.op === "call") this.noteCall(expr.target, expr.args, effects);
    else if (expr.op === "global") {
      effects.readsSharedObject ||= !isUnchanging(expr.type);
      if (expr.global.initializer) this.noteCall(expr.global.initializer, [], effects);
    }
    for (const part of operandsOf(expr)) this.visit(part, effects, isLibrary, seen);
  }

  private noteCall(target: Instance, args: Expr[], effects: Effects): void {
    const callee = this.effectsOf(target);
    const isGivenNothingToChange = !callee.readsSharedObject && args.every(({ type }) => isUnchanging(type));
    // All that the library writes as it raises is the exception.
    const raises = target.type.kind === "noReturn" && target.span?.source.library === true;
    effects.unsafe ||= callee.unsafe;
    effects.writes ||= callee.writes && !isGivenNothingToChange && !raises;
    effects.readsSharedObject ||= callee.readsSharedObject && !raises;
  }
}

export function onlyReads(call: Instance): boolean {
  const { unsafe, writes } = new Analysis().effectsOf(call);
  return !unsafe && !writes;
}
