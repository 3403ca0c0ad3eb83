/** Typed code to JavaScript. `docs/generated-code.md` describes the output. */
export { Linker } from "./linker.js";
