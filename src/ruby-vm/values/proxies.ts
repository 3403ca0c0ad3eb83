/**
 * The Ruby objects that stand for foreign References: one per Reference at a time. A proxy is a C data
 * object that holds a slot number. It keeps its Reference alive, and frees the slot when it is collected.
 */
import type { Reference, TypeReference } from "../../exchange/index.js";
import type { Machine, VALUE } from "../machine.js";
import { LOW_MEMORY, TYPE, UNDEFINED } from "../wasm/constants.js";

const PROXY_TYPE = LOW_MEMORY.dataTypes;
/** The slot of an object that has been allocated but not initialized. */
const EMPTY = 0;

export class Proxies {
  /** By slot. The collector takes References out of here for a moment. */
  readonly references: (Reference | undefined)[] = [undefined];
  readonly slots = new Map<Reference, number>();
  /** References whose `proxyDropped` is yet to be called. */
  readonly dropped: Reference[] = [];
  /** How many proxies have been made. */
  made = 0;
  readonly classes = new Map<TypeReference, VALUE>();
  readonly types = new Map<VALUE, TypeReference>();

  private readonly addresses: VALUE[] = [0];
  private readonly freeSlots: number[] = [];

  constructor(private readonly machine: Machine) {
    const { memory } = machine;
    const { dataType } = memory.layout;
    memory.setWord(PROXY_TYPE, memory.setCString(PROXY_TYPE + dataType.size, "proxy"));
    memory.setWord(
      PROXY_TYPE + dataType.free,
      machine.callback(1, 0, (slot) => this.free(slot)),
    );
    memory.setWord(PROXY_TYPE + dataType.flags, dataType.freeImmediately | dataType.barrierProtected);
  }

  get count(): number {
    return this.references.length - 1 - this.freeSlots.length;
  }

  /** `value` must be a heap object. */
  isProxy(value: VALUE): boolean {
    const { memory } = this.machine;
    return (memory.word(value) & TYPE.mask) === TYPE.data && memory.word(value + memory.layout.data.type) === PROXY_TYPE;
  }

  /** Nothing for an empty object. */
  referenceOf(proxy: VALUE): Reference | undefined {
    const { memory } = this.machine;
    return this.references[memory.word(proxy + memory.layout.data.pointer)];
  }

  addressAt(slot: number): VALUE {
    return this.addresses[slot];
  }

  /** The live proxy of a Reference, or UNDEFINED. One that only awaits sweeping must not be brought back. */
  find(reference: Reference): VALUE {
    const slot = this.slots.get(reference);
    if (slot === undefined) return UNDEFINED;
    const proxy = this.addresses[slot];
    return this.machine.c.rb_objspace_garbage_object_p(proxy) ? UNDEFINED : proxy;
  }

  /** One C call. */
  allocate(klass: VALUE): VALUE {
    return this.machine.c.rb_data_typed_object_wrap(klass, EMPTY, PROXY_TYPE);
  }

  attach(proxy: VALUE, reference: Reference): void {
    const { memory } = this.machine;
    const previous = memory.word(proxy + memory.layout.data.pointer);
    if (previous !== EMPTY) this.free(previous);
    const slot = this.freeSlots.pop() ?? this.references.length;
    this.references[slot] = reference;
    this.addresses[slot] = proxy;
    this.slots.set(reference, slot);
    memory.setWord(proxy + memory.layout.data.pointer, slot);
    this.made++;
  }

  private free(slot: number): void {
    const reference = this.references[slot];
    this.references[slot] = undefined;
    this.freeSlots.push(slot);
    if (!reference) return;
    if (this.slots.get(reference) === slot) this.slots.delete(reference);
    if (reference.proxyDropped) this.dropped.push(reference);
  }
}
