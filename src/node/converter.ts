/** JavaScript's values and errors to the exchange's and back, for one bridge. */
import { types } from "node:util";
import { decodeValue } from "../../bridge/codec.js";
import { fieldsOf, readFields, refuseReference } from "../../bridge/error-fields.js";
import { CompileFailure } from "../crystal/diagnostic.js";
import {
  floatValue,
  GuestError,
  GuestExit,
  integerValue,
  Jump,
  type Keywords,
  LimitError,
  MAX_NESTING,
  PackedArray,
  BridgeClosedError,
  RangeValue,
  Reference,
  RegexValue,
  TimeValue,
  type Value,
  WholeFloat,
} from "../exchange/index.js";
import { CompileError } from "../sandbox/compile-error.js";
import { callerFrames, ExitError } from "./errors.js";
import { BaseHandle, type HandleRegistry } from "./handle-registry.js";
import { JsObject } from "./js-object.js";
import type { LentBlock } from "./lent-block.js";
import { call as callSchema, checkOption } from "./option-checks.js";
import type { CallOptions } from "./options.js";
import { ByReference, Float, Range, Regex } from "./values.js";

export interface ConvertedCall {
  args: Value[];
  keywords?: Keywords;
  block?: Reference;
}

/** A plain object with no functions in it is data, and becomes a Hash. As with the other built-in types, it may be another realm's. */
function isData(object: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(object);
  const isPlain = prototype === null || (Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, "isPrototypeOf"));
  return isPlain && !Object.values(object).some((value) => typeof value === "function");
}

/** A guest's Hash arrives as a Map, often with symbols for keys, and may be passed on as keywords. */
function keywordsIn(kwargs: object): [string, unknown][] {
  if (!types.isMap(kwargs)) return Object.entries(kwargs);
  return Array.from(kwargs, ([key, value]) => [typeof key === "symbol" ? (key.description ?? "") : String(key), value]);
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
    private readonly handles: HandleRegistry<BaseHandle>,
    /** Whether the guests answer only asynchronously. */
    readonly isRemote: boolean,
    /** Makes a guest's block callable from JavaScript. */
    readonly toFunction: (block: LentBlock) => (...args: unknown[]) => unknown,
    /** Passes on what guests have printed, so that it comes before what a callback prints. */
    readonly flush: () => void,
  ) {}

  toCall(method: string, args: readonly unknown[], options: CallOptions | undefined): ConvertedCall {
    if (options !== undefined || typeof method !== "string" || !Array.isArray(args))
      checkOption(callSchema, { method, args, options }, "call");
    const keywords = options?.kwargs ? keywordsIn(options.kwargs).map(([name, value]) => [name, this.toValue(value)] as const) : [];
    return {
      args: Array.from(args, (arg) => this.toValue(arg)),
      keywords: keywords.length > 0 ? new Map(keywords) : undefined,
      block: options?.block && this.toReference(options.block),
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
    if (object instanceof BaseHandle) return this.handles.referenceOf(object);
    let reference = this.jsObjects.get(object);
    if (!reference) this.jsObjects.set(object, (reference = new JsObject(object, this)));
    return reference;
  }

  toJs(value: Value): unknown {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof Reference) return value instanceof JsObject ? value.target : this.handles.handleFor(value);
    if (value instanceof WholeFloat) return value.value;
    if (value instanceof PackedArray) return Array.from(value.numbers);
    if (Array.isArray(value)) return value.map((element) => this.toJs(element));
    if (value instanceof Map) return new Map(Array.from(value, ([key, element]) => [this.toJs(key), this.toJs(element)]));
    if (value instanceof Set) return new Set(Array.from(value, (element) => this.toJs(element)));
    if (value instanceof RangeValue) return new Range(this.toJs(value.begin), this.toJs(value.end), value.exclusive);
    if (value instanceof RegexValue) return new Regex(value.source, value.flags);
    if (value instanceof TimeValue) return new Date(value.unixSeconds * 1000 + Math.floor(value.nanoseconds / 1e6));
    return value;
  }

  /** What a JavaScript callback threw, in a form that guests can rescue and that comes back as the same object. */
  toGuestError(thrown: unknown): unknown {
    if (thrown instanceof ExitError) return new GuestExit(thrown.status);
    if ([GuestError, Jump, LimitError, BridgeClosedError].some((passing) => thrown instanceof passing)) return thrown;
    const exception = this.toReference(Object(thrown) === thrown ? (thrown as object) : new Error(String(thrown)));
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    return new GuestError({ language: "javascript", className: exception.className, message, exception });
  }

  /** What the caller of the API is thrown. */
  toJsError(error: unknown, language: GuestError["language"]): unknown {
    if (error instanceof CompileFailure) return CompileError.from(error);
    if (error instanceof GuestExit) return this.toJsError(new ExitError(error.status, language), language);
    if (!(error instanceof GuestError)) return error;
    if (error.exception instanceof JsObject) return error.exception.target;
    // An error that a callback lets through comes this way again.
    return Object.hasOwn(error, "fields")
      ? error
      : Object.assign(error, { fields: this.fieldsOf(error), stack: error.stack + callerFrames() });
  }

  private fieldsOf(error: GuestError): Record<string, unknown> {
    readFields(error);
    const fields = Object.entries(fieldsOf.get(error) ?? {});
    return Object.fromEntries(fields.map(([name, json]) => [name, this.toJs(decodeValue(json, refuseReference))]));
  }

  private objectToValue(object: object, depth: number): Value {
    if (object instanceof Uint8Array) return object;
    if (types.isUint8Array(object)) return new Uint8Array(object.buffer, object.byteOffset, object.length);
    if (types.isArrayBuffer(object)) return new Uint8Array(object);
    if (object instanceof Float) return floatValue(object.value);
    if (object instanceof ByReference) return this.toReference(object.target);
    if (types.isDate(object)) return timeOf(object);
    if (object instanceof Regex) return new RegexValue(object.source, object.flags);
    if (types.isRegExp(object)) return new RegexValue(object.source, (object.ignoreCase ? "i" : "") + (object.dotAll ? "m" : ""));
    const isContainer = Array.isArray(object) || types.isMap(object) || types.isSet(object) || object instanceof Range;
    if (!isContainer && !isData(object)) return this.toReference(object);
    if (depth >= MAX_NESTING) throw new RangeError(`the value is cyclic, or nested more than ${MAX_NESTING} levels deep`);
    const inner = (element: unknown): Value => this.toValue(element, depth + 1);
    if (Array.isArray(object)) return Array.from(object, inner);
    if (types.isSet(object)) return new Set(Array.from(object, inner));
    if (object instanceof Range) return new RangeValue(inner(object.begin), inner(object.end), object.exclusive);
    const entries: Iterable<[unknown, unknown]> = types.isMap(object) ? object : Object.entries(object);
    return new Map(Array.from(entries, ([key, element]) => [inner(key), inner(element)]));
  }
}
