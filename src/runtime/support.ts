/** Everything that emitted code calls by name, natives apart. */
import type { RuntimeContext, Suspendable } from "./context.js";
import { exceptionOf } from "./exceptions.js";
import { Fault } from "./fault.js";
import { runBlocking } from "./fibers/scheduler.js";
import { CrystalObject } from "./layouts.js";
import { WideString } from "./strings.js";
import type { Type } from "./types.js";
import { classValue, copy, layoutOf, runtimeTypeOf, withLateFields } from "./values.js";

export { Cell, fieldCell } from "./cells.js";
export { NO_ELEMENTS, hugeArray } from "./collections/storage.js";
export { Halt } from "./fault.js";
export { initialize, initializeSuspending } from "./globals.js";
export * from "./numbers/halves.js";
export * from "./numbers/narrow.js";
export * from "./numbers/wide.js";
export { concat, isStr } from "./strings.js";
export { copy, runBlocking, withLateFields };

/** Whether a member of a union is its Storage or Opaque. */
export const isBare = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !(value instanceof CrystalObject) && !(value instanceof WideString);

export const classOfValue = (value: unknown, type: Type): CrystalObject => classValue(runtimeTypeOf(value, type));

export function shallowCopy(object: CrystalObject): CrystalObject {
  const { construct, fields } = layoutOf(withLateFields(object).$type);
  return new construct(...fields.map(([property]) => copy(object[property])));
}

/** The exception for a `rescue` to look at. Anything else goes on its way. */
export function rescued(context: RuntimeContext, thrown: unknown): CrystalObject {
  const exception = exceptionOf(context, thrown);
  if (!exception) throw thrown;
  return exception;
}

export function unmatched(value: unknown, type: Type, method: string): never {
  throw new Fault(
    "TypeCastError",
    `Cannot call '${method}' on ${runtimeTypeOf(value, type)}: this call was running before that type was loaded`,
  );
}

export function filled(size: number, zero: unknown): unknown[] {
  return new Array<unknown>(size).fill(zero);
}

export function generated(size: number, makeZero: () => unknown): unknown[] {
  return Array.from({ length: size }, makeZero);
}

/** A proc that may suspend runs as the generator `g` where its caller can suspend too, and elsewhere blocks. */
export interface Proc {
  (...args: unknown[]): unknown;
  g?: (...args: unknown[]) => Suspendable;
}

export function suspendingProc(context: RuntimeContext, body: NonNullable<Proc["g"]>): Proc {
  const proc: Proc = (...args) => runBlocking(context, body(...args));
  proc.g = body;
  return proc;
}
