/** The part of linear memory that `malloc` has been given, and the limit on it. */
import { MemoryLimitError } from "../exchange/index.js";
import { MAX_MEMORY, type Memory, PAGE_SIZE } from "./wasm/memory.js";

const REFUSED = -1;
const TYPICAL_OBJECT_SIZE = 64;

export class Heap {
  /** Where it ends. */
  size: number;
  /** Whether Ruby was ever refused memory because of the limit. */
  starved = false;
  readonly ceiling: number;

  private readonly objectSpace: number;
  private readonly counter: number;
  private readonly pools: number[];
  private frozen = false;
  private total = 0;
  private lastCount = 0;
  private lastObjects = 0;

  constructor(
    private readonly memory: Memory,
    private readonly allocator: { malloc(size: number): number; free(block: number): void },
    readonly limitMb = Infinity,
  ) {
    this.size = memory.size;
    const { variable, vm, objectSpace, pool } = memory.layout;
    this.objectSpace = memory.word(memory.word(variable.currentVm) + vm.objectSpace);
    this.counter = this.objectSpace + objectSpace.allocatedSinceCollection;
    this.pools = Array.from({ length: objectSpace.poolCount }, (_, index) => this.objectSpace + objectSpace.pools + index * pool.size);
    this.ceiling = Math.min(memory.size + limitMb * 2 ** 20, MAX_MEMORY);
  }

  /** About how many bytes are allocated. The allocator does not tell, so this takes all that it has free for a moment. */
  inUse(): number {
    const blocks: number[] = [];
    this.frozen = true;
    for (let block; (block = this.allocator.malloc(PAGE_SIZE)) !== 0;) blocks.push(block);
    this.frozen = false;
    for (const block of blocks) this.allocator.free(block);
    return this.size - blocks.length * PAGE_SIZE - this.emptySlotBytes();
  }

  /** A rough running total of what Ruby has allocated, if it is read often. Ruby's own counter restarts at each collection. */
  allocated(): number {
    const { memory } = this;
    const count = memory.word(this.counter);
    const objects = memory.word(this.pools[0] + memory.layout.pool.made);
    this.total += (count >= this.lastCount ? count - this.lastCount : count) + ((objects - this.lastObjects) >>> 0) * TYPICAL_OBJECT_SIZE;
    this.lastCount = count;
    this.lastObjects = objects;
    return this.total;
  }

  /** C's `sbrk`. A refusal makes Ruby collect and try again before it gives up. */
  grow(bytes: number): number {
    const { memory, size } = this;
    const wanted = size + (bytes >>> 0);
    if (this.frozen && bytes !== 0) return REFUSED;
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
    const { memory, counter } = this;
    memory.setWord(counter, Math.min(memory.word(counter) + bytes, MAX_MEMORY));
  }

  /** Holds memory that is kept for Ruby outside its heap to the same limit. */
  checkRoomFor(bytes: number): void {
    if (bytes > this.limitMb * 2 ** 20) throw this.limitError();
  }

  /** Ruby is about to raise NoMemoryError, which a guest under a limit must not get to rescue. */
  outOfMemory(): void {
    if (this.limitMb !== Infinity) throw this.limitError();
  }

  limitError(): MemoryLimitError {
    return new MemoryLimitError(`Ruby needed more than its memory limit of ${this.limitMb} MB`);
  }

  private emptySlotBytes(): number {
    const { memory } = this;
    const { emptyPageCount, pageSize } = memory.layout.objectSpace;
    const { made, freed, slotCounts, slotSize } = memory.layout.pool;
    let bytes = emptyPageCount === null ? 0 : memory.word(this.objectSpace + emptyPageCount) * pageSize;
    for (const pool of this.pools) {
      const live = (memory.word(pool + made) - memory.word(pool + freed)) | 0;
      bytes += slotCounts.reduce((slots, count) => slots + memory.word(pool + count), -live) * (memory.word(pool + slotSize) & 0xffff);
    }
    return bytes;
  }
}
