/** Pending timers, earliest first, and in order of creation among equals. */

/** A platform's timer fires at once if it is set for longer. */
export const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export class Timer {
  /** Its place in the heap; -1 once it has fired or been cancelled. */
  index = -1;

  /** `at` is on the clock of `performance.now()`. */
  constructor(
    readonly at: number,
    readonly order: number,
    readonly fire: () => void,
  ) {}
}

const precedes = (a: Timer, b: Timer): boolean => a.at < b.at || (a.at === b.at && a.order < b.order);

export class TimerHeap {
  private readonly heap: Timer[] = [];

  get first(): Timer | undefined {
    return this.heap.length > 0 ? this.heap[0] : undefined;
  }

  add(timer: Timer): void {
    this.settle(timer, this.heap.length);
  }

  remove(timer: Timer): void {
    const { index } = timer;
    if (index < 0) return;
    timer.index = -1;
    const last = this.heap.pop()!;
    if (last !== timer) this.settle(last, index);
  }

  /** Moves a timer from the hole at `index` up or down to where it belongs. */
  private settle(timer: Timer, index: number): void {
    const { heap } = this;
    for (let parent = (index - 1) >> 1; index > 0 && precedes(timer, heap[parent]); parent = (index - 1) >> 1) {
      (heap[index] = heap[parent]).index = index;
      index = parent;
    }
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], timer)) break;
      (heap[index] = heap[child]).index = index;
      index = child;
    }
    (heap[index] = timer).index = index;
  }
}
