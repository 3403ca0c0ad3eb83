/** From Crystal to the exchange. The static type picks the conversion once, so a call pays only for the value. */
import { isUtf8 } from "../../host/system.js";
import { itemName } from "../../image/escape.js";
import type { Type } from "../../runtime/types.js";
import { loosened } from "../../runtime/collections/storage.js";
import type { Str } from "../../runtime/strings.js";
import { readField, runtimeTypeOf, tupleItems, typeOfClassValue, unwrap } from "../../runtime/values.js";
import type { CrystalObject } from "../../runtime/values.js";
import { InvalidText, MAX_NESTING, RangeValue, TimeValue, floatValue, integerValue, refusal } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import { CrystalInstance } from "./crystal-instance.js";
import { CrystalProc } from "./crystal-proc.js";
import { heldValue } from "./rb-ref.js";
import type { View } from "./view.js";
import { dataKindOf } from "./data-kinds.js";
import { regexExporter } from "./regexes.js";
import { detached } from "./structs.js";
import type { Linked } from "./overrides.js";

export type Exporter = (value: unknown, depth: number) => Value;

const ITEM_NAMES: string[] = [];

const same: Exporter = (value) => value as Value;

function exportString(string: Str): Value {
  if (typeof string === "string") return string;
  const bytes = Buffer.from(string.bytes, "latin1");
  return isUtf8(bytes) ? bytes.toString("utf8") : new InvalidText(bytes);
}

function below(depth: number): number {
  if (depth >= MAX_NESTING) throw refusal("ArgumentError", `the value contains itself, or is nested more than ${MAX_NESTING} levels deep`);
  return depth + 1;
}

/** The items of an Array or a Slice. */
function itemsOf(collection: unknown, startField: string): ArrayLike<unknown> {
  const storage = readField(collection, "@storage") as unknown[] | Uint8Array | null;
  const start = readField(collection, startField) as number;
  const items = storage?.slice(start, start + (readField(collection, "@size") as number)) ?? [];
  return items instanceof BigUint64Array ? loosened(items) : items;
}

function arrayItems(array: unknown): unknown[] {
  const items = itemsOf(array, "@start");
  return Array.isArray(items) ? items : loosened(items as ArrayLike<number>);
}

export class Exporters {
  private readonly made: (Exporter | undefined)[] = [];

  constructor(private readonly view: View) {}

  of(type: Type): Exporter {
    return (this.made[type.id] ??= this.make(type));
  }

  /** The items of a tuple, which knows their types. */
  items(tuple: CrystalObject, depth = 0): Value[] {
    const { args } = tuple.$type;
    const values = new Array<Value>(args.length);
    for (let index = 0; index < args.length; index++)
      values[index] = this.of(args[index])(tuple[(ITEM_NAMES[index] ??= itemName(index))], depth);
    return values;
  }

  private make(type: Type): Exporter {
    if (type.kind === "union" || type.kind === "virtual" || type.form === "module") {
      return (value, depth) => this.of(runtimeTypeOf(value, type))(unwrap(value), depth);
    }
    const { view } = this;
    const snippet = (code: string): ((value: unknown) => unknown) => view.snippets.lazy(code, { params: [type] });
    const { args } = type;
    switch (dataKindOf(type)) {
      case "nil":
        return () => null;
      case "bool":
      case "integer":
      case "symbol":
        return same;
      case "float":
        return (value) => floatValue(value as number);
      case "char":
        return (value) => String.fromCodePoint(value as number);
      case "string":
        return (value) => exportString(value as Str);
      case "bytes":
        return (value) => {
          const copied = itemsOf(value, "@offset") as ArrayLike<number>;
          return copied instanceof Uint8Array && copied.constructor === Uint8Array ? copied : Uint8Array.from(copied);
        };
      case "array":
        return (value, depth) => this.all(arrayItems(value), args[0], depth);
      case "tuple":
        return (value, depth) => this.items(value as CrystalObject, below(depth));
      case "namedTuple":
        return (value, depth) => {
          const { keys } = (value as CrystalObject).$type;
          return new Map(this.items(value as CrystalObject, below(depth)).map((item, index) => [Symbol.for(keys![index]), item]));
        };
      case "hash": {
        const split = snippet("{__0.keys, __0.values}");
        return (value, depth) => {
          const [keys, values] = tupleItems(split(value)).map((array, index) => this.all(arrayItems(array), args[index], depth));
          return new Map(keys.map((key, index) => [key, values[index]]));
        };
      }
      case "set": {
        const list = snippet("__0.to_a");
        return (value, depth) => new Set(this.all(arrayItems(list(value)), args[0], depth));
      }
      case "range":
        return (value, depth) => {
          const [begin, end] = ["@begin", "@end"].map((field, index) => this.of(args[index])(readField(value, field), below(depth)));
          return new RangeValue(begin, end, readField(value, "@exclusive") as boolean);
        };
      case "time": {
        const parts = snippet("{__0.to_unix, __0.nanosecond, __0.utc? ? nil : __0.offset}");
        return (value) => new TimeValue(...(tupleItems(parts(value)) as [number, number, number | null]));
      }
      case "regex":
        return regexExporter(view, type);
      case "bigInteger": {
        const digits = snippet("__0.to_s");
        return (value) => integerValue(BigInt(digits(value) as string));
      }
      case "proc":
        return (value) => CrystalProc.for(view, value as object, type);
      case "pointer":
        return (value) => new CrystalInstance(view.pointerType, type, detached(value));
      case "rbRef":
        return (value) => heldValue(value as CrystalObject);
      case "class":
        return (value) => view.typeFor(typeOfClassValue(value));
      default: {
        if (type.row.internal) {
          return () => {
            throw refusal("TypeError", `${type.toString()} is internal to the standard library, and cannot leave Crystal`);
          };
        }
        const exposed = view.typeFor(type);
        if (exposed.face?.exposed.form === "module") return (value) => (value as Linked).$standsFor ?? exposed.referenceTo(value);
        return (value) => exposed.referenceTo(value);
      }
    }
  }

  private all(items: unknown[], type: Type, depth: number): Value[] {
    const exporter = this.of(type);
    if (exporter === same) return items as Value[];
    const inner = below(depth);
    return items.map((item) => exporter(item, inner));
  }
}
