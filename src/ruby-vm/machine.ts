/**
 * Runs one instance of Ruby as a coroutine of JavaScript.
 *
 * WebAssembly cannot see or switch its own stack, so this build of Ruby uses Asyncify: for a setjmp, a
 * longjmp, a collection or a Fiber switch it unwinds every frame into a buffer, and a loop at the root
 * rewinds the same or another buffer. That loop is here, in place of the stock one, which lets it keep
 * stacks of any size and adds one more reason to unwind: leaving, so that JavaScript can go on with no
 * Ruby frame beneath it, and come back later.
 */
import type { Layout } from "./builds/index.js";
import { RubyFiber, NO_WATERMARK, type UnwoundTask } from "./ruby-fiber.js";
import { Heap } from "./heap.js";
import type { RubyImage } from "./image/index.js";
import { hasStackRoom } from "./stack-room.js";
import { importsFor, type Wasi } from "./wasi/index.js";
import { tableFunction } from "./wasm/binary.js";
import { ASYNCIFY, type C_API, LOW_MEMORY, type NEWER_C_API, STACK_TOP, type VALUE } from "./wasm/constants.js";
import type { Memory } from "./wasm/memory.js";
import { HOOK, HOOK_COUNT, STACK_STEP } from "./wasm/repairs.js";

export type { VALUE };

/**
 * A C function written in JavaScript that calls back into C. When such a call returns unwinding, the task
 * yields; once resumed it repeats the call, which rewinds. It may end by handing over to another task.
 */
export type Task<T = VALUE> = Generator<void, T, void>;
export type Reply = VALUE | Generator<void, Reply, void>;

type CFunctions = Record<Exclude<(typeof C_API | typeof NEWER_C_API)[number], "rb_ll2inum">, (...args: number[]) => number>;

interface Exports extends CFunctions {
  rb_ll2inum(value: bigint): VALUE;
  asyncify_start_unwind(): void;
  asyncify_stop_unwind(): void;
  asyncify_start_rewind(): void;
  asyncify_stop_rewind(): void;
  table: WebAssembly.Table;
  stackPointer: WebAssembly.Global;
}

const { unwinding: UNWINDING, rewinding: REWINDING } = ASYNCIFY;
const STATE = LOW_MEMORY.asyncifyState >> 2;
const UNWIND_TOP = LOW_MEMORY.unwindBuffer >> 2;
const UNWIND_START = LOW_MEMORY.unwindStart >> 2;
const FIBER_STACK_SIZE = 512 * 1024;
/** Each level of a recursion may save the whole stack for an `ensure`, which takes quadratic space. */
const MOST_SAVED_BYTES = 128 * 2 ** 20;
/** C stack left for raising SystemStackError. */
const STACK_RESERVE = 48 * 1024;
/** Turns of a loop between two looks at the clock: well under a millisecond of most work. */
const FUEL = 20_000;

export class Machine {
  readonly c: Exports;
  readonly memory: Memory;
  readonly layout: Layout;
  readonly heap: Heap;
  /** Whether there are WebAssembly frames on the stack that a new entry would sit on top of. */
  running = false;
  /** How many entries sit on top of such frames. */
  nesting = 0;
  /** How often Ruby's collector has looked for roots. An object that was alive stays where it is until this changes. */
  collections = 0;
  /** Once set, it is thrown through Ruby's frames in place of a return into them. */
  halted: Error | undefined = undefined;
  /** Called often while Ruby runs, from anywhere in its C code. It may throw, which loses the VM. */
  onTick: (() => void) | undefined = undefined;

  private readonly fibers = new Map<number, RubyFiber>();
  private fiber: RubyFiber;
  private leaving = false;
  private nextSlot: number;

  constructor(image: RubyImage, wasi: Wasi, memoryLimitMb: number | undefined, onSlowStart: () => void) {
    const { exports, memory } = image.instantiate((module) => importsFor(module, wasi), onSlowStart);
    this.c = { ...exports } as unknown as Exports;
    const { code, layout } = image.build;
    this.memory = memory;
    this.layout = layout;
    this.nextSlot = code.tableSize + HOOK_COUNT;
    this.heap = new Heap(memory, this.c, memoryLimitMb);
    this.fiber = new RubyFiber(memory, this.context, () => {});
    this.fibers.set(this.context - layout.fiber.context, this.fiber);
    memory.setWord(this.context + layout.context.stackStart, STACK_TOP);
    memory.setWord(this.context + layout.context.stackSize, STACK_TOP - LOW_MEMORY.unwindEnd);

    const hook = (slot: number, ...definition: Parameters<typeof tableFunction>): void =>
      this.c.table.set(code.tableSize + slot, tableFunction(...definition));
    hook(HOOK.markFiber, 1, 0, (fiber) => this.markFiber(fiber));
    hook(HOOK.freeFiber, 1, 0, (fiber) => this.freeFiber(fiber));
    hook(HOOK.stackIsFull, 0, 1, () => Number(this.stackIsFull()));
    hook(HOOK.growHeap, 1, 1, (bytes) => this.heap.grow(bytes));
    hook(HOOK.outOfMemory, 0, 0, () => this.heap.outOfMemory());
    hook(HOOK.outOfFuel, 0, 0, () => {
      this.refuel();
      this.onTick?.();
    });
  }

  refuel(): void {
    this.memory.setWord(LOW_MEMORY.fuel, FUEL);
  }

  /** The execution context of the running Fiber. */
  get context(): number {
    return this.memory.word(this.layout.variable.currentContext);
  }

  get unwinding(): boolean {
    return this.memory.words[STATE] === UNWINDING;
  }

  get rewinding(): boolean {
    return this.memory.words[STATE] === REWINDING;
  }

  /** A C function pointer to a callback that never makes Ruby allocate. */
  callback(parameters: number, results: 0 | 1, body: (...args: number[]) => number | void): number {
    this.c.table.set(this.nextSlot, tableFunction(parameters, results, body));
    return this.nextSlot++;
  }

  /** A C function pointer to a function of one or three words that gives a VALUE. */
  cFunction(parameters: 1 | 3, body: (first: number, second: number, third: number) => Reply): number {
    const { memory } = this;
    const entry = (first: number, second: number, third: number): VALUE => {
      const reply = memory.words[STATE] === REWINDING ? this.rewindTask() : body(first, second, third);
      const result = typeof reply === "number" ? reply : this.runTask({ task: reply, exit: this.innermostJumpBuffer() });
      if (this.halted) throw this.halted;
      return result;
    };
    this.c.table.set(this.nextSlot, tableFunction(parameters, 1, entry));
    return this.nextSlot++;
  }

  /** Makes one C call that may unwind. */
  *call(cCall: () => VALUE): Task {
    let result = cCall();
    while (this.unwinding) {
      yield;
      result = cCall();
    }
    return result;
  }

  /** Unwinds out of `start` or `resume`, and goes on at the next `resume`. */
  *leave(): Task<void> {
    this.leaving = true;
    this.c.asyncify_start_unwind();
    yield;
    this.c.asyncify_stop_rewind();
  }

  /** Makes a C call from the root, and runs until it returns or Ruby leaves. */
  start(entry: () => unknown): void {
    this.fiber.entry = entry;
    this.runRoot();
  }

  resume(): void {
    this.rewindFiber();
    this.runRoot();
  }

  /** Lets `body` start Ruby on top of live frames. The collector cannot see those, so it is off meanwhile. */
  nested<T>(body: () => T): T {
    const { fiber } = this;
    const { entry, tasks } = fiber;
    const wasOff = this.c.rb_gc_disable_no_rest();
    fiber.tasks = [];
    this.running = false;
    this.nesting++;
    try {
      return body();
    } finally {
      this.nesting--;
      this.running = true;
      Object.assign(fiber, { entry, tasks });
      if (!wasOff) this.c.rb_gc_enable();
    }
  }

  private runRoot(): void {
    const { c, memory, layout } = this;
    this.running = true;
    for (this.fiber.entry(); this.unwinding; this.fiber.entry()) {
      c.asyncify_stop_unwind();
      if (this.leaving) {
        this.leaving = false;
        this.fiber.frames = this.unwoundFrames();
        break;
      }
      const jumpBuffer = memory.word(layout.variable.activeJumpBuffer);
      if (jumpBuffer !== 0) this.serveJump(jumpBuffer);
      else if (memory.word(layout.variable.scanBuffer) !== 0) this.serveScan(memory.word(layout.variable.scanBuffer));
      else this.switchFiber();
    }
    this.running = false;
  }

  private unwoundFrames(): Int32Array {
    const { words } = this.memory;
    return words.slice(UNWIND_START, words[UNWIND_TOP] >> 2);
  }

  private rewind(frames: Int32Array): void {
    const { words } = this.memory;
    words.set(frames, UNWIND_START);
    words[UNWIND_TOP] = LOW_MEMORY.unwindStart + frames.byteLength;
    this.c.asyncify_start_rewind();
  }

  private rewindFiber(): void {
    const { frames } = this.fiber;
    if (!frames) throw new Error("a Fiber was resumed that had not been suspended");
    this.fiber.frames = undefined;
    this.rewind(frames);
  }

  /** Saves the stack for a setjmp, or brings it back for a longjmp. */
  private serveJump(buffer: number): void {
    const { memory, layout } = this;
    const { words } = memory;
    const home = (buffer + layout.jumpBuffer.data) >> 2;
    if (memory.word(buffer + layout.jumpBuffer.state) !== layout.jumpBuffer.jumping) {
      const size = words[UNWIND_TOP] - LOW_MEMORY.unwindStart;
      memory.setWord(buffer + layout.jumpBuffer.usedSize, size);
      if (this.fiber.largeBytes > 0) this.fiber.dropDeadStacks();
      if (size <= layout.jumpBuffer.capacity) words.copyWithin(home, UNWIND_START, UNWIND_START + (size >> 2));
      else this.saveLargeStack(buffer);
      return this.c.asyncify_start_rewind();
    }
    const size = memory.word(buffer + layout.jumpBuffer.usedSize);
    const frames = size <= layout.jumpBuffer.capacity ? words.subarray(home, home + (size >> 2)) : this.fiber.largeStack(buffer);
    if (!frames) throw new Error("a jump had no place to land");
    this.rewind(frames);
  }

  private saveLargeStack(buffer: number): void {
    this.fiber.saveLargeStack(buffer, this.unwoundFrames());
    let total = 0;
    for (const fiber of this.fibers.values()) total += fiber.largeBytes;
    this.heap.checkRoomFor(total);
  }

  /** Shows the collector the frames where they lie. */
  private serveScan(buffer: number): void {
    this.collections++;
    this.memory.setWord(buffer, LOW_MEMORY.unwindStart);
    this.memory.setWord(buffer + 4, this.memory.words[UNWIND_TOP]);
    this.c.asyncify_start_rewind();
  }

  private switchFiber(): void {
    const { memory, layout } = this;
    const coroutine = memory.word(layout.variable.nextFiberContext);
    memory.setWord(layout.variable.nextFiberContext, 0);
    this.fiber.frames = this.unwoundFrames();
    this.fiber.watermark = memory.word(LOW_MEMORY.watermark);
    const known = this.fibers.get(coroutine - layout.fiber.coroutine);
    this.fiber = known ?? this.newFiber(coroutine);
    memory.setWord(LOW_MEMORY.watermark, this.fiber.watermark);
    if (!known) return;
    memory.bytes[coroutine + layout.coroutine.rewinding] = 1;
    this.rewindFiber();
  }

  private newFiber(coroutine: number): RubyFiber {
    const { memory, layout } = this;
    const entry = this.c.table.get(memory.word(coroutine + layout.coroutine.entry)) as (first: number, second: number) => void;
    const [first, second] = [memory.word(coroutine + layout.coroutine.first), memory.word(coroutine + layout.coroutine.second)];
    const fiber = new RubyFiber(memory, coroutine - layout.fiber.coroutine + layout.fiber.context, () => entry(first, second));
    this.fibers.set(coroutine - layout.fiber.coroutine, fiber);
    this.heap.reportAllocation(FIBER_STACK_SIZE);
    return fiber;
  }

  private markFiber(address: number): void {
    for (const word of this.fibers.get(address)?.frames ?? []) this.c.rb_gc_mark_maybe(word);
  }

  /** Ruby never unwinds a Fiber that is collected half way, and would leak a jump buffer for each of its levels. */
  private freeFiber(address: number): void {
    const fiber = this.fibers.get(address);
    if (!fiber) return;
    this.fibers.delete(address);
    for (const buffer of fiber.jumpBuffers()) this.c.ruby_xfree(buffer);
    for (const { task } of fiber.tasks) task.return(0);
  }

  private innermostJumpBuffer(): number {
    return this.memory.word(this.memory.word(this.context + this.layout.context.tag) + this.layout.tag.jumpBuffer);
  }

  private rewindTask(): VALUE {
    const unwound = this.fiber.tasks.pop();
    if (!unwound) throw new Error("a stack was rewound twice");
    return this.runTask(unwound);
  }

  private runTask(current: UnwoundTask): VALUE {
    while (!this.unwinding) {
      const step = current.task.next();
      if (!step.done) break;
      if (typeof step.value === "number") return step.value;
      current.task = step.value;
    }
    const { memory, layout } = this;
    const jump = memory.word(layout.variable.activeJumpBuffer);
    if (jump === current.exit && memory.word(jump + layout.jumpBuffer.state) === layout.jumpBuffer.jumping) current.task.return(0);
    else this.fiber.tasks.push(current);
    return 0;
  }

  private stackIsFull(): boolean {
    const { memory, context, layout } = this;
    const stackPointer = this.c.stackPointer.value as number;
    const floor = memory.word(context + layout.context.stackStart) - memory.word(context + layout.context.stackSize) + STACK_RESERVE;
    // A Fiber starts at the root, where there is as much room as Ruby was entered with.
    const isNew = memory.word(LOW_MEMORY.watermark) === NO_WATERMARK;
    if (this.fiber.largeBytes > MOST_SAVED_BYTES) this.fiber.dropDeadStacks();
    if (stackPointer < floor || this.fiber.largeBytes > MOST_SAVED_BYTES || !(isNew || hasStackRoom())) return true;
    memory.setWord(LOW_MEMORY.watermark, stackPointer - STACK_STEP);
    return false;
  }
}
