/**
 * Derives everything that zoisite assumes of a build of Ruby from the two modules in its npm package: the one that
 * runs, and its twin with names and types. `npm run describe-ruby` writes the results beside this folder.
 */
import type { RubyAssets } from "../../host/ruby-assets.js";
import { op, SECTION } from "../wasm/binary.js";
import { ASYNCIFY, FALSE, GLOBAL, NIL, STACK_TOP, STATIC_SYMBOL_TAG, TRUE, TYPE, UNDEFINED } from "../wasm/constants.js";
import { ANY_INT } from "../wasm/patterns.js";
import { repairModule } from "../wasm/repair-module.js";
import type { RubyBuild, RubyPackage } from "../builds/index.js";
import { deriveCode } from "../wasm/derive/code.js";
import { DebugBuild, only } from "../wasm/derive/debug-build.js";
import { deriveLayout } from "../wasm/derive/layout.js";
import { VmSamples } from "./samples.js";

const ENUMS: Record<string, number> = {
  RUBY_Qfalse: FALSE,
  RUBY_Qnil: NIL,
  RUBY_Qtrue: TRUE,
  RUBY_Qundef: UNDEFINED,
  RUBY_SYMBOL_FLAG: STATIC_SYMBOL_TAG,
  RUBY_FIXNUM_FLAG: 1,
  RUBY_IMMEDIATE_MASK: 3,
  ...Object.fromEntries(Object.entries(TYPE).map(([name, value]) => [`RUBY_T_${name.toUpperCase()}`, value])),
};

function checkConstants(build: DebugBuild): void {
  const check = (what: string, found: number, assumed: number): void => {
    if (found !== assumed) throw new Error(`${what} is ${found}, and wasm/constants.ts assumes ${assumed}`);
  };
  for (const [name, value] of Object.entries(ENUMS)) check(name, build.constant(name), value);
  check("the size of a VALUE", build.size("VALUE"), 4);
  check("the offset of an object's flags", build.offset("RBasic.flags"), 0);
  const globals = build.stock.items(SECTION.global, (reader) => [reader.take(3), reader.signedNumber(), reader.take(1)] as const);
  check("the top of the C stack", globals[GLOBAL.stackPointer][1], STACK_TOP);
  for (const [name, state] of [
    ["asyncify_start_unwind", ASYNCIFY.unwinding],
    ["asyncify_start_rewind", ASYNCIFY.rewinding],
  ] as const) {
    const what = `the state that ${name} sets`;
    check(what, only(what, build.operands(name, [ANY_INT, op.setGlobal(GLOBAL.asyncifyState, [])])), state);
  }
}

/** Throws, naming the cause, if something cannot be found or a repair does not fit. */
export function describeBuild(source: RubyPackage, stock: Buffer, debug: Buffer, assets: RubyAssets): RubyBuild {
  const build = new DebugBuild(stock, debug);
  checkConstants(build);
  const samples = new VmSamples(build, assets);
  const description = { ...source, code: deriveCode(build, samples), layout: deriveLayout(build, samples) };
  new WebAssembly.Module(repairModule(stock, description) as Uint8Array<ArrayBuffer>); // validates it
  return description;
}
