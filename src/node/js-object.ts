/**
 * A JavaScript function or object in a guest's hands.
 *
 * The guest may be hostile, so it reaches only what the object and its own classes define: never
 * `constructor`, a prototype, or what every object and function inherits.
 */
import {
  callHost,
  type Conversation,
  type CopyDepth,
  GuestError,
  type Keywords,
  Reference,
  type ReferenceKind,
  refusal,
  UNUSED,
  type Value,
  waitFor,
} from "../exchange/index.js";
import { camelCase } from "../exchange/javascript-names.js";
import type { Converter } from "./converter.js";
import { LentBlock } from "./lent-block.js";
import { HAS_OWN, isIterable, isIteratorHelper, ITERATE, pullFrom } from "./pull.js";

const HIDDEN = new Set([...Object.getOwnPropertyNames(Object.prototype), "prototype"]);
const HIDDEN_IN_FUNCTIONS = new Set(Object.getOwnPropertyNames(Function.prototype));

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as { then?: unknown } | null | undefined)?.then === "function";
}

function storedValue(holder: object | null, key: string): unknown {
  if (!holder) return undefined;
  return Object.hasOwn(holder, key) ? Object.getOwnPropertyDescriptor(holder, key)!.value : storedValue(Object.getPrototypeOf(holder), key);
}

export class JsObject extends Reference {
  readonly language = "javascript";
  readonly className: string;

  constructor(
    readonly target: object,
    private readonly converter: Converter,
  ) {
    super();
    const name: unknown = target.constructor?.name;
    this.className = typeof name === "string" && name !== "" ? name : "Object";
  }

  override get kind(): ReferenceKind {
    return typeof this.target === "function" ? "callable" : "object";
  }

  override get isIterable(): boolean {
    return isIterable(this.target);
  }

  /** Keywords arrive as a last argument that is an object, and a block as a function after that. */
  *send(name: string, args: Value[], keywords?: Keywords, block?: Reference, wanted?: CopyDepth): Conversation {
    const { converter } = this;
    const given = converter.toJs(yield* converter.introduce(args)) as unknown[];
    if (keywords) {
      const values = converter.toJs(yield* converter.introduce([...keywords.values()])) as unknown[];
      given.push(Object.fromEntries(Array.from(keywords.keys(), (key, index) => [key, values[index]])));
    }
    const lent = block && new LentBlock(block, this.isAsync(name));
    if (lent) given.push(converter.toFunction(lent));
    const member = this.member(name, given);
    let result: unknown;
    try {
      result = yield* this.run(member, converter.caller.isRemote ? undefined : lent);
    } finally {
      lent?.end();
    }
    try {
      return wanted === UNUSED ? null : converter.toValue(result);
    } catch (error) {
      throw error instanceof GuestError ? error : converter.toGuestError(error);
    }
  }

  private *run(member: () => unknown, lent: LentBlock | undefined): Conversation<unknown> {
    const { converter } = this;
    const result = yield* callHost((within) => {
      converter.caller.flush();
      try {
        const given = lent ? lent.during(within, member) : member();
        if (!isThenable(given)) return given;
        const settled = Promise.resolve(given).catch((thrown: unknown) => Promise.reject(converter.toGuestError(thrown)));
        // A synchronous call refuses to wait, and then nobody else would see a rejection.
        settled.catch(() => {});
        return settled;
      } catch (thrown) {
        throw converter.toGuestError(thrown);
      }
    });
    return result instanceof Promise ? yield* waitFor(result) : result;
  }

  /** Whether the member is an `async` function. Looking at it must not run a getter. */
  private isAsync(name: string): boolean {
    const key = this.keyFor(name);
    const member = key === undefined ? this.target : storedValue(this.target, key);
    return Object.prototype.toString.call(member) === "[object AsyncFunction]";
  }

  private member(name: string, args: unknown[]): () => unknown {
    const { target } = this;
    if (name === "call" && typeof target === "function") return () => Reflect.apply(target, undefined, args);
    const key = this.keyFor(name);
    if (key !== undefined) return () => this.use(key, args);
    const assigned = name.endsWith("=") ? this.keyFor(name.slice(0, -1)) : undefined;
    if (assigned !== undefined && args.length === 1) return () => this.assign(assigned, args[0]);
    const standard = this.standardMember(name, args);
    if (standard) return standard;
    throw refusal("NoMethodError", `undefined method '${name}' for a JavaScript ${this.className}`, "javascript");
  }

  /** `add_item` also finds `addItem`. */
  private keyFor(name: string): string | undefined {
    const isHidden = (key: string): boolean => HIDDEN.has(key) || (typeof this.target === "function" && HIDDEN_IN_FUNCTIONS.has(key));
    return [name, camelCase(name)].find((key) => !isHidden(key) && key in this.target);
  }

  private use(key: string, args: unknown[]): unknown {
    const found: unknown = Reflect.get(this.target, key);
    if (typeof found === "function") return Reflect.apply(found, this.target, args);
    if (args.length === 0) return found;
    throw refusal("ArgumentError", `'${key}' of a JavaScript ${this.className} is not a function, and takes no arguments`, "javascript");
  }

  private assign(key: string, value: unknown): unknown {
    if (typeof Reflect.get(this.target, key) !== "function" && Reflect.set(this.target, key, value)) return value;
    throw refusal("NoMethodError", `'${key}' of a JavaScript ${this.className} cannot be assigned`, "javascript");
  }

  /** What Ruby expects of every object. */
  private standardMember(name: string, [first]: unknown[]): (() => unknown) | undefined {
    const { target } = this;
    const label = `#<JavaScript ${this.className}>`;
    switch (name) {
      case ITERATE:
        return this.isIterable ? () => pullFrom(target) : undefined;
      case HAS_OWN:
        return () => this.keyFor(String(first)) !== undefined && !isIteratorHelper(target, this.keyFor(String(first))!);
      case "inspect":
        return () => label;
      case "to_s":
        // A function's own string is its source code, which is the host's business.
        return () => (typeof target === "function" || !("toString" in target) ? label : String(target));
      case "==":
        return () => first === target;
      case "respond_to?": {
        const asked = typeof first === "symbol" ? (first.description ?? "") : String(first);
        return () => this.keyFor(asked.replace(/=$/, "")) !== undefined || (asked === "call" && typeof target === "function");
      }
      default:
        return undefined;
    }
  }
}
