/** The TypeScript types of the values that imported methods take and give. */
import type { Type } from "../../runtime/types.js";
import { camelCase } from "../../exchange/javascript-names.js";
import { dataKindOf, genericNameOf } from "../view/data-kinds.js";
import type { DataKind } from "../view/data-kinds.js";
import { flatName, propertyKey } from "./dts-text.js";
import { UnionWriter } from "./outline.js";
import type { KnownType, TypeOutline } from "./outline.js";

/** What the types below refer to. `$Object` differs between a bridge and a sandbox. */
export const VALUE_DECLARATIONS = [
  "/** zoisite's `Range`. */",
  'export interface $Range<Begin, End> { readonly [Symbol.toStringTag]: "Range"; readonly begin: Begin; readonly end: End; readonly exclusive: boolean }',
  "/** zoisite's `Regex`. */",
  'export interface $Regex { readonly [Symbol.toStringTag]: "Regex"; readonly source: string; readonly flags: string; toRegExp(): globalThis.RegExp }',
  "export type $Integers = globalThis.Int8Array | globalThis.Int16Array | globalThis.Uint16Array | globalThis.Int32Array | globalThis.Uint32Array;",
  "export type $Floats = $Integers | globalThis.Float32Array | globalThis.Float64Array;",
  "export interface $AsyncOptions { signal?: { readonly aborted: boolean; readonly reason: unknown } }",
];

/** As a result, and as an argument where that takes more. */
const SCALARS: Partial<Record<DataKind, [result: string, argument?: string]>> = {
  nil: ["null", "null | undefined"],
  bool: ["boolean"],
  bigInteger: ["number | bigint"],
  float: ["number"],
  char: ["string"],
  string: ["string"],
  symbol: ["symbol"],
  bytes: ["globalThis.Uint8Array", "globalThis.Uint8Array | globalThis.ArrayBuffer | string"],
  time: ["globalThis.Date"],
  regex: ["$Regex", "$Regex | globalThis.RegExp"],
  rbRef: ["unknown"],
};

/** Library types that leave Crystal as objects, but can be made from data. */
const SEQUENCES = new Set(["Deque", "Slice", "StaticArray"]);
const FROM_DATA = new Map([
  ["JSON::Any", "unknown"],
  ["YAML::Any", "unknown"],
  ["Path", "string | $Object"],
]);

const arrayOf = (element: string): string => (/^[\w$.]+$/.test(element) ? `${element}[]` : `(${element})[]`);

export interface Manner {
  /** Whether every call gives a promise, as in a sandbox. */
  isRemote: boolean;
  /** Whether the import has the option `plain`. */
  plain: boolean;
  /** Whether records are instances all the same. */
  keepsRecords?: boolean;
}

export class ValueTypes {
  private readonly unions = new UnionWriter("unknown");
  private readonly classes: TypeOutline[];

  constructor(
    outlines: TypeOutline[],
    private readonly manner: Manner,
  ) {
    this.classes = outlines.filter(({ isModule }) => !isModule);
  }

  result(type: KnownType): string {
    return this.write(type, false);
  }

  argument(type: KnownType): string {
    return this.write(type, true);
  }

  /** A function that the guest calls. */
  callback(inputs: readonly KnownType[] | undefined, output: KnownType, mayWait: boolean): string {
    const params = inputs?.map((type, index) => `arg${index + 1}: ${this.result(type)}`).join(", ") ?? "...args: never[]";
    const result = !output || dataKindOf(output) === "nil" ? "unknown" : this.argument(output);
    return `(${params}) => ${result}${mayWait && result !== "unknown" ? ` | globalThis.PromiseLike<${result}>` : ""}`;
  }

  /** The classes whose instances are of this type. */
  subtypesOf(type: Type): TypeOutline[] {
    return this.classes.filter(({ type: { exposed } }) => exposed.isA(type));
  }

  /** A record as a plain object. */
  fieldsOf({ methods, recordFields = [] }: TypeOutline, isArgument: boolean): string[] {
    const typeOf = (field: string): KnownType => methods.instance.find(({ name }) => name === field)?.overloads[0].result;
    return recordFields.map((field) => `${propertyKey(camelCase(field))}: ${this.write(typeOf(field), isArgument)};`);
  }

  private write(given: KnownType, isArgument: boolean): string {
    if (!given) return "unknown";
    if (given.kind === "noReturn") return "never";
    const type = given.base;
    const kind = dataKindOf(type);
    const args = (): string[] => type.args.map((arg) => this.write(arg, isArgument));
    switch (kind) {
      case "integer":
        return Number(type.numberKind!.slice(1)) > 32 ? "number | bigint" : "number";
      case "array":
        return isArgument ? this.list(type.args[0]) : arrayOf(args()[0]);
      case "set":
        return isArgument ? `globalThis.ReadonlySet<${args()[0]}> | readonly ${arrayOf(args()[0])}` : `globalThis.Set<${args()[0]}>`;
      case "hash":
        return this.hash(type.args[0], args(), isArgument);
      case "tuple":
        return `${isArgument ? "readonly " : ""}[${args().join(", ")}]`;
      case "namedTuple": {
        const entries = args().map((arg, index) => `${propertyKey(type.keys![index])}: ${arg}`);
        const asMap = `Map<symbol, ${[...new Set(args())].join(" | ") || "never"}>`;
        if (isArgument) return `{ ${entries.join("; ")} } | globalThis.Readonly${asMap}`;
        return this.manner.plain ? `{ ${entries.join("; ")} }` : `globalThis.${asMap}`;
      }
      case "range":
        return `$Range<${args().join(", ")}>`;
      case "proc":
        return this.proc(type.args, isArgument);
      case "class":
        return (
          this.subtypesOf(type.instance!)
            .map((each) => `${flatName(each)}$class`)
            .join(" | ") || "unknown"
        );
      case "union":
        return this.unions.members(type, (member) => this.write(member, isArgument)).join(" | ");
      case "enum":
        return this.object(type, isArgument) + (isArgument ? " | symbol" : "");
      default:
        return SCALARS[kind]?.at(isArgument ? -1 : 0) ?? this.object(type, isArgument);
    }
  }

  private list(element: Type): string {
    const kind = dataKindOf(element);
    return `readonly ${arrayOf(this.argument(element))}${kind === "float" ? " | $Floats" : kind === "integer" ? " | $Integers" : ""}`;
  }

  private hash(key: Type, [keys, values]: string[], isArgument: boolean): string {
    const kinds = key.members.map(dataKindOf);
    const object = `{ [key: string]: ${values} }`;
    if (isArgument) return `globalThis.ReadonlyMap<${keys}, ${values}>${kinds.includes("string") ? ` | ${object}` : ""}`;
    const map = `globalThis.Map<${keys}, ${values}>`;
    if (!this.manner.plain) return map;
    const isName = (kind: DataKind): boolean => kind === "string" || kind === "symbol" || kind === "char";
    if (kinds.length === 1 && isName(kinds[0])) return object;
    // It is the keys that decide, and an empty Hash has none.
    return `${map} | ${kinds.some(isName) ? object : "{ [key: string]: never }"}`;
  }

  private proc(types: readonly Type[], isArgument: boolean): string {
    const [inputs, output] = [types.slice(0, -1), types.at(-1)];
    if (isArgument) return `(${this.callback(inputs, output, this.manner.isRemote)})`;
    return `$Proc<[${inputs.map((input) => this.argument(input)).join(", ")}], ${this.result(output)}>`;
  }

  private object(type: Type, isArgument: boolean): string {
    const { declaration } = type;
    const subtypes = this.subtypesOf(type);
    const own =
      this.classes.find(({ type: { exposed } }) => exposed === type) ??
      this.classes.find(({ type: { exposed } }) => exposed === declaration);
    const hasPlainForm = (each: TypeOutline): boolean =>
      each.recordFields !== undefined && (isArgument || (this.manner.plain && !this.manner.keepsRecords));
    // A subclass's overloads may differ so much from its parent's that TypeScript would not take the one for the other.
    const shown = own && !isArgument && !subtypes.some(hasPlainForm) ? [own] : [...new Set([...(own ? [own] : []), ...subtypes])];
    const names = shown.flatMap((each) => {
      const name = flatName(each);
      return !hasPlainForm(each) ? [name] : isArgument ? [name, `${name}$given`] : [`${name}$plain`];
    });
    if (names.length > 0) return names.join(" | ");
    const library = isArgument ? genericNameOf(type) : "";
    return SEQUENCES.has(library) ? `${this.list(type.args[0])} | $Object` : (FROM_DATA.get(library) ?? "$Object");
  }
}
