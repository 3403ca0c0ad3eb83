/** From the exchange to Crystal: the importer of each static type. */
import type { Type } from "../../runtime/types.js";
import { classValue, runtimeTypeOf, wideInt, wrap } from "../../runtime/values.js";
import { PackedArray, Reference, RegexValue, TimeValue, UNUSED, dataOf } from "../../exchange/index.js";
import type { CopyDepth, Value } from "../../exchange/index.js";
import { CrystalInstance, ownObject } from "./crystal-instance.js";
import { procImporter } from "./crystal-proc.js";
import { CrystalType } from "./crystal-type.js";
import { makeRbRef } from "./rb-ref.js";
import type { View } from "./view.js";
import { Containers } from "./containers.js";
import { FOREIGN_ENUMERABLE, copyDepthOf, dataKindOf, genericNameOf } from "./data-kinds.js";
import { COSTS, NEVER } from "./importer.js";
import type { Importer } from "./importer.js";
import { takingLikenesses } from "./likenesses.js";
import { recordFromHash } from "./record-hashes.js";
import { regexMaker } from "./regexes.js";
import { BOOL, CHAR, NIL, SYMBOL, floatImporter, integerImporter, isIntegerValue, stringImporter } from "./scalars.js";
import { detached } from "./structs.js";
import { withTypedStorage } from "./typed-storage.js";

const ONLY_NIL: Importer = { cost: (value) => (value === null ? COSTS.exact : NEVER), convert: () => null };

/** Types that leave Crystal as objects, but can be made from the data that one variable of theirs holds. */
const SHELLS = new Map([
  ["JSON::Any", "@raw"],
  ["YAML::Any", "@raw"],
  ["Path", "@name"],
]);

const underscored = (name: string): string => name.replace(/([A-Z]+)([A-Z][a-z])|([a-z\d])([A-Z])/g, "$1$3_$2$4").toLowerCase();

/** The members of an enum, by the symbols that stand for them. */
export function enumSymbols(view: View, type: Type): Map<string, bigint> {
  return new Map(view.context.ask("enumFacts", type).members.map(([name, value]) => [underscored(name), BigInt(value)]));
}

/** Also takes data that came by reference, as it does where an RbRef might have been wanted. */
function alsoByReference(type: Type, importer: Importer): Importer {
  const depth = Math.max(1, copyDepthOf(type));
  const data = (value: Value): Value => (importer.takesPacked && value instanceof PackedArray ? value : dataOf(value, depth));
  return { cost: (value) => importer.cost(data(value)), convert: (value) => importer.convert(data(value)) };
}

export class Importers {
  private readonly made: (Importer | undefined)[] = [];
  private readonly depths: (CopyDepth | undefined)[] = [];
  private readonly containers: Containers;

  constructor(private readonly view: View) {
    this.containers = new Containers(view);
  }

  of(type: Type): Importer {
    return (this.made[type.id] ??= withTypedStorage(type, takingLikenesses(this.view, type, this.make(type))));
  }

  /** How much of a result must be copied for it to become this type. */
  depthOf(result: Type): CopyDepth {
    return (this.depths[result.id] ??= result === this.view.builtins.nil ? UNUSED : copyDepthOf(result));
  }

  /** Nil takes anything only where it is the whole type. */
  element(type: Type): Importer {
    return type === this.view.builtins.nil ? ONLY_NIL : this.of(type);
  }

  /** With `lastWins` the last member that fits is chosen, and otherwise the nearest. */
  union(type: Type, members: readonly Type[], lastWins = false): Importer {
    let importers: Importer[] | undefined;
    let chosen = 0;
    const cost = (value: Value): number => {
      importers ??= members.map((member) => this.element(member));
      let best = NEVER;
      let at = 0;
      for (let index = 0; index < importers.length && (lastWins || best > 0); index++) {
        const each = importers[index].cost(value);
        if (lastWins ? each === NEVER : each >= best) continue;
        best = each;
        at = index;
      }
      chosen = at;
      return best;
    };
    const convert = (value: Value): unknown => {
      cost(value);
      const index = chosen;
      const converted = importers![index].convert(value);
      return members[index].form === "module" ? converted : wrap(converted, runtimeTypeOf(converted, members[index]), type);
    };
    return { cost, convert };
  }

  private make(type: Type): Importer {
    if (type.kind === "union") return this.union(type, type.members);
    const kind = dataKindOf(type.base);
    switch (kind) {
      case "nil":
        return NIL;
      case "bool":
        return BOOL;
      case "symbol":
        return SYMBOL;
      case "integer":
        return integerImporter(type.numberKind!);
      case "float":
        return floatImporter(type.numberKind!);
      case "enum":
        return this.enumeration(type);
      case "class":
        return alsoByReference(type, this.classOf(type));
      case "proc":
        return procImporter(this.view, type);
      case "pointer":
        return alsoByReference(type, this.pointer(type));
      case "object":
      case "union": {
        if (type.isUsers && type.isConcreteStruct) return either(this.object(type), recordFromHash(this.view, type, this.object(type)));
        if (type.kind === "instance" && genericNameOf(type) === FOREIGN_ENUMERABLE) return either(this.object(type), this.iterable(type));
        const fromData = type.kind === "instance" ? this.containers.sequence(type) : this.shell(type);
        return fromData ? either(this.object(type), alsoByReference(type, fromData)) : this.object(type);
      }
      case "rbRef":
        return {
          cost: (value) => (value instanceof Reference && value.language !== "crystal" && value.kind === "object" ? COSTS.far : COSTS.held),
          convert: (value) => makeRbRef(this.view, value),
        };
      default: {
        const data = alsoByReference(type, this.data(kind, type.base));
        return type.kind === "virtual" ? either(this.object(type), data) : data;
      }
    }
  }

  private data(kind: ReturnType<typeof dataKindOf>, type: Type): Importer {
    const { view, containers } = this;
    const { int32, string, numbers } = view.builtins;
    const snippet = (code: string, params: Type[]): ((...args: unknown[]) => unknown) =>
      view.snippets.lazy(code, { params, types: [type] });
    switch (kind) {
      case "array":
      case "set":
      case "hash":
      case "tuple":
      case "namedTuple":
      case "range":
      case "bytes":
        return containers[kind](type);
      case "char":
        return CHAR;
      case "time": {
        const instant = "Zoisite0.unix(__0).shift(0, __1)";
        const [utc, local] = [instant, `${instant}.in(::Time::Location.fixed(__2))`].map((code) =>
          snippet(code, [numbers.i64, int32, int32]),
        );
        return instanceImporter(TimeValue, ({ unixSeconds, nanoseconds, offset }) =>
          (offset === null ? utc : local)(unixSeconds, nanoseconds, offset ?? 0),
        );
      }
      case "regex":
        return instanceImporter(RegexValue, regexMaker(view, type));
      case "bigInteger": {
        const build = snippet("Zoisite0.new(__0)", [string]);
        return { cost: (value) => (isIntegerValue(value) ? COSTS.far : NEVER), convert: (value) => build((value as bigint).toString()) };
      }
      default:
        return stringImporter(view.legacy);
    }
  }

  private iterable(type: Type): Importer {
    const { view } = this;
    const build = view.snippets.lazy("Zoisite0.new(__0)", { params: [view.rbRefType], types: [type] });
    return {
      cost: (value) => (value instanceof Reference && value.isIterable ? COSTS.near : NEVER),
      convert: (value) => build(makeRbRef(view, value)),
    };
  }

  private shell(type: Type): Importer | undefined {
    const variable = type.kind === "declared" && !type.isUsers ? SHELLS.get(type.name) : undefined;
    if (!variable) return undefined;
    const content = this.view.context.ask("variableType", type, variable);
    const build = this.view.snippets.lazy("Zoisite0.new(__0)", { params: [content], types: [type] });
    return {
      cost: (value) => Math.max(COSTS.otherKind, this.of(content).cost(value)),
      convert: (value) => build(this.of(content).convert(value)),
    };
  }

  private object(type: Type): Importer {
    const target = type.base;
    const { subclasses } = this.view;
    // A carrier is asked for only once it has been chosen for the value.
    const wanted = this.view.typeFor(target).face?.exposed ?? target;
    const instanceIn = (given: Value): Value => {
      const own = given instanceof CrystalInstance ? given : ownObject(given);
      if (wanted.form !== "module" || (own instanceof CrystalInstance && own.crystalType.isA(wanted))) return own;
      return subclasses.standIn(own, wanted) ?? own;
    };
    let [seen, price]: [Type | undefined, number] = [undefined, NEVER];
    return {
      cost(given) {
        const value = instanceIn(given);
        if (!(value instanceof CrystalInstance)) return NEVER;
        if (value.crystalType !== seen) {
          seen = value.crystalType;
          price = seen.table === target.table && seen.isA(target) ? Math.max(0, seen.stepsTo(target)) * COSTS.ancestor : NEVER;
        }
        return price;
      },
      convert(given) {
        const { value, crystalType } = instanceIn(given) as CrystalInstance;
        return wrap(detached(value), crystalType, type);
      },
    };
  }

  private enumeration(type: Type): Importer {
    const symbols = enumSymbols(this.view, type);
    const { flags } = this.view.context.ask("enumFacts", type);
    const member = (value: Value): bigint | undefined =>
      typeof value === "symbol" ? symbols.get(underscored(value.description!)) : undefined;
    const named = (value: Value): bigint | undefined => {
      if (!Array.isArray(value) || !flags) return member(value);
      const members = value.map(member);
      return members.includes(undefined) ? undefined : (members as bigint[]).reduce((all, each) => all | each, 0n);
    };
    const bySymbol: Importer = {
      cost: (value) => (named(value) === undefined ? NEVER : COSTS.far),
      convert: (value) => wideInt(named(value)!),
    };
    return either(this.object(type), bySymbol);
  }

  private classOf(type: Type): Importer {
    return {
      cost: (value) =>
        value instanceof CrystalType && this.view.owns(value.exposed) && value.exposed.isA(type.instance!) ? COSTS.exact : NEVER,
      convert: (value) => classValue((value as CrystalType).exposed),
    };
  }

  private pointer(type: Type): Importer {
    const isPointer = (value: Value): value is CrystalInstance =>
      value instanceof CrystalInstance && this.view.owns(value.crystalType) && dataKindOf(value.crystalType) === "pointer";
    return {
      cost: (value) => (!isPointer(value) ? NEVER : value.crystalType === type ? COSTS.exact : COSTS.otherKind),
      convert: (value) => {
        const { crystalType, value: pointer } = value as CrystalInstance;
        return crystalType === type
          ? pointer
          : this.view.snippets.lazy("__0.as(Zoisite0)", { params: [crystalType], types: [type] })(pointer);
      },
    };
  }
}

function either(first: Importer, second: Importer): Importer {
  return {
    cost: (value) => Math.min(first.cost(value), second.cost(value)),
    convert: (value) => (first.cost(value) === NEVER ? second : first).convert(value),
  };
}

function instanceImporter<T extends Value>(kind: new (...args: never[]) => T, convert: (value: T) => unknown): Importer {
  return { cost: (value) => (value instanceof kind ? COSTS.exact : NEVER), convert: (value) => convert(value as T) };
}
