/** The part of linear memory that `malloc` has been given, and the limit on it. */
import { MemoryLimitError } from "../exchange/index.js";
import { OBJECT_SPACE, VARIABLE, VM } from "./wasm/layout.js";
import { MAX_MEMORY, type Memory, PAGE_SIZE } from "./wasm/memory.js";

const REFUSED = -1;

export class Heap {
  /** Where it ends. */
  size: number;
  /** Whether Ruby was ever refused memory because of the limit. */
  starved = false;
  private readonly ceiling: number;

  constructor(
    private readonly memory: Memory,
    private readonly limitMb = Infinity,
  ) {
    this.size = memory.size;
    this.ceiling = Math.min(memory.size + limitMb * 2 ** 20, MAX_MEMORY);
  }

  /** The size after growing by `bytes`, or by half of what is left if that is less. */
  sizeAfter(bytes: number): number {
    return this.size + Math.min(bytes, (this.ceiling - this.size) / 2);
  }

  /** C's `sbrk`. A refusal makes Ruby collect and try again before it gives up. */
  grow(bytes: number): number {
    const { memory, size } = this;
    const wanted = size + (bytes >>> 0);
    if (wanted > this.ceiling) {
      this.starved = this.limitMb !== Infinity;
      return REFUSED;
    }
    try {
      // V8 may collect its own heap at each growth, while pages that are never touched cost nothing.
      if (wanted > memory.size) memory.grow(Math.ceil((Math.min(wanted * 1.25, this.ceiling) - memory.size) / PAGE_SIZE));
    } catch {
      return REFUSED;
    }
    this.size = wanted;
    return size;
  }

  /** Brings Ruby's next collection nearer, for memory that it does not count by itself. */
  reportAllocation(bytes: number): void {
    const { memory } = this;
    const counter = memory.word(memory.word(VARIABLE.currentVm) + VM.objectSpace) + OBJECT_SPACE.allocatedSinceCollection;
    memory.setWord(counter, Math.min(memory.word(counter) + bytes, MAX_MEMORY));
  }

  /** Ruby is about to raise NoMemoryError, which a guest under a limit must not get to rescue. */
  outOfMemory(): void {
    if (this.limitMb !== Infinity) throw this.limitError();
  }

  limitError(): MemoryLimitError {
    return new MemoryLimitError(`Ruby needed more than its memory limit of ${this.limitMb} MB`);
  }
}
