/**
 * Keeps objects alive for a peer that knows them only by number.
 *
 * One object has one id however often it is sent, and every sending counts, so a release that crosses a
 * resend on the wire leaves the object alive. Ids are never reused: a stale handle must fail rather than
 * reach a newer object.
 */
import { StaleHandleError } from "./errors.js";

interface Entry<T> {
  readonly id: number;
  readonly object: T;
  count: number;
}

export class HandleTable<T> {
  private readonly byId = new Map<number, Entry<T>>();
  private readonly byObject = new Map<T, Entry<T>>();
  nextId = 1;

  get size(): number {
    return this.byId.size;
  }

  /** Counts one sending of the object, and gives its id. */
  retain(object: T): number {
    let entry = this.byObject.get(object);
    if (!entry) {
      entry = { id: this.nextId++, object, count: 0 };
      this.byObject.set(object, entry);
      this.byId.set(entry.id, entry);
    }
    entry.count++;
    return entry.id;
  }

  entries(): Iterable<Readonly<Entry<T>>> {
    return this.byId.values();
  }

  /** Takes over an entry of another table. */
  put(id: number, object: T, count: number): void {
    const entry = { id, object, count };
    this.byObject.set(object, entry);
    this.byId.set(id, entry);
  }

  get(id: number): T {
    const entry = this.byId.get(id);
    if (!entry) throw new StaleHandleError(`handle ${id} was released, or never existed`);
    return entry.object;
  }

  /** Takes back `count` sendings, and gives the object if those were the last. An unknown id is ignored. */
  release(id: number, count = 1): T | undefined {
    const entry = this.byId.get(id);
    if (!entry || (entry.count -= count) > 0) return undefined;
    this.byId.delete(id);
    this.byObject.delete(entry.object);
    return entry.object;
  }

  /** Forgets everything, and gives what was still held. */
  clear(): T[] {
    const held = [...this.byObject.keys()];
    this.byId.clear();
    this.byObject.clear();
    return held;
  }
}
