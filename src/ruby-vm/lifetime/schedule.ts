/** Decides when a collection across the two heaps is worth its pause. */
import { javaScriptHeapSize } from "../../host/system.js";
import type { Heap } from "../heap.js";
import type { Proxies } from "../values/proxies.js";

const FEWEST_HANDLES = 30_000;
const LEAST_GROWTH = 48 * 2 ** 20;
const BYTES_PER_MEASURE = 4 * 2 ** 20;
/** How many new proxies there are between looks at the size of JavaScript's heap. */
const PROXIES_PER_LOOK = 64;
/** Fewer survivors than this are not worth collecting other VMs for. */
const FEWEST_SURVIVORS = 64;

export class Schedule {
  /** Set to have the next crossing collect. */
  requested = false;
  /** Whether so many more handles survive this VM's own collections that they may be in cycles through others. */
  needsGroup = false;

  private handleLimit = FEWEST_HANDLES;
  private survivorLimit = FEWEST_SURVIVORS;
  private handlesSeen = 0;
  private extraWeight = 0;
  private memoryLimit: number;
  private heapLimit = 0;
  private nextMeasure = 0;
  private nextLook = PROXIES_PER_LOOK;

  constructor(
    private readonly heap: Heap,
    private readonly handles: { readonly size: number },
    private readonly proxies: Proxies,
  ) {
    this.memoryLimit = this.nextMemoryLimit(heap.size);
  }

  /** A few large objects matter as much as many small ones, so the growth of either heap counts too. */
  get due(): boolean {
    const handles = this.handles.size;
    if (handles !== this.handlesSeen) {
      this.handlesSeen = handles;
      this.requested ||= handles + this.extraWeight > this.handleLimit || this.rubyHeapHasGrown();
    }
    return this.requested || (this.proxies.made >= this.nextLook && this.javaScriptHeapHasGrown());
  }

  /** Counts a new handle, which is known to keep much alive, as that many more. */
  weigh(handles: number): void {
    this.extraWeight += handles;
  }

  /** @param walked how many objects the collection that has just ended had to visit */
  restart(walked: number): void {
    const { size } = this.handles;
    this.requested = false;
    this.needsGroup = size > this.survivorLimit;
    this.handlesSeen = size;
    this.extraWeight = 0;
    this.handleLimit = Math.max(FEWEST_HANDLES, 2 * size, walked / 4);
    this.memoryLimit = this.nextMemoryLimit(this.heap.inUse());
    this.heapLimit = 0;
  }

  /** The group has been collected. Ruby's own collector has yet to free what that has let go of. */
  restartGroup(): void {
    this.needsGroup = false;
    this.survivorLimit = Math.max(FEWEST_SURVIVORS, 2 * this.handles.size);
    this.requested = true;
  }

  private nextMemoryLimit(inUse: number): number {
    return inUse + Math.min(Math.max(LEAST_GROWTH, inUse / 4), (this.heap.ceiling - inUse) / 2);
  }

  private rubyHeapHasGrown(): boolean {
    const { heap } = this;
    const activity = heap.allocated() + heap.size;
    if (activity < this.nextMeasure || heap.size <= this.memoryLimit) return false;
    this.nextMeasure = activity + BYTES_PER_MEASURE;
    return heap.inUse() > this.memoryLimit;
  }

  private javaScriptHeapHasGrown(): boolean {
    this.nextLook = this.proxies.made + PROXIES_PER_LOOK;
    const size = javaScriptHeapSize();
    this.heapLimit ||= 1.5 * size + 2 * LEAST_GROWTH;
    return (this.requested = size > this.heapLimit);
  }
}
