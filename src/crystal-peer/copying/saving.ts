/** Writes down a program's class variables and constants, and whatever else is asked for, with all that they lead to. */
import type { Reference, Value } from "../../exchange/index.js";
import type { RuntimeContext } from "../../runtime/context.js";
import { WideString } from "../../runtime/strings.js";
import type { Type } from "../../runtime/types.js";
import { CrystalObject, readField } from "../../runtime/values.js";
import { CrystalInstance } from "../view/crystal-instance.js";
import { CrystalProc, foreignCallableOf } from "../view/crystal-proc.js";
import { heldValue, isReleased } from "../view/rb-ref.js";
import type { View } from "../view/view.js";
import { Anatomy, isSlotted, lostNames } from "./heap.js";
import type { Heap, Item, Node } from "./heap.js";
import type { Linked } from "../view/overrides.js";

/** For each global that the top level set, the tied things that it held then. Another process's top level makes their twins. */
class MadeAtStart {
  readonly bySlot = new Map<number, WeakRef<object>[]>();
}

const valuesOf = ({ slots }: RuntimeContext): [id: number, value: unknown][] =>
  Array.from(slots, ([id, { value }]): [number, unknown] => [id, value]).filter(([, value]) => value !== undefined);

/** To be called when the top level has run, if the program may be copied later. */
export function noteStart(view: View): void {
  const anatomy = new Anatomy(view);
  const { bySlot } = view.context.state(MadeAtStart);
  for (const [id, value] of valuesOf(view.context))
    bySlot.set(
      id,
      anatomy.tiedThingsIn(value).map((thing) => new WeakRef(thing)),
    );
}

export class HeapWriter {
  private readonly heap: Heap = { types: [], globals: [], nodes: [] };
  private readonly anatomy: Anatomy;
  private readonly indexes = new Map<object, number>();
  private readonly typeIndexes = new Map<Type, number>();
  /** What the other process has of its own, and where. */
  private readonly twins = new Map<object, [global: number, place: number | null]>();
  private readonly unwritten: object[] = [];

  /** `saveValue` gives the JSON of a peer's value, or undefined if the other process cannot have it. */
  constructor(
    readonly view: View,
    private readonly saveValue: (value: Value) => unknown,
  ) {
    this.anatomy = new Anatomy(view);
    const { context } = view;
    const values = valuesOf(context);
    const names = context.ask(
      "globalNames",
      values.map(([id]) => id).sort((a, b) => a - b),
    );
    const named = values.sort(([a], [b]) => a - b).flatMap(([id, value], index) => (names[index] ? [{ id, value, ...names[index] }] : []));
    for (const [global, { id, value, name, isUsers }] of named.entries()) {
      if (isUsers) this.tiedAtStart(id, name, value).forEach((thing, place) => thing && this.noteTwin(thing, global, place));
      else if (value instanceof CrystalObject && value.$type.form === "class" && !name.startsWith("@@"))
        this.twins.set(value, [global, null]);
    }
    this.heap.globals = named.map(({ owner, name, file, value, isUsers }) => ({
      owner,
      name,
      file,
      value: isUsers ? this.item(value) : undefined,
    }));
  }

  /** The type and value behind a Reference, if it is one of this program's. */
  saveReference(reference: Reference): [type: number, value: Item] | undefined {
    const isOurs = (reference instanceof CrystalInstance || reference instanceof CrystalProc) && this.view.owns(reference.crystalType);
    return isOurs ? [this.typeIndex(reference.crystalType), this.item(reference.value)] : undefined;
  }

  finish(): Heap {
    // The list grows as it is walked, so no depth of data can overflow the stack.
    for (const object of this.unwritten) this.heap.nodes.push(this.node(object));
    return this.heap;
  }

  /** A constant that was first used later has had no other value. */
  private tiedAtStart(slot: number, name: string, value: unknown): (object | undefined)[] {
    const noted = this.view.context.state(MadeAtStart).bySlot.get(slot);
    return noted?.map((thing) => thing.deref()) ?? (name.startsWith("@@") ? [] : this.anatomy.tiedThingsIn(value));
  }

  /** A channel is copied only if it holds something and no fiber waits in it: the other process's fibers may have its twin in hand. */
  private noteTwin(thing: object, global: number, place: number): void {
    const { anatomy } = this;
    const isChannel = anatomy.isMeetingPlace(thing) && readField(thing, "@buffer") !== undefined;
    const isEmpty = (): unknown => this.view.snippets.lazy("__0.@buffer.empty?", { params: [(thing as CrystalObject).$type] })(thing);
    const isCopied = isChannel && !isEmpty() && anatomy.tiedThingsIn(thing, false).length === 0;
    if (!isCopied) this.twins.set(thing, [global, place]);
  }

  private typeIndex(type: Type): number {
    let index = this.typeIndexes.get(type);
    if (index === undefined) this.typeIndexes.set(type, (index = this.heap.types.push(this.view.context.ask("portableType", type)) - 1));
    return index;
  }

  private item(value: unknown): Item {
    if (typeof value === "number")
      return Number.isFinite(value) && !Object.is(value, -0) ? value : ["float", value === 0 ? "-0" : String(value)];
    if (typeof value === "bigint") return ["bigint", String(value)];
    if (typeof value === "symbol") return ["symbol", value.description!];
    if (value instanceof WideString) return ["wide", value.bytes];
    if (!isSlotted(value)) return (value ?? null) as Item;
    let index = this.indexes.get(value);
    if (index === undefined) this.indexes.set(value, (index = this.unwritten.push(value) - 1));
    return [index];
  }

  private node(value: object): Node {
    const { anatomy } = this;
    if (value instanceof ArrayBuffer) return ["buffer", Buffer.from(value).toString("base64")];
    const twin = this.twins.get(value);
    if (twin) return ["own", ...twin, anatomy.nameOf(value), this.typeOf(value)];
    return (anatomy.isTied(value) ? undefined : this.copyOf(value)) ?? ["lost", anatomy.nameOf(value), this.typeOf(value)];
  }

  private typeOf(value: object): number | null {
    return !lostNames.has(value) && value instanceof CrystalObject ? this.typeIndex(value.$type) : null;
  }

  private copyOf(value: object): Node | undefined {
    if (Array.isArray(value)) return ["list", Array.from(value, (each) => this.item(each))];
    if (ArrayBuffer.isView(value)) {
      const { buffer, byteOffset, length } = value as Uint8Array;
      return ["view", (value as Uint8Array)[Symbol.toStringTag], this.item(buffer), byteOffset, length];
    }
    if (!(value instanceof CrystalObject)) {
      const { callable, type } = foreignCallableOf(value)!;
      const saved = this.saveValue(callable);
      return saved === undefined ? undefined : ["block", this.typeIndex(type), saved];
    }
    const type = value.$type;
    if (type.instance) return ["class", this.typeIndex(type.instance)];
    if (type === this.view.rbRefType) {
      const saved = isReleased(value) ? undefined : this.saveValue(heldValue(value));
      return saved === undefined ? undefined : ["held", saved];
    }
    if (this.anatomy.isRegex(value)) {
      return ["regex", this.typeIndex(type), this.item(readField(value, "@source")), Number(readField(value, "@options"))];
    }
    const fields = this.anatomy.fieldsOf(value).map(([property, field]) => [property, this.item(field)] as const);
    const { $link, $overrides, $standsFor } = value as Linked;
    if (!$overrides) return ["object", this.typeIndex(type), Object.fromEntries(fields)];
    const [link, standsFor] = [$link as Reference, $standsFor].map((each) => each && this.saveValue(each));
    const parent = this.typeIndex(this.view.typeFor(type).face?.exposed ?? type);
    const subclass = { parent, className: $overrides.className, names: [...$overrides.methods.values()], link, standsFor };
    return link === undefined ? undefined : ["object", this.typeIndex(type), Object.fromEntries(fields), subclass];
  }
}
