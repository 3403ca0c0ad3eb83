/**
 * Tells whether a call is brief: sure to end within about the time that it takes to read its data once. Such a call cannot
 * run away, so a time limit need not watch it. The only loops that it may have are the library's searches of a collection.
 */
import { operandsOf } from "../types/ir.js";
import type { Expr, Instance } from "../types/ir.js";
import { ancestorsOf, concreteTypesOf } from "../types/model/hierarchy.js";
import { isUserType } from "../types/model/ownership.js";
import { declarationOf, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { CALLING_PRIMITIVES, WRITING_PRIMITIVES, isCalculating, isLibraryMethod, isUnchanging, takesElement } from "./effects.js";

/** The peer that overrides a method keeps its own time. */
const OVERRIDE_NATIVES = new Set(["anyolite.callOverride", "anyolite.missingOverride"]);
/** The hook that runs when an object crosses. */
const IDENTIFIER = "rb_ref_id";
/** A method that calls two others at each of a few levels still ends; this bounds how many. */
const MOST_CALLS = 10_000;

interface Work {
  calls: number;
  searches: boolean;
  writes: boolean;
  /** It is that of one turn of a loop. */
  isTurn?: boolean;
}

const ENDLESS: Work = { calls: Infinity, searches: true, writes: true };

const isUsers = (type: Type): boolean => membersOf(type).some((each) => declarationOf(each) && isUserType(declarationOf(each)!));

/** Whether inline JavaScript that is given the value can only calculate. The library's own objects, such as patterns and files, can do more. */
const isInert = (type: Type): boolean => isUnchanging(type) || isUsers(type) || declarationOf(type) === type.program.storage;

function runsHookAsItCrosses(type: Type, seen = new Set<Type>()): boolean {
  if (seen.has(type) || isUnchanging(type)) return false;
  seen.add(type);
  const hasHook = (each: Type): boolean => ancestorsOf(each).some((above) => declarationOf(above)?.methods.has(IDENTIFIER));
  return concreteTypesOf(type).some(
    (each) => hasHook(each) || (each.kind === "instance" && each.args.some((arg) => runsHookAsItCrosses(arg, seen))),
  );
}

class Analysis {
  /** For an ordinary call, and for one by which the library words an error. */
  private readonly known = [new Map<Instance, Work>(), new Map<Instance, Work>()];

  workOf(instance: Instance, wordsError: boolean): Work {
    const known = this.known[Number((wordsError &&= isLibraryMethod(instance)))];
    let work = known.get(instance);
    if (work) return work;
    // Met again, it is recursing.
    known.set(instance, wordsError ? { calls: 0, searches: false, writes: false } : ENDLESS);
    work = { calls: 1, searches: false, writes: false };
    this.visit(instance.body, work, instance, wordsError);
    known.set(instance, work);
    return work;
  }

  private visit(expr: Expr, work: Work, instance: Instance, wordsError: boolean): void {
    if (work.calls > MOST_CALLS) return;
    if (expr.op === "while" && !wordsError) return this.visitLoop(expr, work, instance);
    if (expr.op === "setField" || expr.op === "setGlobal") work.writes ||= !wordsError;
    else if (expr.op === "intrinsic") this.visitIntrinsic(expr, work, wordsError);
    else if (expr.op === "global" && expr.global.initializer) add(work, this.workOf(expr.global.initializer, wordsError));
    else if (expr.op === "call") {
      const raises = expr.target.type.kind === "noReturn" && isLibraryMethod(expr.target);
      // The program's own exception may have its own `message`, which crossing calls.
      if (raises && expr.args.some(({ type }) => isUsers(type) && ancestorsOf(type).includes(type.program.exception))) add(work, ENDLESS);
      add(work, this.workOf(expr.target, wordsError || raises));
      wordsError ||= raises && expr.span.source.library;
    }
    const { writes } = work;
    for (const operand of operandsOf(expr)) this.visit(operand, work, instance, wordsError);
    // What a loop writes as it returns cannot prolong it.
    if (expr.op === "exit" && expr.label === instance.label && work.isTurn) work.writes = writes;
  }

  private visitLoop({ condition, body }: Expr & { op: "while" }, work: Work, instance: Instance): void {
    const turn = { calls: 0, searches: false, writes: false, isTurn: true };
    for (const part of [condition, body]) this.visit(part, turn, instance, false);
    const isSearch = isLibraryMethod(instance) && !turn.searches && !turn.writes && (takesElement(condition) || takesElement(body));
    add(work, isSearch ? { ...turn, searches: true } : ENDLESS);
  }

  private visitIntrinsic({ intrinsic, args }: Expr & { op: "intrinsic" }, work: Work, wordsError: boolean): void {
    let ends: boolean;
    if (intrinsic.kind === "primitive") {
      ends = !CALLING_PRIMITIVES.has(intrinsic.name);
      work.writes ||= !wordsError && WRITING_PRIMITIVES.has(intrinsic.name);
    } else if (intrinsic.kind === "native") ends = isCalculating(intrinsic) || OVERRIDE_NATIVES.has(intrinsic.name);
    else ends = wordsError || args.every(({ type }) => isInert(type));
    if (!ends) add(work, ENDLESS);
  }
}

function add(work: Work, more: Work): void {
  work.calls += more.calls;
  work.searches ||= more.searches;
  work.writes ||= more.writes;
}

export function isBrief(call: Instance): boolean {
  return !runsHookAsItCrosses(call.type) && new Analysis().workOf(call, false).calls <= MOST_CALLS;
}
