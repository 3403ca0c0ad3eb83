/// <reference lib="esnext.disposable" preserve="true" />

/**
 * Crystal and Ruby in a web page or a Worker. Only `Bridge.open` differs from Node's.
 *
 * ```js
 * const bridge = await Bridge.open({ files: { "dice.cr": source }, stdout: (text) => {} });
 * const { Dice } = await bridge.import("dice.cr");
 * await bridge.evalRubyAsync("Dice.new(6).sides"); // downloads ruby.wasm
 * ```
 */
export { Bridge, type BrowserBridgeOptions } from "./bridge.js";
export type { RubyProgress } from "./ruby.js";
export * from "../node/shared-exports.js";
