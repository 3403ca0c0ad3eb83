/** An unrepaired Ruby, run through @ruby/wasm-wasi. It sees no file, variable or stream of the machine. */
import type { RubyVM } from "@ruby/wasm-wasi";
import type { FileSystem } from "../../host/host.js";
import type { Layout } from "../builds/index.js";
import { systemError } from "../wasi/errno.js";
import { importsFor, Wasi } from "../wasi/index.js";
import { Memory } from "../wasm/memory.js";
import type { RubyAssets } from "../../host/ruby-assets.js";

const ARGUMENTS = ["ruby", "-EUTF-8", "--disable-gems", "-e_=0"];

export class StockVm {
  readonly exports: WebAssembly.Exports;
  private readonly bindings: RubyVM;
  private readonly views: Memory;

  /** @param layout missing while the build is being described; system calls do not need it */
  constructor(stock: Buffer, assets: RubyAssets, layout?: Layout) {
    const missing = (): never => {
      throw systemError("ENOENT");
    };
    const host = assets.blankHost(new Proxy({} as FileSystem, { get: () => missing }));
    const module = new WebAssembly.Module(stock as Uint8Array<ArrayBuffer>);
    const imports = importsFor(module, new Wasi(host, () => this.memory));
    this.bindings = assets.newBindings();
    this.bindings.addToImports(imports);
    const instance = new WebAssembly.Instance(module, imports);
    this.exports = instance.exports;
    this.views = new Memory(this.exports.memory as WebAssembly.Memory, layout as Layout);
    void this.bindings.setInstance(instance); // given an instance, it has nothing to wait for
  }

  /** The stock module grows its memory unannounced, so this is good only until Ruby next runs. */
  get memory(): Memory {
    this.views.renewViews();
    return this.views;
  }

  get bytes(): Buffer {
    return this.memory.bytes;
  }

  start(): void {
    (this.exports._initialize as () => void)();
    this.bindings.guest.rubyInit(ARGUMENTS.map((argument) => `${argument}\0`));
  }

  /** Gives the result's `to_s`. */
  eval(source: string): string {
    return this.bindings.eval(source).toString();
  }

  allocate(size: number): number {
    return (this.exports.cabi_realloc as (...args: number[]) => number)(0, 0, 1, size);
  }
}
