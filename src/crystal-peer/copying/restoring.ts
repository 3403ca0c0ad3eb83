/** Gives a program whose top level has just run the objects and globals that another process wrote down. */
import { CompileFailure } from "../../source/diagnostic.js";
import type { Reference, Value } from "../../exchange/index.js";
import { runNow } from "../../runtime/exceptions.js";
import { Fault } from "../../runtime/fault.js";
import type { Slot } from "../../runtime/globals.js";
import { WideString } from "../../runtime/strings.js";
import type { Type } from "../../runtime/types.js";
import { CrystalObject, classValue, layoutOf } from "../../runtime/values.js";
import { dataKindOf } from "../view/data-kinds.js";
import { makeRbRef } from "../view/rb-ref.js";
import type { View } from "../view/view.js";
import { Anatomy, lostNames } from "./heap.js";
import type { Heap, Item, Node } from "./heap.js";

type TypedArrays = Record<string, new (buffer: unknown, byteOffset: number, length: number) => unknown>;

/** Keys of these kinds have the same hash in every process. */
const STEADY_KEYS = ["string", "symbol", "char", "integer", "float", "bool", "nil"];

export const notCopied = (name: string): string =>
  `this ${name} belongs to the process that this one was forked from: it cannot be copied, so make another here`;

/** Raises when it is used. With a type, it can still be asked what it is. */
function lost(name: string, type: Type | null): object {
  const refuse = (): never => {
    throw new Fault("Exception", notCopied(name));
  };
  let thing: object = name === "Proc" ? refuse : new Proxy({}, { get: refuse, set: refuse });
  if (type) {
    const { construct, fields } = layoutOf(type);
    thing = Object.create(
      construct.prototype,
      Object.fromEntries(fields.map(([property]) => [property, { get: refuse, set: refuse }])),
    ) as object;
  }
  lostNames.set(thing, name);
  return thing;
}

export class HeapReader {
  private readonly anatomy: Anatomy;
  private readonly types: (Type | null)[];
  private readonly made: unknown[] = [];
  private readonly ownThings = new Map<number, object[]>();

  constructor(
    private readonly view: View,
    private readonly heap: Heap,
    private readonly loadValue: (json: unknown) => Value,
  ) {
    this.anatomy = new Anatomy(view);
    this.types = heap.types.map((path) => view.context.ask("typeAt", path));
    // All are made before any is filled, and before any global loses the value that this process gave it.
    for (const index of heap.nodes.keys()) this.item([index]);
    for (const [index, node] of heap.nodes.entries()) this.fill(node, this.made[index]);
    for (const [index, { value }] of heap.globals.entries()) {
      const slot = value === undefined ? undefined : this.slotOf(index, false);
      if (slot) slot.value = this.item(value!);
    }
    for (const [index, [kind]] of heap.nodes.entries()) if (kind === "object") this.rehash(this.made[index] as CrystalObject);
  }

  /** Undefined if this program has no such type, as when `eval` had defined it. */
  reference([typeIndex, item]: [type: number, value: Item]): Reference | undefined {
    const type = this.types[typeIndex];
    const value = this.item(item);
    return !type || lostNames.has(value as object) ? undefined : (this.view.exporters.of(type)(value, 0) as Reference);
  }

  /** Reading a global is what gives it a slot. */
  private slotOf(index: number, isWithValue: boolean): Slot | undefined {
    const { context, snippets } = this.view;
    const { owner: path, name, file } = this.heap.globals[index];
    const owner = context.ask("typeAt", path);
    if (!owner) return undefined;
    try {
      const read = snippets.compile(name, { scope: owner, file, privileged: true });
      if (isWithValue) runNow(context, read);
    } catch (error) {
      if (error instanceof CompileFailure) return undefined;
      throw error;
    }
    return context.slots.get(context.ask("globalId", owner, name) ?? -1);
  }

  private item(item: Item): unknown {
    if (!Array.isArray(item)) return item;
    if (item.length === 1) return (this.made[item[0]] ??= this.make(this.heap.nodes[item[0]]));
    const [tag, text] = item;
    return tag === "float" ? Number(text) : tag === "bigint" ? BigInt(text) : tag === "symbol" ? Symbol.for(text) : new WideString(text);
  }

  private make(node: Node): unknown {
    const { view } = this;
    switch (node[0]) {
      case "list":
        return [];
      case "buffer":
        return new Uint8Array(Buffer.from(node[1], "base64")).buffer;
      case "view":
        return new (globalThis as unknown as TypedArrays)[node[1]](this.item(node[2]), node[3], node[4]);
      case "held":
        return makeRbRef(view, this.loadValue(node[1]));
      case "own":
        return this.own(node[1], node[2], node[3]) ?? lost(node[3], this.types[node[4] ?? -1] ?? null);
      case "lost":
        return lost(node[1], this.types[node[2] ?? -1] ?? null);
      default: {
        const type = this.types[node[1]];
        return type ? this.makeTyped(node, type) : lost("object, whose type `eval` defined,", null);
      }
    }
  }

  private makeTyped(node: Node & { 0: "object" | "class" | "regex" | "block" }, type: Type): unknown {
    const { view } = this;
    if (node[0] === "class") return classValue(type);
    if (node[0] === "block") return view.importers.of(type).convert(this.loadValue(node[2]));
    if (node[0] === "regex") {
      const { string, numbers } = view.builtins;
      const build = view.snippets.lazy("Zoisite0.new(__0, ::Regex::Options.new(__1))", { params: [string, numbers.u64], types: [type] });
      return build(this.item(node[2]), node[3]);
    }
    const { construct, fields } = layoutOf(type);
    return new construct(...fields.map(([, zero]) => type.table.layouts.zeroOf(zero)));
  }

  private own(global: number, place: number | null, name: string): unknown {
    if (place === null) return this.slotOf(global, true)?.value;
    if (!this.ownThings.has(global)) this.ownThings.set(global, this.anatomy.tiedThingsIn(this.slotOf(global, true)?.value));
    const thing = this.ownThings.get(global)![place];
    return thing && this.anatomy.nameOf(thing) === name ? thing : undefined;
  }

  private fill(node: Node, made: unknown): void {
    if (lostNames.has(made as object)) return;
    if (node[0] === "list") for (const item of node[1]) (made as unknown[]).push(this.item(item));
    if (node[0] === "object") for (const [property, item] of Object.entries(node[2])) (made as CrystalObject)[property] = this.item(item);
    if (node[0] !== "object" || !node[3]) return;
    const { parent, className, names, link, standsFor } = node[3];
    const [loaded, object] = [link, standsFor].map((json) => (json === undefined ? undefined : (this.loadValue(json) as Reference)));
    this.view.subclasses.relink(made as CrystalObject, this.view.typeFor(this.types[parent]!), [0, className, names], loaded!, object);
  }

  /** A hash that goes by an object's identity or type differs here. */
  private rehash(object: CrystalObject): void {
    const { view } = this;
    if (lostNames.has(object) || object.$type.declaration !== view.builtins.hash) return;
    const type = object.$type;
    if (type.args[0].members.every((key) => STEADY_KEYS.includes(dataKindOf(key)))) return;
    view.snippets.lazy("__0.rehash\nnil", { params: [type] })(object);
  }
}
