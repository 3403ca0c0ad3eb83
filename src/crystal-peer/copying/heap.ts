/** A program's objects as data, for a process that takes a copy of them, and which of them cannot be copied. */
import type { PortableType } from "../../image/questions.js";
import { fieldName } from "../../image/escape.js";
import { WideString } from "../../runtime/strings.js";
import type { Type } from "../../runtime/types.js";
import { CrystalObject, layoutOf, withLateFields } from "../../runtime/values.js";
import { foreignCallableOf } from "../view/crystal-proc.js";
import type { View } from "../view/view.js";

/** A value: itself if JSON has it, the index of a node in a list, or a tag and its text. */
export type Item = null | boolean | number | string | [node: number] | [tag: "float" | "bigint" | "symbol" | "wide", text: string];

/** What makes an object one of a peer's subclass. The link and what it stands for are the peer's values. */
export interface SavedSubclass {
  parent: number;
  className: string;
  names: string[];
  link: unknown;
  standsFor?: unknown;
}

/** Types and globals are indexes of their lists. */
export type Node =
  | [kind: "object", type: number, fields: Record<string, Item>, subclass?: SavedSubclass]
  | [kind: "list", items: Item[]]
  | [kind: "buffer", base64: string]
  | [kind: "view", typedArray: string, buffer: Item, byteOffset: number, length: number]
  | [kind: "class", type: number]
  | [kind: "regex", type: number, source: Item, options: number]
  | [kind: "held", value: unknown]
  | [kind: "block", type: number, callable: unknown]
  /** What the other process makes for itself: a global's value, or the tied thing at a place in its list. */
  | [kind: "own", global: number, place: number | null, name: string, type: number | null]
  | [kind: "lost", name: string, type: number | null];

export interface Heap {
  types: PortableType[];
  /** Those of the library have no `value`: they are only referred to. */
  globals: { owner: PortableType; name: string; file?: string; value?: Item }[];
  nodes: Node[];
}

/** These stand for something of the process, and their fields only number it. */
const TIED_TYPES = ["IO::FileDescriptor", "Socket", "Process", "Fiber", "Dir"];
/** These may have fibers waiting in them. */
const MEETING_PLACES = ["Channel", "Mutex", "WaitGroup"];
const TRACE = fieldName("@callstack");

export const isSlotted = (value: unknown): value is object =>
  (typeof value === "object" && value !== null && !(value instanceof WideString)) || typeof value === "function";

const isPlain = (value: unknown): boolean =>
  !isSlotted(value) ||
  lostNames.has(value) ||
  typeof value === "function" ||
  value instanceof CrystalObject ||
  Array.isArray(value) ||
  ArrayBuffer.isView(value);

/** Set on what stands in for a thing that an earlier copy lost, so that it is not looked into. */
export const lostNames = new WeakMap<object, string>();

export class Anatomy {
  private readonly tiedTypes = new Map<Type, boolean>();

  constructor(private readonly view: View) {}

  isRegex({ $type }: CrystalObject): boolean {
    return $type.name === "Regex" && !$type.isUsers;
  }

  /** An exception's trace is left behind. */
  fieldsOf(object: CrystalObject): [property: string, value: unknown][] {
    const isException = object.$type.isA(this.view.builtins.exception);
    withLateFields(object);
    return layoutOf(object.$type).fields.map(([property]) => [property, isException && property === TRACE ? null : object[property]]);
  }

  /** Whether it is nothing without this process. */
  isTied(value: object): boolean {
    if (lostNames.has(value)) return true;
    if (typeof value === "function") return !foreignCallableOf(value);
    if (!(value instanceof CrystalObject)) return !isPlain(value);
    return !this.isWhole(value) && (this.isTiedType(value.$type) || !this.fieldsOf(value).every(([, field]) => isPlain(field)));
  }

  /** What can be had afresh from a global's initializer but perhaps not copied, in an order that depends only on how it was built. */
  tiedThingsIn(root: unknown, stopAtMeetingPlaces = true): object[] {
    const found: object[] = [];
    const seen = new Set<unknown>(isSlotted(root) ? [root] : []);
    const stack = [...seen] as object[];
    for (let value = stack.pop(); value; value = stack.pop()) {
      if (this.isTied(value) || (stopAtMeetingPlaces && this.isMeetingPlace(value))) {
        found.push(value);
        continue;
      }
      const parts = this.partsOf(value);
      for (let index = parts.length - 1; index >= 0; index--) {
        const part = parts[index];
        if (!isSlotted(part) || seen.has(part)) continue;
        seen.add(part);
        stack.push(part);
      }
    }
    return found;
  }

  isMeetingPlace(value: object): boolean {
    return value instanceof CrystalObject && !value.$type.isUsers && MEETING_PLACES.includes(value.$type.declaration.name.split("(")[0]);
  }

  nameOf(value: object): string {
    return (
      lostNames.get(value) ?? (value instanceof CrystalObject ? value.$type.name : typeof value === "function" ? "Proc" : "native object")
    );
  }

  private partsOf(value: object): unknown[] {
    if (Array.isArray(value)) return value;
    return value instanceof CrystalObject && !this.isWhole(value) ? this.fieldsOf(value).map(([, field]) => field) : [];
  }

  /** These are copied by what they mean, not field by field. */
  private isWhole(object: CrystalObject): boolean {
    return object.$type.instance !== undefined || object.$type === this.view.rbRefType || this.isRegex(object);
  }

  private isTiedType(type: Type): boolean {
    let isTied = this.tiedTypes.get(type);
    if (isTied === undefined) {
      const isCandidate = type.kind === "declared" && type.form === "class";
      isTied = isCandidate && [type.name, ...this.view.typeFor(type).ancestors].some((name) => TIED_TYPES.includes(name));
      this.tiedTypes.set(type, isTied);
    }
    return isTied;
  }
}
