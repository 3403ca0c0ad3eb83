/** A running copy of a build, in which to look at objects. That shows what C's macros say, which the debug module does not. */
import type { RubyAssets } from "../../host/ruby-assets.js";
import { StockVm } from "../image/stock-vm.js";
import { append, EXPORT_KIND, exportOf, SECTION, writeModule } from "../wasm/binary.js";
import type { DebugBuild } from "../wasm/derive/debug-build.js";
import type { Samples } from "../wasm/derive/samples.js";

const DATA_OF = "rb_check_typeddata";

export class VmSamples implements Samples {
  private readonly vm: StockVm;

  constructor(build: DebugBuild, assets: RubyAssets) {
    const exported = [exportOf(DATA_OF, EXPORT_KIND.function, build.function(DATA_OF))];
    const module = writeModule(build.stock.sections.map(([id, bytes]) => [id, id === SECTION.export ? append(bytes, exported) : bytes]));
    this.vm = new StockVm(module, assets);
    this.vm.start();
    this.vm.eval("GC.disable");
  }

  findText(text: string, end: number): number[] {
    const bytes = this.vm.bytes.subarray(0, end);
    const found = [];
    for (let at = 0; (at = bytes.indexOf(`${text}\0`, at + 1)) >= 0;) found.push(at);
    return found;
  }

  integer(source: string): number {
    return Number(this.vm.eval(source));
  }

  address(source: string): number {
    return this.integer(`Kernel.instance_method(:to_s).bind_call((${source}))[/0x\\h+/]`);
  }

  flags(source: string): number {
    return this.word(this.address(source));
  }

  data(source: string, dataType: number): number {
    return (this.vm.exports[DATA_OF] as (object: number, type: number) => number)(this.address(source), dataType);
  }

  word(address: number): number {
    return this.vm.bytes.readInt32LE(address);
  }

  byte(address: number): number {
    return this.vm.bytes[address];
  }
}
