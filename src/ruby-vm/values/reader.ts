/** Turns Ruby objects into exchange values by reading Ruby's memory. It runs no Ruby code and never unwinds. */
import { isUtf8 } from "../../host/system.js";
import {
  BY_COPY,
  type CopyDepth,
  floatValue,
  integerValue,
  InvalidText,
  MAX_NESTING,
  RangeValue,
  type Reference,
  type ReferenceKind,
  refusal,
  RegexValue,
  TimeValue,
  type Value,
} from "../../exchange/index.js";
import type { Machine, VALUE } from "../machine.js";
import { RubyObject, type RubyPeer } from "../requests.js";
import { NIL, STATIC_SYMBOL_TAG, TRUE, TYPE } from "../wasm/constants.js";
import type { Memory } from "../wasm/memory.js";
import {
  arrayContent,
  arrayLength,
  bitsOf,
  hashPairs,
  hasType,
  isImmediate,
  stringContent,
  stringLength,
  tableItems,
} from "../wasm/objects.js";
import { decodeText } from "./encodings.js";
import type { Known } from "./known.js";
import type { Proxies } from "./proxies.js";

export const tooDeep = (): Error => refusal("ArgumentError", `a value that is cyclic or over ${MAX_NESTING} levels deep cannot cross`);

/** Up to this length, a loop beats a call into Node. */
export const SHORT_TEXT = 12;
const CHEAP_TEXT = 4096;
const MOST_BYTES_COPIED = 2 ** 30;
/** About what a JavaScript object takes besides its content, and what an element of one takes. */
const [OBJECT_BYTES, ELEMENT_BYTES] = [32, 8];
const REPLACEMENT_CHARACTER = "\uFFFD";

export class Reader {
  /** Every Ruby object that is held from outside. Ruby's collector treats them as roots. */
  readonly objects = new Map<VALUE, RubyObject>();
  private readonly staticSymbols = new Map<VALUE, symbol>();
  private readonly memory: Memory;
  private readonly copyLimit: number;
  private bytesCopied = 0;

  constructor(
    private readonly machine: Machine,
    private readonly known: Known,
    private readonly proxies: Proxies,
    private readonly peer: RubyPeer,
  ) {
    this.memory = machine.memory;
    this.copyLimit = Math.min(MOST_BYTES_COPIED, 2 * machine.heap.limitMb * 2 ** 20);
  }

  /** Parts that a value shares are copied once for each use, so a small value could fill the host's memory. Each crossing has a limit. */
  startCrossing(): void {
    this.bytesCopied = 0;
  }

  read(value: VALUE, depth: CopyDepth = BY_COPY, nesting = 0): Value {
    if (value & 1) return value >> 1;
    if (!isImmediate(value)) return this.heapObject(value, depth, nesting);
    if (value === NIL) return null;
    return (value & 255) === STATIC_SYMBOL_TAG ? this.staticSymbol(value) : value === TRUE;
  }

  /** Whether it is a scalar, a proxy or a short string, which can as well be read twice. */
  isCheapToRead(value: VALUE): boolean {
    if (isImmediate(value) || this.proxies.isProxy(value)) return true;
    const type = this.memory.word(value) & TYPE.mask;
    return type === TYPE.string ? stringLength(this.memory, value) <= CHEAP_TEXT : type === TYPE.float || type === TYPE.symbol;
  }

  /** `value` must be a heap object. */
  reference(value: VALUE): Reference {
    const flags = this.memory.word(value);
    if (this.proxies.isProxy(value)) return this.proxies.referenceOf(value) ?? this.refuseEmpty(value);
    const kind = this.kindOf(value, flags & TYPE.mask);
    if (kind === "type") return this.proxies.types.get(value) ?? this.handle(value, kind);
    if (kind !== "callable") return this.handle(value, kind);
    const target = this.machine.c.rb_ivar_get(value, this.known.id("@zoisite_target"));
    const foreign = !isImmediate(target) && this.proxies.isProxy(target) ? this.proxies.referenceOf(target) : undefined;
    return foreign?.kind === "callable" ? foreign : this.handle(value, kind);
  }

  /** A proxy gets a handle of its own, because whoever holds it also wants its Ruby class and variables kept. */
  private byReference(value: VALUE): Reference {
    return this.proxies.isProxy(value) ? this.handle(value, "object") : this.reference(value);
  }

  text(string: VALUE): string {
    const start = stringContent(this.memory, string);
    const end = start + stringLength(this.memory, string);
    const { bytes } = this.memory;
    if (end - start > SHORT_TEXT) return bytes.toString("utf8", start, end);
    let text = "";
    for (let at = start; at < end; at++) {
      if (bytes[at] > 127) return bytes.toString("utf8", start, end);
      text += String.fromCharCode(bytes[at]);
    }
    return text;
  }

  className(value: VALUE): string {
    const { c } = this.machine;
    const path = c.rb_class_path_cached(c.rb_obj_class(value));
    return isImmediate(path) ? "(anonymous class)" : this.text(path);
  }

  private heapObject(value: VALUE, depth: CopyDepth, nesting: number): Value {
    const type = this.memory.word(value) & TYPE.mask;
    if (type === TYPE.float) return floatValue(this.memory.view.getFloat64(value + this.memory.layout.float.value, true));
    if (type === TYPE.bignum) return this.bignum(value);
    if (type === TYPE.symbol) return Symbol.for(this.text(this.machine.c.rb_sym2str(value)));
    if (depth <= 0) return this.byReference(value);
    if (type === TYPE.string) return this.string(value);
    if (nesting >= MAX_NESTING) throw tooDeep();
    if (type === TYPE.array) return this.array(value, depth - 1, nesting + 1);
    if (type === TYPE.hash) return this.hash(value, depth - 1, nesting + 1);
    if (type === TYPE.regexp) return this.regex(value);
    if (this.proxies.isProxy(value)) return this.proxies.referenceOf(value) ?? this.refuseEmpty(value);
    const { known } = this;
    if (type === TYPE.struct && this.isKindOf(value, known.rangeClass)) return this.range(value, depth - 1, nesting + 1);
    const setType = this.memory.layout.set ? TYPE.data : TYPE.object;
    if (type === setType && this.isKindOf(value, known.setClass)) return this.set(value, depth - 1, nesting + 1);
    const isTime = type === TYPE.data && this.isKindOf(value, known.timeClass) && this.isTimeInitialized(value);
    return isTime ? this.time(value) : this.reference(value);
  }

  private isKindOf(value: VALUE, klass: VALUE): boolean {
    return this.machine.c.rb_obj_is_kind_of(value, klass) === TRUE;
  }

  private kindOf(value: VALUE, type: number): ReferenceKind {
    const { c } = this.machine;
    switch (type) {
      case TYPE.string:
        return "string";
      case TYPE.array:
        return "array";
      case TYPE.hash:
        return "hash";
      case TYPE.class:
      case TYPE.module:
        return "type";
      case TYPE.data:
        return c.rb_obj_is_proc(value) || c.rb_obj_is_method(value) ? "callable" : "object";
      default:
        return "object";
    }
  }

  private handle(value: VALUE, kind: ReferenceKind): RubyObject {
    let object = this.objects.get(value);
    if (!object) this.objects.set(value, (object = new RubyObject(this.peer, value, kind)));
    return object;
  }

  private charge(bytes: number): void {
    this.bytesCopied += OBJECT_BYTES + bytes;
    if (this.bytesCopied <= this.copyLimit) return;
    throw refusal("ArgumentError", `a value whose copy would take over ${this.copyLimit / 2 ** 20} MB cannot cross`);
  }

  private refuseEmpty(proxy: VALUE): never {
    const causes = "its initialize did not call super, or its class is abstract or shows no constructor";
    throw refusal("RuntimeError", `this ${this.className(proxy)} is empty: ${causes}`, "ruby");
  }

  private staticSymbol(value: VALUE): symbol {
    let symbol = this.staticSymbols.get(value);
    if (!symbol) this.staticSymbols.set(value, (symbol = Symbol.for(this.text(this.machine.c.rb_sym2str(value)))));
    return symbol;
  }

  private string(value: VALUE): Value {
    const { memory } = this;
    this.charge(stringLength(memory, value));
    const { layout } = memory;
    const encoding = bitsOf(memory.word(value), layout.string.encoding);
    const text = encoding === layout.encoding.utf8 || encoding === layout.encoding.ascii ? this.text(value) : undefined;
    if (text !== undefined && !text.includes(REPLACEMENT_CHARACTER)) return text;
    const start = stringContent(memory, value);
    const bytes = memory.bytes.subarray(start, start + stringLength(memory, value));
    if (text !== undefined) return isUtf8(bytes) ? text : new InvalidText(bytes);
    if (encoding === layout.encoding.binary) return new Uint8Array(bytes);
    return decodeText(bytes, memory.cString(memory.word(this.machine.c.rb_enc_get(value) + layout.encoding.name)));
  }

  private bignum(value: VALUE): number | bigint {
    const { memory } = this;
    const flags = memory.word(value);
    const { bignum } = memory.layout;
    const embedded = flags & bignum.embedded;
    const length = embedded ? bitsOf(flags, bignum.embeddedLength) : memory.word(value + bignum.length);
    const digits = embedded ? value + bignum.content : memory.word(value + bignum.pointer);
    const sign = flags & bignum.positive ? 1 : -1;
    if (length <= 2) {
      const magnitude = (memory.word(digits) >>> 0) + (length === 2 ? (memory.word(digits + 4) >>> 0) * 2 ** 32 : 0);
      if (Number.isSafeInteger(magnitude)) return sign * magnitude;
    }
    this.charge(4 * length);
    const hex = Buffer.from(memory.bytes.subarray(digits, digits + 4 * length))
      .reverse()
      .toString("hex");
    return integerValue(BigInt(sign) * BigInt(`0x${hex}`));
  }

  private array(value: VALUE, depth: CopyDepth, nesting: number): Value[] {
    const { memory } = this;
    const length = arrayLength(memory, value);
    const content = arrayContent(memory, value);
    this.charge(length * ELEMENT_BYTES);
    const items = new Array<Value>(length);
    for (let index = 0; index < length; index++) items[index] = this.read(memory.word(content + 4 * index), depth, nesting);
    return items;
  }

  private hash(value: VALUE, depth: CopyDepth, nesting: number): Map<Value, Value> {
    const pairs = hashPairs(this.memory, value);
    this.charge(2 * pairs.length * ELEMENT_BYTES);
    const map = new Map<Value, Value>();
    for (let index = 0; index < pairs.length; index += 2) {
      map.set(this.read(pairs[index], BY_COPY, nesting), this.read(pairs[index + 1], depth, nesting));
    }
    return map;
  }

  private set(value: VALUE, depth: CopyDepth, nesting: number): Value {
    const members = this.membersOf(value);
    if (!members) return this.reference(value);
    this.charge(4 * members.length * ELEMENT_BYTES);
    return new Set(members.map((member) => this.read(member, depth, nesting)));
  }

  /** Nothing for a Set around a Hash that was never given one. */
  private membersOf(set: VALUE): VALUE[] | undefined {
    const { c, memory, layout } = this.machine;
    if (layout.set) return tableItems(memory, c.rb_check_typeddata(set, layout.set.dataType) + layout.set.table, layout.set);
    const hash = c.rb_ivar_get(set, this.known.id("@hash"));
    return hasType(memory, hash, TYPE.hash) ? hashPairs(memory, hash).filter((_, index) => index % 2 === 0) : undefined;
  }

  private range(value: VALUE, depth: CopyDepth, nesting: number): RangeValue {
    const { memory } = this;
    const { struct } = memory.layout;
    const fields = memory.word(value) & struct.embedded ? value + struct.content : memory.word(value + struct.pointer);
    this.charge(0);
    const [begin, end] = [0, 4].map((offset) => this.read(memory.word(fields + offset), depth, nesting));
    return new RangeValue(begin, end, memory.word(fields + 8) === TRUE);
  }

  private regex(value: VALUE): Value {
    const { regexp } = this.memory.layout;
    const source = this.memory.word(value + regexp.source);
    if (isImmediate(source)) return this.reference(value);
    const options = this.machine.c.rb_reg_options(value);
    const letter = (flag: number, name: string): string => (options & flag ? name : "");
    return new RegexValue(
      this.text(source),
      letter(regexp.ignoreCase, "i") + letter(regexp.multiline, "m") + letter(regexp.extended, "x"),
      "ruby",
    );
  }

  /** Ruby's functions raise for a Time that was only allocated. */
  private isTimeInitialized(value: VALUE): boolean {
    const { dataType, zoneMode, zoneModeMask, uninitialized } = this.memory.layout.time;
    const fields = this.machine.c.rb_check_typeddata(value, dataType);
    return (this.memory.bytes[fields + zoneMode] & zoneModeMask) !== uninitialized;
  }

  /** These C functions allocate, so the collector is held off. */
  private time(value: VALUE): TimeValue {
    const { c } = this.machine;
    const wasOff = c.rb_gc_disable_no_rest();
    const [seconds, nanoseconds] = [c.time_to_i(value), c.time_nsec(value)];
    const offset = c.time_utc_p(value) === TRUE ? null : Number(this.read(c.rb_time_utc_offset(value)));
    if (!wasOff) c.rb_gc_enable();
    return new TimeValue(Number(this.read(seconds)), Number(this.read(nanoseconds)), offset);
  }
}
