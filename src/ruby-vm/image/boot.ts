/**
 * Boots the stock VM through @ruby/wasm-wasi and loads the bridge's Ruby code into it. Its memory is then
 * the image that every VM starts from. This VM sees no file, variable or stream of the machine.
 */
import fs from "node:fs";
import { createRequire } from "node:module";
import { type FileSystem, nodeHost } from "../../runtime/system/host.js";
import { systemError } from "../wasi/errno.js";
import { importsFor, Wasi } from "../wasi/index.js";
import { STOCK_MODULE, STOCK_SHA256, VARIABLE } from "../wasm/layout.js";
import { Memory } from "../wasm/memory.js";

const require = createRequire(import.meta.url);

export interface BootScript {
  name: string;
  source: string;
}

/** Where the packed standard library appears. At its own place, /usr, it would hide the user's files there. */
const LIBRARY_ROOT = "ruby.wasm";
const UNREACHABLE_NAME = "\x01";
const ARGUMENTS = ["ruby", "-EUTF-8", "--disable-gems", "-e_=0"];

export function readStockModule(): Buffer {
  const path = require.resolve(STOCK_MODULE);
  const bytes = fs.readFileSync(path);
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  if (createHash("sha256").update(bytes).digest("hex") !== STOCK_SHA256) {
    throw new Error(`${path} is not the build of Ruby that zoisite needs: install @ruby/3.3-wasm-wasi 2.10.1`);
  }
  return bytes;
}

/** Gives the `js` extension a name that no `require` can match. */
function hideJsExtension(memory: Memory): void {
  memory.bytes.write(UNREACHABLE_NAME, memory.bytes.indexOf("\0js.so\0") + 1);
}

/** Renames the mounts in the C library's table: the standard library moves, and the `js` gem goes. */
function moveMounts(memory: Memory, allocate: (size: number) => number): void {
  const name = allocate(LIBRARY_ROOT.length + 1);
  memory.renewViews();
  memory.setCString(name, LIBRARY_ROOT);
  for (let index = 0; index < memory.word(VARIABLE.preopenCount); index++) {
    const entry = memory.word(VARIABLE.preopens) + 8 * index;
    const prefix = memory.cString(memory.word(entry));
    if (prefix === "usr") memory.setWord(entry, name);
    if (prefix === "bundle") memory.setCString(memory.word(entry), UNREACHABLE_NAME);
  }
}

const rubyText = (text: string): string => `["${Buffer.from(text).toString("hex")}"].pack("H*").force_encoding("UTF-8")`;

export function boot(stock: Buffer, scripts: BootScript[]): Memory {
  const { RubyVM } = require("@ruby/wasm-wasi") as typeof import("@ruby/wasm-wasi");
  const missing = (): never => {
    throw systemError("ENOENT");
  };
  const files = new Proxy({} as FileSystem, { get: () => missing });
  const host = nodeHost({ stdin: null, stdout: () => {}, stderr: () => {}, files });
  const current = (): Memory => (memory.renewViews(), memory);

  const module = new WebAssembly.Module(stock as Uint8Array<ArrayBuffer>);
  const imports = importsFor(module, new Wasi(host, current));
  const vm = new RubyVM();
  vm.addToImports(imports);
  const instance = new WebAssembly.Instance(module, imports);
  const exports = instance.exports as { memory: WebAssembly.Memory; _initialize(): void; cabi_realloc(...args: number[]): number };
  const memory = new Memory(exports.memory);
  void vm.setInstance(instance); // given an instance, it has nothing to wait for

  hideJsExtension(memory);
  exports._initialize();
  vm.guest.rubyInit(ARGUMENTS.map((argument) => `${argument}\0`));
  moveMounts(memory, (size) => exports.cabi_realloc(0, 0, 1, size));
  vm.eval(`$LOAD_PATH.map! { |path| path.sub("/usr/", "/${LIBRARY_ROOT}/") }; nil`);
  for (const { name, source } of scripts) {
    vm.eval(`RubyVM::InstructionSequence.compile(${rubyText(source)}, ${rubyText(`<internal:zoisite/${name}>`)}).eval; nil`);
  }
  vm.eval("GC.start");
  return current();
}
