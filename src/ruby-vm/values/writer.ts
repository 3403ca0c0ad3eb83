/**
 * Turns exchange values into Ruby objects through the C API. Any allocation may start a collection, which
 * unwinds the stack, so each step is one C call that can be repeated, and parts made earlier are pinned.
 */
import {
  InvalidText,
  isInteger,
  MAX_NESTING,
  RangeValue,
  Reference,
  refusal,
  RegexValue,
  TimeValue,
  TypeReference,
  unpacked,
  type Value,
  WholeFloat,
} from "../../exchange/index.js";
import { regexIn } from "../../exchange/regex/index.js";
import type { Machine, Reply, Task, VALUE } from "../machine.js";
import type { RubyPeer } from "../requests.js";
import { type Admit, notAdmitted } from "../untrusted.js";
import { FALSE, NIL, STATIC_SYMBOL_TAG, TRUE, UNDEFINED } from "../wasm/constants.js";
import { arrayContent, isImmediate, stringContent } from "../wasm/objects.js";
import type { Known } from "./known.js";
import type { Proxies } from "./proxies.js";
import { SHORT_TEXT, tooDeep } from "./reader.js";

export const fixnum = (integer: number): VALUE => (integer << 1) | 1;

const isFixnum = (number: number): boolean => (number << 1) >> 1 === number && (number !== 0 || 1 / number > 0);

function isShortAscii(text: string): boolean {
  if (text.length > 2 * SHORT_TEXT) return false;
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 127) return false;
  return true;
}

export class Writer {
  /** The parts of each value under construction. Ruby's collector treats them as roots. */
  readonly pinned: VALUE[][] = [];
  /** Types by the number that the boot scripts know them by. */
  readonly typeTokens: TypeReference[] = [];
  private readonly tokens = new Map<TypeReference, number>();
  private readonly staticSymbols = new Map<symbol, VALUE>();

  constructor(
    private readonly machine: Machine,
    private readonly known: Known,
    private readonly proxies: Proxies,
    private readonly peer: RubyPeer,
    private readonly admit: Admit | undefined,
  ) {}

  tokenOf(type: TypeReference): number {
    let token = this.tokens.get(type);
    if (token === undefined) this.tokens.set(type, (token = this.typeTokens.push(type) - 1));
    return token;
  }

  /** A value that takes at most one C call, which may unwind; otherwise UNDEFINED. */
  simple(value: Value): VALUE {
    const { c } = this.machine;
    switch (typeof value) {
      case "number":
        if (isFixnum(value)) return fixnum(value);
        return isInteger(value) ? c.rb_ll2inum(BigInt(value)) : c.rb_float_new(value);
      case "boolean":
        return value ? TRUE : FALSE;
      case "string":
        return this.string(value);
      case "symbol":
        return this.staticSymbols.get(value) ?? UNDEFINED;
      case "bigint":
        return BigInt.asIntN(64, value) === value ? c.rb_ll2inum(value) : UNDEFINED;
      default:
        if (value === null) return NIL;
        if (value instanceof Reference) return this.reference(value);
        if (value instanceof WholeFloat) return c.rb_float_new(value.value);
        if (Array.isArray(value)) return this.flatArray(value);
        return value instanceof Uint8Array ? this.bytes(value) : UNDEFINED;
    }
  }

  /** Finishes a `simple` that unwound. */
  again(value: Value): Reply {
    return this.machine.call(() => this.simple(value));
  }

  /** Any value. Throws if it cannot cross. */
  *write(value: Value): Task {
    const pins: VALUE[] = [];
    this.pinned.push(pins);
    try {
      yield* this.pinAll([value], pins, -1);
      return pins[0];
    } finally {
      if (this.pinned.at(-1) === pins) this.pinned.pop();
      else this.pinned.splice(this.pinned.indexOf(pins), 1);
    }
  }

  private *pinAll(values: Value[], pins: VALUE[], nesting: number): Task<void> {
    if (nesting > MAX_NESTING + 1) throw tooDeep(); // an order is one more level around a value
    for (let index = 0; index < values.length; index++) {
      const value = unpacked(values[index]);
      let made = this.simple(value);
      while (this.machine.unwinding) {
        yield;
        made = this.simple(value);
      }
      if (made !== UNDEFINED) pins.push(made);
      else pins.push(yield* Array.isArray(value) ? this.array(value, pins, nesting + 1) : this.compound(value, pins, nesting + 1));
    }
  }

  private *array(items: Value[], pins: VALUE[], nesting: number): Task {
    const { machine } = this;
    const first = pins.length;
    yield* this.pinAll(items, pins, nesting);
    const length = pins.length - first;
    let array = machine.c.rb_ary_new_capa(length);
    while (machine.unwinding) {
      yield;
      array = machine.c.rb_ary_new_capa(length);
    }
    const content = this.setLength(array, length);
    for (let index = 0; index < length; index++) machine.memory.words[content + index] = pins[first + index];
    pins.length = first;
    return array;
  }

  /** An array whose elements all exist already. */
  private flatArray(items: Value[]): VALUE {
    const { machine } = this;
    for (let index = 0; index < items.length; index++) if (this.existing(items[index]) === UNDEFINED) return UNDEFINED;
    const array = machine.c.rb_ary_new_capa(items.length);
    if (machine.unwinding) return array;
    const content = this.setLength(array, items.length);
    const { words } = machine.memory;
    for (let index = 0; index < items.length; index++) words[content + index] = this.existing(items[index]);
    return array;
  }

  /** A value that needs no allocation, and that no collection can take away; otherwise UNDEFINED. */
  private existing(value: Value): VALUE {
    if (typeof value === "number") return isFixnum(value) ? fixnum(value) : UNDEFINED;
    if (value === null || typeof value === "boolean" || typeof value === "symbol") return this.simple(value);
    return value instanceof Reference && this.peer.owns(value) ? value.address : UNDEFINED;
  }

  /** Gives the index of the word of its first element. Filled before anything can collect, a new array needs no write barrier. */
  private setLength(array: VALUE, length: number): number {
    const { memory } = this.machine;
    const layout = memory.layout.array;
    const flags = memory.word(array);
    if (flags & layout.embedded) memory.setWord(array, flags | (length << layout.embeddedLength.shift));
    else memory.setWord(array + layout.length, length);
    return arrayContent(memory, array) >> 2;
  }

  private *hash(map: Map<Value, Value>, pins: VALUE[], nesting: number): Task {
    const { machine } = this;
    const first = pins.length;
    const items: Value[] = [];
    for (const [key, value] of map) items.push(key, value);
    yield* this.pinAll(items, pins, nesting);
    const end = pins.length;
    const hash = yield* machine.call(machine.c.rb_hash_new);
    pins.push(hash);
    for (let index = first; index < end; index += 2) {
      machine.c.rb_hash_aset(hash, pins[index], pins[index + 1]);
      if (machine.unwinding) yield* this.repeat(() => machine.c.rb_hash_aset(hash, pins[index], pins[index + 1]));
    }
    pins.length = first;
    return hash;
  }

  private *repeat(cCall: () => VALUE): Task {
    yield;
    return yield* this.machine.call(cCall);
  }

  private *compound(value: Value, pins: VALUE[], nesting: number): Task {
    const viaRuby = (name: string, ...args: Value[]): Task => this.viaRuby(name, args, pins, nesting);
    if (value instanceof Map) return yield* this.hash(value, pins, nesting);
    if (typeof value === "symbol") return yield* this.symbol(value, pins);
    if (typeof value === "bigint") return yield* viaRuby("integer", value.toString(16));
    if (value instanceof Set) return yield* viaRuby("set", [...value]);
    if (value instanceof RangeValue) return yield* viaRuby("range", value.begin, value.end, value.exclusive);
    if (value instanceof TimeValue) return yield* viaRuby("time", value.unixSeconds, value.nanoseconds, value.offset);
    if (value instanceof RegexValue) {
      const { source, flags } = regexIn("ruby", value);
      return yield* viaRuby("regexp", source, flags);
    }
    if (value instanceof Reference && this.isStranger(value)) return yield* this.admitted(value, pins, nesting);
    if (value instanceof TypeReference) return yield* viaRuby("module_for", this.tokenOf(value));
    if (!(value instanceof Reference)) throw refusal("TypeError", `a JavaScript ${typeof value} cannot cross into Ruby`, "javascript");
    if (value.kind === "callable") return yield* this.lambda(value, pins);
    if (value.type) yield* viaRuby("module_for", this.tokenOf(value.type));
    return yield* this.machine.call(() => this.reference(value));
  }

  private isStranger(reference: Reference): boolean {
    return this.admit !== undefined && this.admit(reference) !== reference;
  }

  private *admitted(stranger: Reference, pins: VALUE[], nesting: number): Task {
    const reference = this.admit?.(stranger);
    if (!reference) throw notAdmitted(stranger);
    yield* this.pinAll([reference], pins, nesting);
    return pins.pop()!;
  }

  private *viaRuby(name: string, args: Value[], pins: VALUE[], nesting: number): Task {
    const first = pins.length;
    yield* this.pinAll(args, pins, nesting);
    const result = yield* this.machine.call(() => this.known.callVm(name, pins.slice(first)));
    pins.length = first;
    return result;
  }

  private *symbol(symbol: symbol, pins: VALUE[]): Task {
    const { machine } = this;
    const name = yield* machine.call(() => this.string(symbol.description ?? ""));
    pins.push(name);
    const made = yield* machine.call(() => machine.c.rb_str_intern(name));
    pins.pop();
    if (isImmediate(made) && (made & 255) === STATIC_SYMBOL_TAG) this.staticSymbols.set(symbol, made);
    return made;
  }

  private *lambda(callable: Reference, pins: VALUE[]): Task {
    const { machine } = this;
    let proxy = this.proxies.find(callable);
    if (proxy === UNDEFINED) proxy = yield* machine.call(() => this.newProxy(callable, this.known.remoteClass));
    pins.push(proxy);
    const lambda = yield* machine.call(() => this.known.callVm("lambda_for", [proxy]));
    pins.pop();
    return lambda;
  }

  private reference(reference: Reference): VALUE {
    if (this.peer.owns(reference)) return reference.address;
    if (this.isStranger(reference)) return UNDEFINED;
    if (reference instanceof TypeReference) return this.proxies.classes.get(reference) ?? UNDEFINED;
    if (reference.kind === "callable") return UNDEFINED;
    // While rewinding, the allocation that unwound must be reached again.
    const existing = this.machine.rewinding ? UNDEFINED : this.proxies.find(reference);
    if (existing !== UNDEFINED) return existing;
    const { type } = reference;
    const klass = type ? this.proxies.classes.get(type) : reference.isIterable ? this.known.remoteEnumerableClass : this.known.remoteClass;
    return klass === undefined ? UNDEFINED : this.newProxy(reference, klass);
  }

  private newProxy(reference: Reference, klass: VALUE): VALUE {
    const proxy = this.proxies.allocate(klass);
    if (!this.machine.unwinding) this.proxies.attach(proxy, reference);
    return proxy;
  }

  private string(text: string): VALUE {
    const { machine } = this;
    const isShort = isShortAscii(text);
    const length = isShort ? text.length : Buffer.byteLength(text);
    const string = machine.c.rb_utf8_str_new(0, length);
    if (machine.unwinding) return string;
    const { bytes } = machine.memory;
    const content = stringContent(machine.memory, string);
    if (isShort) for (let index = 0; index < length; index++) bytes[content + index] = text.charCodeAt(index);
    else bytes.write(text, content, length, length === text.length ? "latin1" : "utf8");
    return string;
  }

  private bytes(bytes: Uint8Array): VALUE {
    const { machine } = this;
    const string = (bytes instanceof InvalidText ? machine.c.rb_utf8_str_new : machine.c.rb_str_new)(0, bytes.length);
    if (!machine.unwinding) machine.memory.bytes.set(bytes, stringContent(machine.memory, string));
    return string;
  }
}
