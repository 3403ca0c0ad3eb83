/**
 * Exceptions on their way into and out of Crystal.
 *
 * Whatever comes back to the side that raised it is the original again. Each side adds its frames to the
 * one backtrace as the exception passes through.
 */
import { SNIPPET_PATH } from "../../image/call-text.js";
import type { Type } from "../../runtime/types.js";
import { CompileFailure } from "../../source/diagnostic.js";
import { renderDiagnostic } from "../../source/render-diagnostic.js";
import { Backtraces, captureTrace } from "../../runtime/backtrace.js";
import type { Frame, Trace } from "../../runtime/backtrace.js";
import type { RuntimeContext } from "../../runtime/context.js";
import { DeferredException, backtraceOf, describeCrash, exceptionOf } from "../../runtime/exceptions.js";
import { Exit, Fault, Halt, isStackOverflow } from "../../runtime/fault.js";
import { fromText, toText } from "../../runtime/strings.js";
import type { Str } from "../../runtime/strings.js";
import { makeObject, readField, writeField } from "../../runtime/values.js";
import type { CrystalObject } from "../../runtime/values.js";
import {
  GuestError,
  GuestExit,
  MemoryLimitError,
  BridgeClosedError,
  StaleHandleError,
  TimeLimitError,
  refusal,
} from "../../exchange/index.js";
import { CrystalInstance } from "./crystal-instance.js";
import { makeRbRef } from "./rb-ref.js";
import { rubyExceptionFor } from "./ruby-traits.js";
import { Snippets } from "./snippets.js";
import type { View } from "./view.js";

const CRYSTAL_CLASSES: [new (message: string) => Error, string][] = [
  [TimeLimitError, "TimeLimitExceeded"],
  [MemoryLimitError, "MemoryLimitExceeded"],
  [StaleHandleError, "StaleHandle"],
  [BridgeClosedError, "InterpreterClosed"],
];

/** Enough for a wrapped method that yields or calls Ruby by itself. Each frame that V8 is asked for has its price. */
const FEW_FRAMES = 6;
const MOST_CAUSES = 20;

const isOurs = ({ file }: Frame): boolean => file === SNIPPET_PATH;

/** The frames before the call that entered Crystal, if the trace goes that far. Those beyond it come after the peer's own. */
function innerFrames(frames: Frame[], fromBlock: boolean): Frame[] | undefined {
  const first = fromBlock ? 1 : 0;
  const end = frames.findIndex((frame, index) => index >= first && isOurs(frame));
  return end < 0 ? undefined : frames.slice(first, end);
}

const linesOf = (frames: Frame[], fromBlock: boolean): string[] =>
  (innerFrames(frames, fromBlock) ?? frames.slice(fromBlock ? 1 : 0)).map(({ file, line, name }) => `${file}:${line}:in \`${name}'`);

/** An error that has come into Crystal from outside. Most pass through with no `rescue` on their way, and need no Crystal object. */
class Arrival extends DeferredException {
  exception: CrystalObject | undefined = undefined;
  /** The frames that it had passed before, once it has become an exception. */
  earlier: readonly string[] = [];

  /** @param fromBlock it came out of a block, whose frame is one of ours */
  constructor(
    readonly failures: Failures,
    readonly view: View | undefined,
    readonly error: Error,
    readonly trace: Trace,
    readonly fromBlock: boolean,
    readonly frames?: Frame[],
  ) {
    super();
  }

  exceptionIn(context: RuntimeContext): CrystalObject | undefined {
    return context === this.failures.context ? (this.exception ??= this.failures.admit(this)) : undefined;
  }
}

export class Failures {
  private readonly arrivals = new WeakMap<CrystalObject, Arrival>();
  private readonly exits = new WeakMap<GuestExit, Exit>();
  private readonly rubyClasses = new Map<Type, string | undefined>();
  private readonly backtraces: Backtraces;

  constructor(readonly context: RuntimeContext) {
    this.backtraces = context.state(Backtraces);
  }

  /** What to throw to the peer, for something that Crystal code has thrown. */
  outward(view: View, thrown: unknown): unknown {
    if (thrown instanceof Exit) {
      const exit = new GuestExit(thrown.status);
      this.exits.set(exit, thrown);
      return exit;
    }
    if (thrown instanceof Arrival && !thrown.exception) {
      const { error, trace, fromBlock, frames = this.backtraces.framesOf(trace) } = thrown;
      if (error instanceof GuestError) error.backtrace.push(...linesOf(frames, fromBlock));
      return error;
    }
    const exception = exceptionOf(this.context, thrown);
    return exception ? this.errorFor(view, exception, MOST_CAUSES) : (this.crash(thrown) ?? thrown);
  }

  /** What to throw to Crystal code, for something that a peer or a conversion has thrown. */
  inward(view: View | undefined, thrown: unknown, fromBlock = false): unknown {
    if (!(thrown instanceof Error) || thrown instanceof Halt || thrown instanceof Fault) return thrown;
    if (thrown instanceof GuestExit && (this.exits.has(thrown) || !view?.options.guarded)) return this.exit(view, thrown);
    const error = isStackOverflow(thrown) ? this.crash(thrown)! : thrown;
    if (view?.frames.caller) {
      const trace = captureTrace(FEW_FRAMES);
      const frames = this.backtraces.framesOf(trace);
      if (innerFrames(frames, fromBlock)) return new Arrival(this, view, error, trace, fromBlock, frames);
    }
    return new Arrival(this, view, error, captureTrace(), fromBlock);
  }

  /** Makes the Crystal exception for an arrival. */
  admit(arrival: Arrival): CrystalObject {
    const { view, error, trace } = arrival;
    const exception = this.ownException(error) ?? this.standIn(view, error);
    exception.callstack = trace;
    if (error instanceof GuestError) arrival.earlier = [...error.backtrace];
    if (error instanceof GuestError && !this.ownException(error)) this.addDetails(exception, error, arrival);
    this.arrivals.set(exception, arrival);
    return exception;
  }

  /** The frames that an exception had passed before it last came into Crystal, as an `Array(String)`. */
  earlierFrames(exception: CrystalObject): CrystalObject {
    const { array, string } = this.context.builtins;
    const lines = (this.arrivals.get(exception)?.earlier ?? []).map(fromText);
    return makeObject(this.context.ask("instantiate", array, [string]), { "@storage": lines, "@direct": lines, "@size": lines.length });
  }

  /** Asks for all the code that a failure can need, where there will be no compiler later. */
  prepare(view: View): void {
    const { context } = this;
    const { string, array, exception } = context.builtins;
    for (const [, name] of CRYSTAL_CLASSES) this.maker(name, string);
    this.maker("RbError", string, string);
    this.maker("RbError", string, string, view.rbRefType);
    context.ask("instantiate", array, [string]);
    for (const type of context.ask("concreteTypes", context.ask("merge", [exception]))) {
      this.messageReader(type);
      context.ask("typeFacts", type);
    }
  }

  private crash(thrown: unknown): GuestError | undefined {
    if (isStackOverflow(thrown)) return refusal("SystemStackError", "stack level too deep");
    const report = describeCrash(this.context, thrown);
    return report === undefined ? undefined : refusal("RuntimeError", report.split("\n")[0]);
  }

  /** Ruby's `exit` passes through to any Ruby further out, and otherwise ends the program as Crystal's would. */
  private exit(view: View | undefined, exit: GuestExit): unknown {
    const own = this.exits.get(exit);
    if (own || !view || view.options.library || view.options.ruby().depth > 0) return own ?? exit;
    return this.snippet("::exit(__0)", this.context.builtins.int32)(exit.status);
  }

  private snippet(code: string, ...params: Type[]): (...args: unknown[]) => unknown {
    return this.context.state(Snippets).lazy(code, { params });
  }

  /** Makes one of Anyolite's exceptions. */
  private maker(name: string, ...params: Type[]): (...args: unknown[]) => CrystalObject {
    const code = `::Anyolite::${name}.new(${params.map((_, index) => `__${index}`).join(", ")})`;
    return this.snippet(code, ...params) as (...args: unknown[]) => CrystalObject;
  }

  private messageReader(type: Type): (exception: CrystalObject) => unknown {
    return this.snippet("__0.message", type);
  }

  private addDetails(standIn: CrystalObject, { hint, cause }: GuestError, { view, trace }: Arrival): void {
    if (hint) writeField(standIn, "@hint", fromText(hint));
    if (!(cause instanceof GuestError)) return;
    writeField(standIn, "@cause", this.ownException(cause) ?? this.admit(new Arrival(this, view, cause, trace, false)));
  }

  private ownException(error: Error): CrystalObject | undefined {
    const reference = error instanceof GuestError ? error.exception : undefined;
    return reference instanceof CrystalInstance && reference.crystalType.table === this.context.types
      ? (reference.value as CrystalObject)
      : undefined;
  }

  private standIn(view: View | undefined, error: Error): CrystalObject {
    const { string } = this.context.builtins;
    const message = fromText(error.message);
    if (error instanceof CompileFailure) {
      const report = fromText(renderDiagnostic(error.diagnostic).trimEnd());
      return this.maker("CompileError", string, string)(message, report);
    }
    const special = CRYSTAL_CLASSES.find(([kind]) => error instanceof kind);
    if (special) return this.maker(special[1], string)(message);
    const className = fromText(error instanceof GuestError ? error.className : error instanceof GuestExit ? "SystemExit" : error.name);
    const original = error instanceof GuestError ? error.exception : undefined;
    if (!view || !original) return this.maker("RbError", string, string)(message, className);
    return this.maker("RbError", string, string, view.rbRefType)(message, className, makeRbRef(view, original));
  }

  private errorFor(view: View, exception: CrystalObject, causes: number): Error {
    const arrival = this.arrivals.get(exception);
    const frames = linesOf(backtraceOf(this.context, exception), arrival?.fromBlock ?? false);
    if (arrival?.error instanceof GuestError) arrival.error.backtrace.splice(0, Infinity, ...arrival.earlier, ...frames);
    if (arrival) return arrival.error;
    const cause = causes > 0 ? (readField(exception, "@cause") as CrystalObject | null) : null;
    return this.described(view, exception, frames, cause ? this.errorFor(view, cause, causes - 1) : undefined);
  }

  private described(view: View, exception: CrystalObject, backtrace: string[], cause: Error | undefined): GuestError {
    const type = exception.$type;
    const text = this.messageReader(type)(exception) as Str | null;
    const className = type.toString();
    if (!this.rubyClasses.has(type)) this.rubyClasses.set(type, rubyExceptionFor(view.typeFor(type)));
    const rubyClass = className === "Anyolite::RbError" ? toText(readField(exception, "@class_name") as Str) : this.rubyClasses.get(type);
    const reference = view.typeFor(type).referenceTo(exception);
    return new GuestError({
      language: "crystal",
      className,
      message: text === null ? className : toText(text),
      backtrace,
      rubyClass,
      exception: reference,
      cause,
    });
  }
}
