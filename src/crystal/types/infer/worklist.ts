/**
 * The order in which out-of-date units are typed again.
 *
 * A callee is usually made after its caller, so going from the newest unit to the oldest carries a result through a
 * whole chain of calls in one sweep. Sweeps alternate in direction, which does the same for calls that point back.
 */
export class Worklist<Item extends { readonly id: number }> {
  /** Ordered by id. */
  private items: Item[] = [];

  add(item: Item): void {
    const index = this.indexFor(item.id);
    if (this.items[index] !== item) this.items.splice(index, 0, item);
  }

  delete(item: Item): void {
    const index = this.indexFor(item.id);
    if (this.items[index] === item) this.items.splice(index, 1);
  }

  clear(): void {
    this.items = [];
  }

  /** Takes out the items whose id is at least `lowest`, those added meanwhile too, until none is left. */
  *sweep(lowest = 0): Generator<Item, void> {
    for (let step = -1; this.indexFor(lowest) < this.items.length; step = -step) {
      for (let index = step < 0 ? this.items.length - 1 : this.indexFor(lowest); this.items[index]?.id >= lowest;) {
        const [item] = this.items.splice(index, 1);
        yield item;
        index = step < 0 ? this.indexFor(item.id) - 1 : this.indexFor(item.id + 1);
      }
    }
  }

  /** The index of the first item whose id is at least this one. */
  private indexFor(id: number): number {
    let [low, high] = [0, this.items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.items[middle].id < id) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
