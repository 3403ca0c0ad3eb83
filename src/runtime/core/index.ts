/** Natives for classes and exceptions. */
import { Backtraces } from "../backtrace.js";
import type { Trace } from "../backtrace.js";
import type { RuntimeContext } from "../context.js";
import { fromText } from "../strings.js";
import type { Str } from "../strings.js";
import { typeOfClassValue } from "../values.js";

export { captureTrace } from "../backtrace.js";

export const backtraceLines = (context: RuntimeContext, trace: Trace): Str[] => context.state(Backtraces).linesOf(trace).map(fromText);

const classNames = new WeakMap<object, Str>();

export function className(value: object): Str {
  let name = classNames.get(value);
  if (name === undefined) classNames.set(value, (name = fromText(String(typeOfClassValue(value)))));
  return name;
}

export const classId = (value: unknown): number => typeOfClassValue(value).id;

export const isSubclass = (value: unknown, other: unknown): boolean => typeOfClassValue(value).isA(typeOfClassValue(other));

const procNumbers = new WeakMap<object, number>();
let procCount = 0;

/** Stands in for the address that `Proc#inspect` shows. */
export function procNumber(proc: object): number {
  if (!procNumbers.has(proc)) procNumbers.set(proc, ++procCount);
  return procNumbers.get(proc)!;
}
