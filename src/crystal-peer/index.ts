/** Crystal programs as peers of the exchange: what others see of them, and how they are called. */
export { anyoliteNatives } from "./anyolite/natives.js";
export { checkProgram } from "./check.js";
export { ANYOLITE_FLAGS } from "./flags.js";
export { CrystalLibrary, openLibrary } from "./library.js";
export type { LibraryOptions, ProgramOptions } from "./library.js";
export type { InterpreterFactory, InterpreterOptions, RubyMachine } from "./machine.js";
export { CrystalType } from "./view/crystal-type.js";
export { errorReport } from "./report.js";
export { runRubyScript } from "./ruby-script.js";
export type { ScriptOptions } from "./ruby-script.js";
export { stubsFor } from "./stubs/index.js";
