// Stock ruby.wasm, started as its documentation says. Run as a program, it evaluates its argument.
import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);

export async function openStockRuby() {
  const { DefaultRubyVM } = require("@ruby/wasm-wasi/dist/node");
  const module = await WebAssembly.compile(fs.readFileSync(require.resolve("@ruby/3.3-wasm-wasi/dist/ruby+stdlib.wasm")));
  return (await DefaultRubyVM(module)).vm;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) (await openStockRuby()).eval(`${process.argv[2]}; $stdout.flush`);
