/** What `zoisite` and `zoisite/browser` both export. */
export type { Stats } from "./base-bridge.js";
export { Handle } from "./handles.js";
export type {
  AsyncCallOptions,
  AsyncOptions,
  BridgeOptions,
  Callback,
  CallOptions,
  Importable,
  ImportOptions,
  Language,
  Loadable,
  RubyEvalOptions,
} from "./options.js";

/**
 * Data is copied. Everything else crosses by reference, and is the same object when it comes back.
 *
 * | Guest                           | JavaScript                                                     |
 * |---------------------------------|----------------------------------------------------------------|
 * | nil, Bool, String, Symbol       | null (also undefined), boolean, string, `Symbol.for(name)`     |
 * | integers, floats                | number, or bigint past 53 bits; `float(2)` gives 2.0           |
 * | Bytes, a String not in UTF-8    | Uint8Array                                                     |
 * | Array, Tuple, Hash, Set         | Array, Array, Map (also a plain object with no functions), Set |
 * | an Array or Slice of numbers    | Array (also a typed array)                                     |
 * | Range, Time, Regex              | Range, Date, Regex (also RegExp)                               |
 * | any other object, class or proc | Handle                                                         |
 * | a block, proc or proxy          | a function or any other object, or `byReference(data)`         |
 */
export { byReference, float, Range, Regex } from "./values.js";

/** An error that your own callback throws can be rescued by guests, and if it is not, reaches you unchanged. */
export {
  GuestError, // a guest raised: has `language`, `className`, `backtrace` and `fields`
  StaleHandleError, // the handle was released
  BridgeClosedError, // the bridge or sandbox is closed
  LimitError, // either of the next two, after which the sandbox is closed
  TimeLimitError,
  MemoryLimitError,
} from "../exchange/index.js";
export {
  ExitError, // a GuestError for `exit` and `abort`: has `status`
  ForeignHandleError, // the handle belongs to another bridge
  OptionError, // an option is wrong, and the message names it
} from "./errors.js";
export { RubyUnavailableError } from "../host/ruby-unavailable-error.js"; // that version of Ruby is unknown, or not installed
export { type CompileDiagnostic, CompileError } from "../sandbox/compile-error.js"; // has `diagnostics`
