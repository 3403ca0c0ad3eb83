/** JavaScript's values and errors to the exchange's and back, for one bridge. */
import { fieldsOf, readFields } from "../exchange/error-fields.js";
import {
  type Conversation,
  driveBlocking,
  floatValue,
  GuestError,
  GuestExit,
  integerValue,
  Jump,
  LimitError,
  MAX_NESTING,
  PackedArray,
  type PackedNumbers,
  BridgeClosedError,
  RangeValue,
  Reference,
  RegexValue,
  TimeValue,
  type Value,
  WholeFloat,
} from "../exchange/index.js";
import { isArrayBuffer, isDate, isMap, isPlainObject, isRegExp, isSet, typedArrayName } from "./built-ins.js";
import type { Caller } from "./caller.js";
import { callerFrames, ExitError } from "./errors.js";
import { isHandle } from "./handle-registry.js";
import { JsObject } from "./js-object.js";
import type { LentBlock } from "./lent-block.js";
import { ByReference, Float, Range, Regex } from "./values.js";

const MOST_CAUSES = 20;

/** How the objects of guests look to JavaScript. */
export interface Appearance {
  show(reference: Reference): object;
  /** Finds out what `show` will need for a value, and gives the value to show. */
  introduce?(value: Value): Conversation;
  /** Whether `introduce` has anything to do. */
  hasStrangers?(value: Value): boolean;
  /** Whether a Hash with only strings or only symbols for keys is a plain object. */
  readonly plain?: boolean;
}

/** A plain object with no functions in it is data, and becomes a Hash. */
const isData = (object: object): boolean => isPlainObject(object) && !Object.values(object).some((value) => typeof value === "function");

function hasNamesForKeys(hash: Map<Value, Value>): boolean {
  const keys = [...hash.keys()];
  return keys.every((key) => typeof key === "string") || keys.every((key) => typeof key === "symbol");
}

export const nameOf = (key: unknown): string => (typeof key === "symbol" ? (key.description ?? "") : String(key));

/** Bytes stay bytes. The rest are arrays of numbers, which the receiver copies in one piece. */
function typedArrayValue(array: PackedNumbers, name: string): Value {
  if (name === "Uint8Array") return array instanceof Uint8Array ? array : new Uint8Array(array.buffer, array.byteOffset, array.length);
  if (name === "Uint8ClampedArray") return new PackedArray(new Uint8Array(array.buffer, array.byteOffset, array.length));
  if (name.startsWith("Big")) return Array.from(array as unknown as BigInt64Array, integerValue);
  if (name === "Float16Array") return new PackedArray(Float32Array.from(array));
  const Ours = Reflect.get(globalThis, name) as Float64ArrayConstructor;
  return new PackedArray(array instanceof Ours ? array : new Ours(array.buffer as ArrayBuffer, array.byteOffset, array.length));
}

function timeOf(date: Date): TimeValue {
  const milliseconds = date.getTime();
  if (Number.isNaN(milliseconds)) throw new RangeError("an invalid Date cannot be given to a guest");
  const seconds = Math.floor(milliseconds / 1000);
  return new TimeValue(seconds, (milliseconds - seconds * 1000) * 1e6, null);
}

export class Converter {
  private readonly jsObjects = new WeakMap<object, JsObject>();

  constructor(
    readonly caller: Caller,
    private readonly appearance: Appearance,
  ) {}

  /** Makes a guest's block callable from JavaScript. */
  toFunction(block: LentBlock): (...args: unknown[]) => unknown {
    const { caller } = this;
    return (...args) => {
      const start = (): ReturnType<LentBlock["call"]> => block.call(args.map((arg) => this.toValue(arg)));
      if (caller.isRemote) return caller.runAsync(block.language, start, undefined, this);
      return block.mayWait ? caller.runOrWait(block.language, start, undefined, this) : caller.run(block.language, start, this);
    };
  }

  toValue(given: unknown, depth = 0): Value {
    switch (typeof given) {
      case "undefined":
        return null;
      case "boolean":
      case "number":
        return given;
      case "string":
        if (/\p{Surrogate}/u.test(given)) throw new TypeError("a string with half of a surrogate pair cannot be given to a guest");
        return given;
      case "bigint":
        return integerValue(given);
      case "symbol":
        return Symbol.for(given.description ?? "");
      default:
        return given === null ? null : this.objectToValue(given as object, depth);
    }
  }

  toReference(object: object): Reference {
    if (isHandle(object)) return this.caller.handles.referenceOf(object);
    let reference = this.jsObjects.get(object);
    if (!reference) this.jsObjects.set(object, (reference = new JsObject(object, this)));
    return reference;
  }

  /** What must come before `toJs`, which can ask the guests nothing. */
  *introduce(value: Value): Conversation {
    return this.appearance.hasStrangers?.(value) ? yield* this.appearance.introduce!(value) : value;
  }

  /** Both steps, for a caller that is no conversation. */
  receive(value: Value): unknown {
    return this.toJs(this.appearance.hasStrangers?.(value) ? driveBlocking(this.appearance.introduce!(value)) : value);
  }

  toJs(value: Value): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Reference) return value instanceof JsObject ? value.target : this.appearance.show(value);
    if (value instanceof WholeFloat) return value.value;
    if (value instanceof PackedArray) return Array.from(value.numbers);
    if (Array.isArray(value)) return value.map((element) => this.toJs(element));
    if (value instanceof Map && this.appearance.plain && hasNamesForKeys(value))
      return Object.fromEntries(Array.from(value, ([key, element]) => [nameOf(key), this.toJs(element)]));
    if (value instanceof Map) return new Map(Array.from(value, ([key, element]) => [this.toJs(key), this.toJs(element)]));
    if (value instanceof Set) return new Set(Array.from(value, (element) => this.toJs(element)));
    if (value instanceof RangeValue) return new Range(this.toJs(value.begin), this.toJs(value.end), value.exclusive);
    if (value instanceof RegexValue)
      return value.syntax === "javascript" ? new RegExp(value.source, value.flags) : new Regex(value.source, value.flags, value.syntax);
    if (value instanceof TimeValue) return new Date(value.unixSeconds * 1000 + Math.floor(value.nanoseconds / 1e6));
    return value;
  }

  /** What a JavaScript callback threw, in a form that guests can rescue and that comes back as the same object. */
  toGuestError(thrown: unknown, causes = MOST_CAUSES): unknown {
    if (thrown instanceof ExitError) return new GuestExit(thrown.status);
    if ([GuestError, Jump, LimitError, BridgeClosedError].some((passing) => thrown instanceof passing)) return thrown;
    const exception = this.toReference(Object(thrown) === thrown ? (thrown as object) : new Error(String(thrown)));
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    // What lies behind a host's error is no business of a sandboxed guest.
    const behind = thrown instanceof Error && causes > 0 && !this.caller.isRemote ? thrown.cause : undefined;
    const cause = behind instanceof Error ? this.toGuestError(behind, causes - 1) : undefined;
    return new GuestError({ language: "javascript", className: exception.className, message, exception, cause });
  }

  /** What the caller of the API is thrown. */
  toJsError(error: unknown, language: GuestError["language"]): unknown {
    if (error instanceof GuestExit) return this.toJsError(new ExitError(error.status, language), language);
    if (!(error instanceof GuestError)) return error;
    if (error.exception instanceof JsObject) return error.exception.target;
    // An error that a callback lets through comes this way again.
    if (Object.hasOwn(error, "fields")) return error;
    if (error.cause !== undefined) error.cause = this.toJsError(error.cause, language);
    return Object.assign(error, { fields: this.fieldsOf(error), stack: error.stack + callerFrames() });
  }

  private fieldsOf(error: GuestError): Record<string, unknown> {
    readFields(error);
    return Object.fromEntries((fieldsOf.get(error) ?? []).map(([name, value]) => [name, this.toJs(value)]));
  }

  private objectToValue(object: object, depth: number): Value {
    if (isHandle(object)) return this.caller.handles.referenceOf(object);
    const typedArray = typedArrayName(object);
    if (typedArray) return typedArrayValue(object as PackedNumbers, typedArray);
    if (isArrayBuffer(object)) return new Uint8Array(object);
    if (object instanceof Float) return floatValue(object.value);
    if (object instanceof ByReference) return this.toReference(object.target);
    if (isDate(object)) return timeOf(object);
    if (object instanceof Regex) return new RegexValue(object.source, object.flags, object.syntax);
    if (isRegExp(object)) return new RegexValue(object.source, object.flags, "javascript");
    const isContainer = Array.isArray(object) || isMap(object) || isSet(object) || object instanceof Range;
    if (!isContainer && !isData(object)) return this.toReference(object);
    if (depth >= MAX_NESTING) throw new RangeError(`the value is cyclic, or nested more than ${MAX_NESTING} levels deep`);
    const inner = (element: unknown): Value => this.toValue(element, depth + 1);
    if (Array.isArray(object)) return Array.from(object, inner);
    if (isSet(object)) return new Set(Array.from(object, inner));
    if (object instanceof Range) return new RangeValue(inner(object.begin), inner(object.end), object.exclusive);
    const entries: Iterable<[unknown, unknown]> = isMap(object) ? object : Object.entries(object);
    return new Map(Array.from(entries, ([key, element]) => [inner(key), inner(element)]));
  }
}
