/// <reference lib="esnext.disposable" preserve="true" />

/**
 * Crystal and Ruby in a Node program.
 *
 * ```js
 * const bridge = await Bridge.open({ stdout: (text) => {} });
 * const { Geometry } = await bridge.import("geometry.cr"); // or a .rb file
 * const start = new Geometry.Point(3, 4).scale({ by: 2 }); // a last object is the keywords
 * route.eachPoint((p) => {});                              // a last function is the block
 * await route.$async({ signal }).eachPoint(async (p) => {});
 * ```
 *
 * Methods can also be called by name, on Handles:
 *
 * ```js
 * const point = bridge.constant("Geometry::Point").call("new", [3, 4]); // a Handle
 * point.call("scale", [], { kwargs: { by: 2 } });
 * path.call("each_point", [], { block: (p) => {} });
 * await path.callAsync("each_point", [], { block: async (p) => {} });
 * for (const p of path) {}                        // anything with `each`
 * bridge.call("area", [point]);                   // a top-level method
 * bridge.load({ source: "def hi = 1", language: "ruby" });
 * bridge.evalCrystal("1 + 1");
 * bridge.evalRuby("Geometry::Point.new(3.0, 4.0).norm");
 * bridge.define("log", (text) => {});             // Ruby: Host.log("hi")
 * point.release();                                // also `using`, also on collection
 * bridge.stats().handles;
 * bridge.close();
 * ```
 *
 * A Bridge runs its guests in this process and trusts them. For code that you did not write, a Sandbox has
 * the same methods, all returning promises:
 *
 * ```js
 * const sandbox = await Sandbox.open({
 *   load: ["plugin.rb"],
 *   limits: { timeMs: 1000, memoryMb: 256 },
 *   allow: { read: ["data"], write: ["out"], env: ["LANG"] },
 * });
 * await sandbox.call("run", [input]);
 * await sandbox.close();
 * ```
 */
export { Bridge, type Stats } from "./node/bridge.js";
export { Sandbox, type SandboxStats } from "./node/sandbox.js";
export { Handle, SandboxHandle } from "./node/handles.js";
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
  SandboxOptions,
} from "./node/options.js";
export type { Allowances, Limits } from "./sandbox/policy.js";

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
export { byReference, float, Range, Regex } from "./node/values.js";

/** An error that your own callback throws can be rescued by guests, and if it is not, reaches you unchanged. */
export {
  GuestError, // a guest raised: has `language`, `className`, `backtrace` and `fields`
  StaleHandleError, // the handle was released
  BridgeClosedError, // the bridge or sandbox is closed
  LimitError, // either of the next two, after which the sandbox is closed
  TimeLimitError,
  MemoryLimitError,
} from "./exchange/index.js";
export {
  ExitError, // a GuestError for `exit` and `abort`: has `status`
  ForeignHandleError, // the handle belongs to another bridge
  OptionError, // an option is wrong, and the message names it
} from "./node/errors.js";
export { RubyUnavailableError } from "./ruby-vm/builds/unavailable-error.js"; // that version of Ruby is unknown, or not installed
export { type CompileDiagnostic, CompileError } from "./sandbox/compile-error.js"; // has `diagnostics`
