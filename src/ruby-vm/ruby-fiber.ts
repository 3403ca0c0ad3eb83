/** What the Machine keeps for each Ruby Fiber: the parts of its stack that are not in Ruby's memory. */
import type { Reply } from "./machine.js";
import { MAX_MEMORY, type Memory } from "./wasm/memory.js";

export interface UnwoundTask {
  task: Generator<void, Reply, void>;
  /** The innermost jump target outside the task. A jump to it leaves the task for good. */
  exit: number;
}

/** The watermark of a Fiber that has not looked at its stack yet. */
export const NO_WATERMARK = MAX_MEMORY;

export class RubyFiber {
  /** Its frames, while it is not running. The collector must see them. */
  frames: Int32Array | undefined;
  /** The tasks among its unwound frames, outermost last. */
  tasks: UnwoundTask[] = [];
  watermark = NO_WATERMARK;
  /** The size of all that `largeStacks` holds. */
  largeBytes = 0;

  /** Stacks saved by setjmp that were too large for their jump buffers, outermost first. */
  private readonly largeStacks: { buffer: number; frames: Int32Array }[] = [];

  constructor(
    private readonly memory: Memory,
    readonly context: number,
    public entry: () => unknown,
  ) {}

  /** The buffers of its live jump targets, innermost first. */
  jumpBuffers(): number[] {
    const { memory } = this;
    const { layout } = memory;
    const buffers = [];
    for (let tag = memory.word(this.context + layout.context.tag); tag !== 0; tag = memory.word(tag + layout.tag.previous)) {
      buffers.push(memory.word(tag + layout.tag.jumpBuffer));
    }
    return buffers;
  }

  /** Gives back the stacks of jump targets that are gone. Targets nest, so those are the last ones. */
  dropDeadStacks(): void {
    const live = this.jumpBuffers();
    for (let last; (last = this.largeStacks.at(-1)) && !live.includes(last.buffer); this.largeStacks.pop()) {
      this.largeBytes -= last.frames.byteLength;
    }
  }

  saveLargeStack(buffer: number, frames: Int32Array): void {
    this.largeStacks.push({ buffer, frames });
    this.largeBytes += frames.byteLength;
  }

  largeStack(buffer: number): Int32Array | undefined {
    return this.largeStacks.findLast((saved) => saved.buffer === buffer)?.frames;
  }
}
