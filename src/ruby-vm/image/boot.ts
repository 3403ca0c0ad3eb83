/** Boots the stock VM and loads the bridge's Ruby code into it. Its memory is then the image that every VM starts from. */
import type { RubyBuild } from "../builds/index.js";
import type { Memory } from "../wasm/memory.js";
import { moduleToBoot } from "../wasm/repair-module.js";
import type { RubyAssets } from "../../host/ruby-assets.js";
import { StockVm } from "./stock-vm.js";

export interface BootScript {
  name: string;
  source: string;
}

/** How the names of the boot scripts start in a backtrace. */
export const OWN_FILE = "<zoisite";

/** Where the packed standard library appears. At its own place, /usr, it would hide the user's files there. */
const LIBRARY_ROOT = "ruby.wasm";
/** No path and no `require` can match this. */
const UNREACHABLE_NAME = "\x01";
const MOUNT_SIZE = 8;

/** Renames the mounts in the C library's table: the standard library moves, and the `js` gem goes. */
function moveMounts(vm: StockVm): void {
  const name = vm.allocate(LIBRARY_ROOT.length + 1);
  const { memory } = vm;
  const { count, table } = memory.layout.mounts;
  const mounts = Array.from({ length: memory.word(count) }, (_, index) => memory.word(table) + MOUNT_SIZE * index);
  const mountOf = (prefix: string): number => {
    const mount = mounts.find((entry) => memory.cString(memory.word(entry)) === prefix);
    if (mount === undefined) throw new Error(`this build of Ruby has no folder /${prefix} packed into it`);
    return mount;
  };
  memory.setWord(mountOf("usr"), memory.setCString(name, LIBRARY_ROOT));
  memory.setCString(memory.word(mountOf("bundle")), UNREACHABLE_NAME);
}

const rubyText = (text: string): string => `["${Buffer.from(text).toString("hex")}"].pack("H*").force_encoding("UTF-8")`;

export function boot(stock: Buffer, build: RubyBuild, scripts: BootScript[], assets: RubyAssets): Memory {
  const vm = new StockVm(moduleToBoot(stock, build), assets, build.layout);
  vm.bytes.write(UNREACHABLE_NAME, build.code.text["js.so"]);
  vm.start();
  moveMounts(vm);
  vm.eval(`$LOAD_PATH.map! { |path| path.sub("/usr/", "/${LIBRARY_ROOT}/") }; nil`);
  for (const { name, source } of scripts) {
    vm.eval(`RubyVM::InstructionSequence.compile(${rubyText(source)}, ${rubyText(`${OWN_FILE}/${name}>`)}).eval; nil`);
  }
  vm.eval("GC.start");
  return vm.memory;
}
