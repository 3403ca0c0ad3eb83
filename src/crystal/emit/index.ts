/** Typed code to JavaScript. `docs/architecture.md` describes the output. */
export { Linker } from "./linker.js";
export type { Linked } from "./linker.js";
