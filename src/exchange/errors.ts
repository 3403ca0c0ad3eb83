/** The ways a call across peers can end other than with a value. All are thrown. */
import type { Language, Reference } from "./references.js";

export interface GuestErrorDetails {
  language: Language;
  /** The exception's class in its own language. */
  className: string;
  message: string;
  /** Innermost frame first, as ``file:line:in `name'``. A peer that it passes through appends its own frames. */
  backtrace?: string[];
  /** The Ruby class to raise it as, if it did not begin in Ruby. RuntimeError by default. */
  rubyClass?: string;
  /** The exception object, so that it is the same one again when it returns to its owner. A function gives it on demand. */
  exception?: Reference | (() => Reference | undefined);
  /** What had been thrown when this was raised in its place. */
  cause?: unknown;
  /** What Ruby prints after the message, such as `Did you mean?  unlock`. */
  hint?: string;
  /** It comes from a guest that is not trusted, which must not pick a class that ends its host. */
  isUntrusted?: boolean;
}

/** An exception raised by guest code. */
export class GuestError extends Error {
  override readonly name: string = "GuestError";
  readonly language: Language;
  readonly className: string;
  readonly backtrace: string[];
  /** The nearest of Ruby's classes. */
  readonly rubyClass: string;
  /** Ruby's spelling hint, if it has one. */
  declare readonly hint?: string;
  /** Set by the Node API: the values of a Crystal exception's getters, as far as they are data. */
  declare readonly fields: Readonly<Record<string, unknown>>;
  readonly #isUntrusted: boolean;
  readonly #exception: GuestErrorDetails["exception"];

  constructor(details: GuestErrorDetails) {
    // Guests may raise in a loop, and a JavaScript stack is both slow to take and of no use to them.
    // Under --frozen-intrinsics the limit cannot be set.
    const limit = Error.stackTraceLimit;
    Reflect.set(Error, "stackTraceLimit", 0);
    super(details.message, details.cause === undefined ? undefined : { cause: details.cause });
    Reflect.set(Error, "stackTraceLimit", limit);
    this.language = details.language;
    this.className = details.className;
    this.backtrace = details.backtrace ?? [];
    this.rubyClass = details.rubyClass ?? (details.language === "ruby" ? details.className : "RuntimeError");
    this.#exception = details.exception;
    this.#isUntrusted = details.isUntrusted ?? false;
    if (details.hint) Object.assign(this, { hint: details.hint });
    this.stack = [`${this.className}: ${this.message}${details.hint ? `\n${details.hint}` : ""}`, ...this.backtrace].join("\n    at ");
  }

  /** @internal */
  get isUntrusted(): boolean {
    return this.#isUntrusted;
  }

  /** @internal */
  get exception(): Reference | undefined {
    return typeof this.#exception === "function" ? this.#exception() : this.#exception;
  }
}

/** A call that the bridge itself turns down: a wrong argument, an unknown method, a value that cannot cross. */
export function refusal(rubyClass: string, message: string, language: Language = "crystal"): GuestError {
  return new GuestError({ language, className: rubyClass, rubyClass, message });
}

/**
 * A Ruby `break`, `return` or `throw` on its way through a conversation. It is no exception: run
 * `ensure` clauses, rescue nothing, and let it pass.
 */
export class Jump {
  /** Set once the call that it was leaving has ended. A guest that kept it cannot throw it again. */
  isOver = false;
}

/** A guest called `exit` or `abort`. */
export class GuestExit extends Error {
  override readonly name = "GuestExit";

  constructor(readonly status: number) {
    super(`the guest exited with status ${status}`);
  }
}

export class StaleHandleError extends Error {
  override readonly name = "StaleHandleError";
}

/** The peer was closed, or has died. */
export class BridgeClosedError extends Error {
  override readonly name = "BridgeClosedError";
}

/** A guest went past a limit, and has been closed. */
export abstract class LimitError extends Error {}

export class TimeLimitError extends LimitError {
  override readonly name = "TimeLimitError";
}

export class MemoryLimitError extends LimitError {
  override readonly name = "MemoryLimitError";
}
