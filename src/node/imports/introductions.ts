/** Finds out the types of the objects in a value before JavaScript sees it. Asking may take a round trip, and showing may not. */
import { type Conversation, MAX_NESTING, RangeValue, Reference, refusal, type Value } from "../../exchange/index.js";
import { camelCase } from "../../exchange/javascript-names.js";
import type { ReflectedType, Reflector } from "../../exchange/reflection.js";
import { JsObject } from "../js-object.js";

function forEachReference(value: Value, visit: (reference: Reference) => void): void {
  if (typeof value !== "object" || value === null) return;
  if (value instanceof Reference) return value instanceof JsObject || value.kind === "callable" ? undefined : visit(value);
  if (value instanceof RangeValue) return forEachReference([value.begin, value.end], visit);
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) for (const part of value) forEachReference(part, visit);
}

function replaced(value: Value, replacements: Map<Reference, Value>): Value {
  const inner = (part: Value): Value => replaced(part, replacements);
  if (value instanceof Reference) return replacements.get(value) ?? value;
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Set) return new Set(Array.from(value, inner));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [inner(key), inner(item)]));
  return value instanceof RangeValue ? new RangeValue(inner(value.begin), inner(value.end), value.exclusive) : value;
}

export class Introductions {
  readonly descriptions = new WeakMap<Reference, ReflectedType>();
  /** For the objects that do not know their own. */
  private readonly types = new WeakMap<Reference, Reference>();

  constructor(
    private readonly reflector: () => Reflector,
    /** Called with types that have just been described, once all that they mention has been too. */
    private readonly onDescribed: (types: Reference[]) => void,
  ) {}

  /** A class is its own type here. */
  typeOf(reference: Reference): Reference | undefined {
    return reference.kind === "type" ? reference : (reference.type ?? this.types.get(reference));
  }

  /** With `plain`, records count too. */
  hasStrangers(value: Value, plain: boolean): boolean {
    let found = false;
    forEachReference(value, (reference) => {
      const type = this.typeOf(reference);
      found ||= !type || !this.descriptions.has(type) || (plain && this.fieldsOf(reference) !== null);
    });
    return found;
  }

  /** With `again`, the types that the value holds are described anew, since a file may have reopened them. */
  *learn(value: Value, again = false): Conversation<void> {
    const learned = new Map<Reference, ReflectedType>();
    for (let pending = value; ;) {
      const references = new Set<Reference>();
      forEachReference(pending, (reference) => references.add(reference));
      const untyped = [...references].filter((reference) => !this.typeOf(reference));
      if (untyped.length > 0) (yield* this.reflector().typesOf(untyped)).forEach((type, index) => this.types.set(untyped[index], type));
      const types = new Set(Array.from(references, (reference) => this.typeOf(reference)!));
      const wanted = [...types].filter((type) => !learned.has(type) && (again || !this.descriptions.has(type)));
      if (wanted.length === 0) break;
      const descriptions = yield* this.reflector().describe(wanted);
      wanted.forEach((type, index) => learned.set(type, descriptions[index]));
      pending = descriptions.map(({ superclass, modules, constants }) => [superclass, modules, [...constants.values()]]);
    }
    for (const [type, description] of learned) this.descriptions.set(type, description);
    this.onDescribed([...learned.keys()]);
  }

  /** The value with a Hash of its fields in the place of each record. */
  *withPlainRecords(value: Value, depth = 0): Conversation {
    if (depth >= MAX_NESTING)
      throw refusal("ArgumentError", `the record contains itself, or is nested more than ${MAX_NESTING} levels deep`);
    if (this.hasStrangers(value, false)) yield* this.learn(value);
    const records = new Map<Reference, string[]>();
    forEachReference(value, (reference) => {
      const fields = this.fieldsOf(reference);
      if (fields) records.set(reference, fields);
    });
    if (records.size === 0) return value;
    const rows = (yield* this.withPlainRecords(yield* this.reflector().read([...records]), depth + 1)) as Value[][];
    const hashOf = (fields: string[], row: Value[]): Value => new Map(fields.map((field, index) => [camelCase(field), row[index]]));
    return replaced(value, new Map(Array.from(records, ([record, fields], index) => [record, hashOf(fields, rows[index])])));
  }

  private fieldsOf(reference: Reference): string[] | null {
    return reference.kind === "type" ? null : (this.descriptions.get(this.typeOf(reference)!)?.recordFields ?? null);
  }
}
