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
export { Bridge } from "./node/bridge.js";
export { Sandbox, type SandboxStats } from "./node/sandbox.js";
export { SandboxHandle } from "./node/handles.js";
export type { SandboxOptions } from "./node/options.js";
export type { Allowances, Limits } from "./sandbox/policy.js";
export * from "./node/shared-exports.js";
