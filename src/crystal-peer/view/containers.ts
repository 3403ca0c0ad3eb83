/** Importers for what holds other values. A container is as far from its type as its farthest element. */
import type { Type } from "../../runtime/types.js";
import { fieldName } from "../../image/escape.js";
import { loosened } from "../../runtime/collections/storage.js";
import { layoutOf, makeObject, makeTuple } from "../../runtime/values.js";
import { InvalidText, PackedArray, RangeValue, floatValue } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import type { View } from "./view.js";
import { genericNameOf } from "./data-kinds.js";
import { COSTS, NEVER } from "./importer.js";
import type { Importer } from "./importer.js";

const SEQUENCES = new Map([
  ["Deque", "Zoisite0.new(__0)"],
  ["Slice", "Zoisite0.new(__0.size) { |index| __0[index] }"],
  ["StaticArray", "Zoisite0.new { |index| __0[index] }"],
]);

function farthest(values: Iterable<Value>, importer: Importer): number {
  let worst = 0;
  for (const value of values) {
    worst = Math.max(worst, importer.cost(value));
    if (worst === NEVER) break;
  }
  return worst;
}

/** For an element that is a number, whose cost goes only by a value's kind and range. */
function packedCost({ numbers, holdsFloats }: PackedArray, importer: Importer): number {
  if (numbers.length === 0) return COSTS.exact;
  if (holdsFloats) return importer.cost(floatValue(numbers[0]));
  let [least, most] = [numbers[0], numbers[0]];
  for (let index = 1; index < numbers.length; index++) {
    if (numbers[index] < least) least = numbers[index];
    else if (numbers[index] > most) most = numbers[index];
  }
  return farthest([least, most], importer);
}

/** The entry of a NamedTuple's key. JSON and JavaScript objects give strings where Ruby gives symbols. */
export function entryFor(map: Map<Value, Value>, key: string): Value | undefined {
  return map.has(Symbol.for(key)) ? map.get(Symbol.for(key)) : map.get(key);
}

function arrayMaker(type: Type): (items: unknown[]) => unknown {
  const { construct, fields } = layoutOf(type);
  const [storage, direct, size] = ["@storage", "@direct", "@size"].map(fieldName);
  const zeros = fields.map(([, zero]) => type.table.layouts.zeroOf(zero));
  return (items) => {
    const array = new construct(...zeros);
    array[storage] = array[direct] = items;
    array[size] = items.length;
    return array;
  };
}

export class Containers {
  private readonly arrayMakers: (((items: unknown[]) => unknown) | undefined)[] = [];

  constructor(private readonly view: View) {}

  array(type: Type): Importer {
    const [element] = type.args;
    // These have the numbers as JavaScript does.
    const takesPacked = element.numberKind !== undefined && element.numberKind !== "f32";
    return {
      takesPacked,
      cost: (value) =>
        value instanceof PackedArray ? packedCost(value, this.of(element)) : this.listCost(value, element, Array.isArray(value)),
      convert: (value) =>
        value instanceof PackedArray ? this.arrayWith(loosened(value.numbers), element) : this.arrayOf(value as Value[], element),
    };
  }

  set(type: Type): Importer {
    const [element] = type.args;
    const build = this.view.snippets.lazy("Zoisite0.new.tap { |set| __0.each { |item| set << item } }", {
      params: [this.arrayType(element)],
      types: [type],
    });
    return {
      cost: (value) => this.listCost(value, element, value instanceof Set),
      convert: (value) => build(this.arrayOf(value as Value[], element)),
    };
  }

  /** A Deque, Slice or StaticArray leaves Crystal as an object, but can be made from an Array. */
  sequence(type: Type): Importer | undefined {
    const code = SEQUENCES.get(genericNameOf(type));
    if (!code) return undefined;
    const [element, size] = type.args;
    const build = this.view.snippets.lazy(code, { params: [this.arrayType(element)], types: [type] });
    const fits = (value: Value): boolean => Array.isArray(value) && (size?.kind !== "number" || value.length === Number(size.name));
    return {
      cost: (value) => (fits(value) ? this.listCost(value, element, false) : NEVER),
      convert: (value) => build(this.arrayOf(value as Value[], element)),
    };
  }

  hash(type: Type): Importer {
    const [key, item] = type.args;
    const build = this.view.snippets.lazy("Zoisite0.new.tap { |hash| __0.each_with_index { |key, index| hash[key] = __1[index] } }", {
      params: type.args.map((arg) => this.arrayType(arg)),
      types: [type],
    });
    return {
      cost: (value) =>
        value instanceof Map ? Math.max(farthest(value.keys(), this.of(key)), farthest(value.values(), this.of(item))) : NEVER,
      convert: (value) =>
        build(this.arrayOf((value as Map<Value, Value>).keys(), key), this.arrayOf((value as Map<Value, Value>).values(), item)),
    };
  }

  tuple(type: Type): Importer {
    const fits = (value: Value): value is Value[] => Array.isArray(value) && value.length === type.args.length;
    return this.fixed(
      type,
      COSTS.near,
      (value) => (fits(value) ? value : undefined),
      (items) => makeTuple(type, items),
    );
  }

  namedTuple(type: Type): Importer {
    const itemsOf = (value: Value): Value[] | undefined => {
      if (!(value instanceof Map) || value.size !== type.args.length) return undefined;
      const items = type.keys!.map((key) => entryFor(value, key));
      return items.includes(undefined) ? undefined : (items as Value[]);
    };
    return this.fixed(type, COSTS.near, itemsOf, (items) => makeTuple(type, items));
  }

  range(type: Type): Importer {
    return this.fixed(
      type,
      COSTS.exact,
      (value) => (value instanceof RangeValue ? [value.begin, value.end] : undefined),
      ([begin, end], value) => makeObject(type, { "@begin": begin, "@end": end, "@exclusive": (value as RangeValue).exclusive }),
    );
  }

  bytes(type: Type): Importer {
    return {
      cost: (value) =>
        typeof value === "string" || value instanceof InvalidText ? COSTS.far : value instanceof Uint8Array ? COSTS.exact : NEVER,
      convert(value) {
        const storage = typeof value === "string" ? new TextEncoder().encode(value) : new Uint8Array(value as Uint8Array);
        return makeObject(type, { "@storage": storage, "@size": storage.length });
      },
    };
  }

  private of(type: Type): Importer {
    return this.view.importers.element(type);
  }

  private arrayType(element: Type): Type {
    return this.view.context.ask("instantiate", this.view.builtins.array, [element]);
  }

  private listCost(value: Value, element: Type, isNative: boolean): number {
    if (!Array.isArray(value) && !(value instanceof Set)) return NEVER;
    return Math.max(isNative ? COSTS.exact : COSTS.far, farthest(value, this.of(element)));
  }

  private arrayOf(values: Iterable<Value>, element: Type): unknown {
    const importer = this.of(element);
    const storage: unknown[] = [];
    for (const value of values) storage.push(importer.convert(value));
    return this.arrayWith(storage, element);
  }

  private arrayWith(storage: unknown[], element: Type): unknown {
    return (this.arrayMakers[element.id] ??= arrayMaker(this.arrayType(element)))(storage);
  }

  /** A container with one item for each of its type's arguments. */
  private fixed(
    type: Type,
    price: number,
    itemsOf: (value: Value) => Value[] | undefined,
    build: (items: unknown[], value: Value) => unknown,
  ): Importer {
    return {
      cost: (value) =>
        itemsOf(value)?.reduce<number>((worst, item, index) => Math.max(worst, this.of(type.args[index]).cost(item)), price) ?? NEVER,
      convert: (value) =>
        build(
          itemsOf(value)!.map((item, index) => this.of(type.args[index]).convert(item)),
          value,
        ),
    };
  }
}
