/** Choosing the Crystal type that a value takes, where a restriction leaves that open. */
import { ANYTHING } from "../../image/surface.js";
import type * as surface from "../../image/surface.js";
import type { Type } from "../../runtime/types.js";
import { InvalidText, RangeValue, Reference, RegexValue, TimeValue, WholeFloat, dataOf } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import { CrystalInstance } from "./crystal-instance.js";
import { CrystalProc } from "./crystal-proc.js";
import { CrystalType } from "./crystal-type.js";
import type { View } from "./view.js";
import { FOREIGN_ENUMERABLE } from "./data-kinds.js";
import { COSTS, NEVER } from "./importer.js";
import { isIntegerValue } from "./scalars.js";

type Expectation = surface.Expectation<Type>;

export class Chooser {
  /** @param blanks the types for an empty container: of its elements or keys, and of its values. */
  constructor(
    private readonly view: View,
    private readonly blanks?: readonly [Type, Type],
  ) {}

  /** Choosers that guess otherwise at an empty container. */
  get alternatives(): Chooser[] {
    const { string, int32 } = this.view.builtins;
    return [new Chooser(this.view, [string, string]), new Chooser(this.view, [string, int32])];
  }

  /** The type for a value, or undefined if none meets the expectation. For an exact one the caller still checks the value. */
  typeFor(expectation: Expectation, value: Value): Type | undefined {
    switch (expectation.kind) {
      case "exact":
        return expectation.type;
      case "open":
        if (expectation.usual && this.view.importers.of(expectation.usual).cost(value) === COSTS.exact) return expectation.usual;
        return this.within(this.natural(value, []), expectation.within, value);
      case "generic":
        return this.generic(expectation.declaration, expectation.args, value);
      case "either": {
        let [best, least]: [Type | undefined, number] = [undefined, NEVER];
        for (const option of expectation.options) {
          const type = this.typeFor(option, value);
          const cost = type ? this.costOf(option, type, value) : NEVER;
          if (cost < least && cost < COSTS.dropped) [best, least] = [type, cost];
        }
        return best;
      }
    }
  }

  costOf(expectation: Expectation, type: Type, value: Value): number {
    const cost = this.view.importers.of(type).cost(value);
    if (expectation.kind !== "open" || cost === NEVER) return cost;
    return expectation.within ? COSTS.open - COSTS.ancestor : COSTS.open;
  }

  private within(type: Type | undefined, bound: Type | undefined, value: Value): Type | undefined {
    if (!type || !bound || type.isA(bound)) return type;
    const { builtins, subclasses } = this.view;
    if (value instanceof Reference && value.isIterable) return this.iterable(bound);
    if (bound.form === "module") return subclasses.standIn(value, bound)?.crystalType;
    if (bound === builtins.float && isIntegerValue(value)) return builtins.numbers.f64;
    if (bound !== builtins.proc || !(value instanceof Reference) || value.kind !== "callable") return undefined;
    return this.instantiate(builtins.proc, [this.view.rbRefType]);
  }

  private generic(declaration: Type, args: Expectation[], value: Value): Type | undefined {
    const { builtins } = this.view;
    if (declaration === builtins.proc && !(value instanceof CrystalProc)) {
      const types = args.map((arg) => (arg.kind === "exact" ? arg.type : this.view.rbRefType));
      return this.instantiate(builtins.proc, types);
    }
    if (value instanceof Reference && value.isIterable) return this.iterable(declaration, args[0]);
    const data = dataOf(value);
    if (declaration === builtins.tuple && Array.isArray(data)) {
      const items = data.map((item, index) => this.typeFor(args[index] ?? ANYTHING, item));
      return items.includes(undefined) ? undefined : this.instantiate(declaration, items as Type[]);
    }
    const type = this.natural(declaration.name === "Set(T)" && Array.isArray(data) ? new Set(data) : data, args);
    return type?.isA(declaration) ? type : undefined;
  }

  /** Where the restriction does not say what its elements are, they are RbRefs. */
  private iterable(wanted: Type, element?: Expectation): Type | undefined {
    const { context, rbRefType } = this.view;
    const type = this.instantiate(context.ask("typeNamed", FOREIGN_ENUMERABLE), [element?.kind === "exact" ? element.type : rbRefType]);
    return type.isA(wanted) ? type : undefined;
  }

  /** The type that the value has of itself, but with what `args` ask of a container's elements. */
  private natural(value: Value, args: Expectation[]): Type | undefined {
    const { builtins, context } = this.view;
    if (value === null) return builtins.nil;
    if (isIntegerValue(value)) return this.integer(value);
    switch (typeof value) {
      case "boolean":
        return builtins.bool;
      case "number":
        return builtins.numbers.f64;
      case "string":
        return builtins.string;
      case "symbol":
        return builtins.symbol;
    }
    if (value instanceof Reference) return this.ofReference(value, args);
    if (value instanceof WholeFloat) return builtins.numbers.f64;
    if (value instanceof TimeValue) return context.ask("typeNamed", "Time");
    if (value instanceof RegexValue) return context.ask("typeNamed", "Regex");
    if (value instanceof InvalidText) return builtins.string;
    if (value instanceof Uint8Array) return this.instantiate(context.ask("typeNamed", "Slice"), [builtins.numbers.u8]);
    if (value instanceof RangeValue) return this.container(builtins.range, [[value.begin], [value.end]], args);
    if (value instanceof Map) return this.container(builtins.hash, [value.keys(), value.values()], args.length === 2 ? args : []);
    return this.container(value instanceof Set ? context.ask("typeNamed", "Set") : builtins.array, [value], args);
  }

  private ofReference(value: Reference, args: Expectation[]): Type | undefined {
    const { view } = this;
    const { rbRefType } = view;
    if (value instanceof CrystalInstance || value instanceof CrystalProc)
      return view.owns(value.crystalType) ? value.crystalType : rbRefType;
    if (value instanceof CrystalType) return view.owns(value.exposed) ? (value.crystalType ?? rbRefType) : rbRefType;
    const data = value.copy();
    return data === value ? rbRefType : this.natural(data, args);
  }

  private instantiate(generic: Type, args: readonly Type[]): Type {
    return this.view.context.ask("instantiate", generic, args);
  }

  private integer(value: number | bigint): Type | undefined {
    const { numbers } = this.view.builtins;
    if (typeof value === "number") return (value | 0) === value ? numbers.i32 : numbers.i64;
    return [numbers.i64, numbers.u64, numbers.i128, numbers.u128].find((type) => this.view.importers.of(type).cost(value) !== NEVER);
  }

  private container(generic: Type, groups: Iterable<Value>[], args: Expectation[]): Type | undefined {
    const { builtins, context } = this.view;
    const elements: Type[] = [];
    for (const [index, group] of groups.entries()) {
      const expectation = args[index] ?? ANYTHING;
      const types = new Set<Type | undefined>(expectation.kind === "exact" ? [expectation.type] : []);
      if (types.size === 0) for (const item of group) types.add(this.typeFor(expectation, item));
      if (types.has(undefined)) return undefined;
      if (types.has(builtins.numbers.i64)) types.delete(builtins.int32);
      // An empty container says nothing of its elements, and more methods compile with Int32 than with anything else.
      elements.push(types.size === 0 ? (this.blanks?.[index] ?? builtins.int32) : context.ask("merge", [...types] as Type[]));
    }
    return this.instantiate(generic, elements);
  }
}
