/**
 * Finds what neither heap needs any more, cycles through both included.
 *
 * Between collections each side roots whatever the other has been given. A collection then hands the
 * whole question to JavaScript's collector. It walks Ruby's heap from Ruby's own roots, leaving out the
 * handles; proxies found there stay rooted. The rest of Ruby's heap, which only handles reach, is mirrored
 * as JavaScript arrays hung on those handles. With every handle and every other proxy's Reference held
 * weakly, one forced collection shows which are alive, and the others are dropped from the tables.
 */
import { type Estate, type Reference } from "../../exchange/index.js";
import { collectJavaScriptHeap } from "../../host/system.js";
import type { Machine, Task, VALUE } from "../machine.js";
import type { RubyObject } from "../requests.js";
import type { Proxies } from "../values/proxies.js";
import type { Writer } from "../values/writer.js";
import { LOW_MEMORY } from "../wasm/constants.js";
import { Schedule } from "./schedule.js";

const ROOT_TYPE = LOW_MEMORY.dataTypes + 128;
/** No two Ruby objects are closer than this power of two. */
const OBJECT_SHIFT = 4;

type Mirror = unknown[];

/** A mark for each object that Ruby's own roots reach. None is needed unless both tables have entries. */
export type Rooted = Uint8Array | undefined;

interface WeakProxy {
  slot: number;
  reference: WeakRef<Reference>;
  heir: (() => Reference) | undefined;
}

export class Collector {
  readonly schedule: Schedule;

  /** How many objects of either heap the last collection had to walk. */
  private walked = 0;
  private tracing = false;
  private found: VALUE[] = [];
  private readonly visitRoot: number;
  private readonly visitChild: number;

  constructor(
    private readonly machine: Machine,
    private readonly objects: Map<VALUE, RubyObject>,
    private readonly proxies: Proxies,
    private readonly writer: Writer,
  ) {
    const { memory } = machine;
    this.schedule = new Schedule(machine.heap, objects, proxies);
    this.visitRoot = machine.callback(3, 0, (_category, object) => void this.found.push(object));
    this.visitChild = machine.callback(2, 0, (object) => void this.found.push(object));
    memory.setWord(ROOT_TYPE, memory.setCString(ROOT_TYPE + memory.layout.dataType.size, "roots"));
    memory.setWord(
      ROOT_TYPE + memory.layout.dataType.mark,
      machine.callback(1, 0, () => this.markRoots()),
    );
  }

  /** Makes the object through which Ruby's collector sees the handles. Ruby's collector must be off. */
  install(): void {
    const { c } = this.machine;
    c.rb_gc_register_mark_object(c.rb_data_typed_object_wrap(0, 1, ROOT_TYPE));
  }

  *collect(): Task<void> {
    const { machine, objects } = this;
    const rooted = yield* this.trace();
    const before = objects.size;
    if (before > 0) {
      const restore = this.weaken(rooted);
      collectJavaScriptHeap();
      restore();
    }
    if (objects.size < before) yield* machine.call(machine.c.rb_gc);
    this.schedule.restart(this.walked);
  }

  *trace(): Task<Rooted> {
    const { machine, objects, proxies } = this;
    this.walked = 0;
    if (proxies.count > 0) yield* machine.call(machine.c.rb_gc); // the walk must meet no dead object
    if (proxies.count === 0 || objects.size === 0) return undefined;
    this.tracing = true;
    yield* machine.call(() => machine.c.rb_objspace_reachable_objects_from_root(this.visitRoot, 0));
    this.tracing = false;
    const rooted = new Uint8Array(machine.heap.size >> OBJECT_SHIFT);
    this.walked = this.markFound(rooted);
    return rooted;
  }

  /** Holds the tables weakly until the function that it gives is called. Ruby must not run meanwhile. */
  weaken(rooted: Rooted): () => void {
    const { objects } = this;
    if (rooted) this.mirrorUnrooted(rooted);
    const weakProxies = rooted ? this.weakenProxies(rooted) : [];
    const weakHandles = Array.from(objects.values(), (handle) => new WeakRef(handle));
    objects.clear();
    return () => this.restore(weakHandles, weakProxies);
  }

  private markRoots(): void {
    const { c } = this.machine;
    for (const pins of this.writer.pinned) for (const part of pins) if ((part & 3) === 0) c.rb_gc_mark(part);
    if (!this.tracing) for (const address of this.objects.keys()) c.rb_gc_mark(address);
  }

  /** Marks everything reachable from the objects found so far, and counts it. */
  private markFound(marks: Uint8Array): number {
    const { found } = this;
    let count = 0;
    this.tracing = true;
    for (let object = found.pop(); object !== undefined; object = found.pop()) {
      if (marks[object >> OBJECT_SHIFT]) continue;
      marks[object >> OBJECT_SHIFT] = 1;
      count++;
      this.machine.c.rb_objspace_reachable_objects_from(object, this.visitChild, 0);
    }
    this.tracing = false;
    return count;
  }

  private mirrorUnrooted(rooted: Uint8Array): void {
    const { proxies, found } = this;
    const mirrors = new Map<VALUE, Mirror>();
    const mirrorOf = (object: VALUE): Mirror => {
      let mirror = mirrors.get(object);
      if (!mirror) mirrors.set(object, (mirror = []));
      return mirror;
    };
    for (const [address, handle] of this.objects) if (!rooted[address >> OBJECT_SHIFT]) handle.reaches = mirrorOf(address);
    // A Map's iterator also visits what is added meanwhile.
    for (const [object, mirror] of mirrors) {
      if (proxies.isProxy(object)) mirror.push(proxies.referenceOf(object));
      this.machine.c.rb_objspace_reachable_objects_from(object, this.visitChild, 0);
      for (let child = found.pop(); child !== undefined; child = found.pop()) {
        if (!rooted[child >> OBJECT_SHIFT]) mirror.push(mirrorOf(child));
      }
    }
    // V8's background compiler may be holding `mirrorOf`, and through it every mirror, during the collection.
    mirrors.clear();
  }

  /** A Reference that wants to hear of its proxy's end is weakened only if it leaves an heir. */
  private weakenProxies(rooted: Uint8Array): WeakProxy[] {
    const { proxies } = this;
    const weak: WeakProxy[] = [];
    const estate: Estate = new Map();
    for (const [reference, slot] of proxies.slots) {
      if (rooted[proxies.addressAt(slot) >> OBJECT_SHIFT]) continue;
      const heir = reference.will?.(estate);
      if (reference.proxyDropped && !heir) continue;
      weak.push({ slot, reference: new WeakRef(reference), heir });
      proxies.references[slot] = undefined;
      proxies.slots.delete(reference);
    }
    this.walked += estate.size;
    estate.clear();
    return weak;
  }

  private restore(weakHandles: WeakRef<RubyObject>[], weakProxies: WeakProxy[]): void {
    const { objects, proxies } = this;
    for (const weak of weakHandles) {
      const handle = weak.deref();
      if (!handle) continue;
      handle.reaches = undefined;
      objects.set(handle.address, handle);
    }
    for (const { slot, reference: weak, heir } of weakProxies) {
      const reference = (proxies.references[slot] = weak.deref());
      if (reference) proxies.slots.set(reference, slot);
      else if (heir) proxies.dropped.push(heir());
    }
  }
}
