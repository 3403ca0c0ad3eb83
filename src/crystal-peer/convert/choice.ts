/** Choosing the Crystal type that a value takes, where a restriction leaves that open. */
import { globalType } from "../../crystal/types/declare/index.js";
import { instantiate, procOf } from "../../crystal/types/model/generics.js";
import { ancestorFor, isSubtype, virtualOf } from "../../crystal/types/model/hierarchy.js";
import type { DeclaredType, Type } from "../../crystal/types/model/types.js";
import { merge } from "../../crystal/types/model/unions.js";
import { InvalidText, RangeValue, Reference, RegexValue, TimeValue, WholeFloat, dataOf } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import { CrystalInstance } from "../objects/crystal-instance.js";
import { CrystalProc } from "../objects/crystal-proc.js";
import { CrystalType } from "../objects/crystal-type.js";
import { ANYTHING, type Expectation } from "../surface/expectations.js";
import type { View } from "../view.js";
import { COSTS, NEVER } from "./importer.js";
import { isIntegerValue } from "./scalars.js";

export class Chooser {
  /** @param blanks the types for an empty container: of its elements or keys, and of its values. */
  constructor(
    private readonly view: View,
    private readonly blanks?: readonly [Type, Type],
  ) {}

  /** Choosers that guess otherwise at an empty container. */
  get alternatives(): Chooser[] {
    const { string, int32 } = this.view.program;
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
    if (!type || !bound || isSubtype(type, bound)) return type;
    const { program } = type;
    if (bound === program.float && isIntegerValue(value)) return program.numbers.f64;
    if (bound !== program.proc || !(value instanceof Reference) || value.kind !== "callable") return undefined;
    return procOf([], this.view.rbRefType);
  }

  private generic(declaration: DeclaredType, args: Expectation[], value: Value): Type | undefined {
    const { program } = declaration;
    if (declaration === program.proc && !(value instanceof CrystalProc)) {
      const types = args.map((arg) => (arg.kind === "exact" ? arg.type : this.view.rbRefType));
      return procOf(types.slice(0, -1), types[types.length - 1]);
    }
    const data = dataOf(value);
    if (declaration === program.tuple && Array.isArray(data)) {
      const items = data.map((item, index) => this.typeFor(args[index] ?? ANYTHING, item));
      return items.includes(undefined) ? undefined : instantiate(declaration, items as Type[]);
    }
    const type = this.natural(declaration.name === "Set" && Array.isArray(data) ? new Set(data) : data, args);
    return type && ancestorFor(type, declaration) ? type : undefined;
  }

  /** The type that the value has of itself, but with what `args` ask of a container's elements. */
  private natural(value: Value, args: Expectation[]): Type | undefined {
    const { program } = this.view;
    if (value === null) return program.nil;
    if (isIntegerValue(value)) return this.integer(value);
    switch (typeof value) {
      case "boolean":
        return program.bool;
      case "number":
        return program.numbers.f64;
      case "string":
        return program.string;
      case "symbol":
        return program.symbol;
    }
    if (value instanceof Reference) return this.ofReference(value, args);
    if (value instanceof WholeFloat) return program.numbers.f64;
    if (value instanceof TimeValue) return globalType(program, "Time");
    if (value instanceof RegexValue) return globalType(program, "Regex");
    if (value instanceof InvalidText) return program.string;
    if (value instanceof Uint8Array) return instantiate(globalType(program, "Slice") as DeclaredType, [program.numbers.u8]);
    if (value instanceof RangeValue) return this.container(program.range, [[value.begin], [value.end]], args);
    if (value instanceof Map) return this.container(program.hash, [value.keys(), value.values()], args.length === 2 ? args : []);
    return this.container(value instanceof Set ? (globalType(program, "Set") as DeclaredType) : program.array, [value], args);
  }

  private ofReference(value: Reference, args: Expectation[]): Type | undefined {
    const { program, rbRefType } = this.view;
    if (value instanceof CrystalInstance || value instanceof CrystalProc)
      return value.crystalType.program === program ? value.crystalType : rbRefType;
    if (value instanceof CrystalType) return value.exposed.program === program ? value.exposed.metaclass : rbRefType;
    const data = value.copy();
    return data === value ? rbRefType : this.natural(data, args);
  }

  private integer(value: number | bigint): Type | undefined {
    const { numbers } = this.view.program;
    if (typeof value === "number") return (value | 0) === value ? numbers.i32 : numbers.i64;
    return [numbers.i64, numbers.u64, numbers.i128, numbers.u128].find((type) => this.view.importers.of(type).cost(value) !== NEVER);
  }

  private container(generic: DeclaredType, groups: Iterable<Value>[], args: Expectation[]): Type | undefined {
    const { program } = generic;
    const elements: Type[] = [];
    for (const [index, group] of groups.entries()) {
      const expectation = args[index] ?? ANYTHING;
      const types = new Set<Type | undefined>(expectation.kind === "exact" ? [expectation.type] : []);
      if (types.size === 0) for (const item of group) types.add(this.typeFor(expectation, item));
      if (types.has(undefined)) return undefined;
      if (types.has(program.numbers.i64)) types.delete(program.int32);
      // An empty container says nothing of its elements, and more methods compile with Int32 than with anything else.
      elements.push(types.size === 0 ? (this.blanks?.[index] ?? program.int32) : virtualOf(merge(program, [...types] as Type[])));
    }
    return instantiate(generic, elements);
  }
}
