/** A module's linear memory, with views that are renewed whenever it grows. Addresses stay below 2 GiB, so they are never negative. */
import type { Layout } from "./build.js";

export const PAGE_SIZE = 1 << 16;
export const MAX_MEMORY = 2 ** 31 - PAGE_SIZE;

export class Memory {
  bytes!: Buffer;
  words!: Int32Array;
  view!: DataView;

  /** @param layout where this build of Ruby keeps things */
  constructor(
    private readonly memory: WebAssembly.Memory,
    readonly layout: Layout,
  ) {
    this.renewViews();
  }

  get size(): number {
    return this.bytes.length;
  }

  word(address: number): number {
    return this.words[address >> 2];
  }

  setWord(address: number, value: number): void {
    this.words[address >> 2] = value;
  }

  grow(pages: number): void {
    this.memory.grow(pages);
    this.renewViews();
  }

  /** Needed only if the module grew its memory itself, which the repaired one never does. */
  renewViews(): void {
    const { buffer } = this.memory;
    this.bytes = Buffer.from(buffer);
    this.words = new Int32Array(buffer);
    this.view = new DataView(buffer);
  }

  cString(address: number): string {
    return this.bytes.toString("utf8", address, this.bytes.indexOf(0, address));
  }

  setCString(address: number, text: string): number {
    this.bytes[address + this.bytes.write(text, address)] = 0;
    return address;
  }
}
