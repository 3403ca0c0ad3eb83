/** What JavaScript itself asks of an imported object: its string, its JSON, its look in `console.log`, its elements and its disposal. */
import { stateGetters } from "../../exchange/javascript-names.js";
import type { ReflectedType } from "../../exchange/reflection.js";
import { isPlainObject } from "../built-ins.js";
import { nameOf } from "../converter.js";
import { dispose, INSPECT, isHandle } from "../handle-registry.js";
import type { Importer } from "./importer.js";
import { calleeOf, defineHidden, type Owner } from "./members.js";

type Inspect = (value: unknown, options: object) => string;

/** The objects whose state is being shown, to stop at a cycle. */
const showing = new Set<object>();

/** `JSON.stringify` would write a Map or a Set as `{}`, and leave out a symbol. */
function jsonReady(value: unknown): unknown {
  if (typeof value === "symbol") return nameOf(value);
  if (Array.isArray(value) || value instanceof Set) return Array.from(value as Iterable<unknown>, jsonReady);
  if (typeof value === "object" && value !== null && isHandle(value)) return (value as { toJSON?(): unknown }).toJSON?.();
  const entries = value instanceof Map ? [...value] : isPlainObject(value) ? Object.entries(value) : undefined;
  return entries ? Object.fromEntries(entries.map(([key, item]) => [nameOf(key), jsonReady(item)])) : value;
}

function whileShowing<T>(object: object, show: () => T, onCycle: () => T): T {
  if (showing.has(object)) return onCycle();
  showing.add(object);
  try {
    return show();
  } finally {
    showing.delete(object);
  }
}

export function defineHabits(importer: Importer, prototype: object, owner: Owner, { name, kind, instanceMethods }: ReflectedType): void {
  const { caller, converter } = importer;
  const has = (method: string): boolean => instanceMethods.some((each) => each.name === method);
  const ask = (object: object, method: string): unknown => importer.call(object, calleeOf(owner, { name: method }), []);
  const getters = [...stateGetters(instanceMethods)];
  const stateOf = (object: object): object => Object.fromEntries(getters.map(([key, getter]) => [key, ask(object, getter)]));

  defineHidden(prototype, dispose, function (this: object) {
    caller.handles.release(this);
  });
  if (has("each")) {
    defineHidden(prototype, Symbol.asyncIterator, function (this: object) {
      return caller.iterateAsync(this, owner.language, converter);
    });
  }
  if (caller.isRemote) {
    defineHidden(prototype, INSPECT, () => `[${name} in a sandbox]`);
    defineHidden(prototype, "toJSON", () => {
      throw new TypeError(`a ${name} in a sandbox has no JSON here: await its getters, or import it with { plain: true }`);
    });
    return;
  }

  if (has("each")) {
    defineHidden(prototype, Symbol.iterator, function (this: object) {
      return caller.iterate(this, owner.language, converter);
    });
  }
  defineHidden(prototype, "toString", function (this: object) {
    return has("to_s") ? ask(this, "to_s") : `#<${name}>`;
  });
  defineHidden(prototype, "toJSON", function (this: object): unknown {
    if (has("to_json")) return JSON.parse(ask(this, "to_json") as string);
    if (kind === "enum") return String(this);
    const refuse = (): never => {
      throw new TypeError(`a ${name} that contains itself has no JSON`);
    };
    return whileShowing(this, () => jsonReady(stateOf(this)), refuse);
  });
  defineHidden(prototype, INSPECT, function (this: object, depth: number | null, options: object, inspect: Inspect): string {
    if (!caller.handles.isUsable(this)) return `${name} <released>`;
    if (kind === "enum") return `${name}.${String(this)}`;
    if (depth !== null && depth < 0) return `[${name}]`;
    return whileShowing(
      this,
      () => `${name} ${inspect(stateOf(this), { ...options, depth })}`,
      () => "[Circular]",
    );
  });
}
