/** Writes a library's outline as TypeScript declarations for the handles of the Node API. They import nothing. */
import { isSubtype } from "../../crystal/types/model/hierarchy.js";
import { devirtualize, numberKindOf } from "../../crystal/types/model/types.js";
import type { GenericInstance, Metaclass, Type } from "../../crystal/types/model/types.js";
import { argumentsOf, dataKindOf } from "../convert/data-kinds.js";
import type { DataKind } from "../convert/data-kinds.js";
import { UnionWriter, allOutlines, docLines, indented } from "./outline.js";
import type { KnownType, MethodOutline, OverloadOutline, ParameterOutline, TypeOutline } from "./outline.js";

const SCALARS: Partial<Record<DataKind, string>> = {
  nil: "null",
  bool: "boolean",
  bigInteger: "number | bigint",
  float: "number",
  char: "string",
  string: "string",
  symbol: "symbol",
  bytes: "globalThis.Uint8Array",
  time: "globalThis.Date",
  regex: "globalThis.RegExp",
  rbRef: "unknown",
  range: "unknown",
};

const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for function
  if implements import in instanceof interface let new null package private protected public return static super switch this throw true try
  typeof var void while with yield`.split(/\s+/),
);

const HANDLE = ["/** An object that stays in Crystal. */", "export interface $Handle {", "  release(): void;", "}"];

const quoted = (text: string): string => JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);

const identifier = (name: string): string =>
  name.replace(/\W/gu, (character) => `$${character.codePointAt(0)!.toString(16)}$`).replace(/^\d/, "_$&");

const label = (name: string): string => identifier(name) + (RESERVED.has(name) ? "_" : "");

function comment(doc: string | undefined): string[] {
  const lines = docLines(doc).map((line) => line.replaceAll("*/", "*\\/"));
  return lines.length <= 1 ? lines.map((line) => `/** ${line} */`) : ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** Flat, so that no declaration can hide another: `Shop::Basket` is `Shop$Basket`, and its class `Shop$Basket$class`. */
const nameOf = ({ path }: TypeOutline): string => path.map(identifier).join("$");

class DtsWriter {
  private readonly names = new Map<Type, string>();
  private readonly unions = new UnionWriter("unknown");
  private readonly outlines: TypeOutline[];

  constructor(private readonly top: TypeOutline) {
    this.outlines = allOutlines(top);
    for (const outline of this.outlines) if (!outline.isModule) this.names.set(outline.type.exposed, nameOf(outline));
  }

  file(): string {
    const { top, outlines } = this;
    const constants = [top, ...outlines].flatMap((outline) => [
      ...(outline === top ? [] : [`${quoted(outline.path.join("::"))}: ${nameOf(outline)}$class;`]),
      ...outline.constants.flatMap(({ name, type, doc }) => [
        ...comment(doc),
        `${quoted([...outline.path, name].join("::"))}: ${this.type(type)};`,
      ]),
    ]);
    const library = ["constant<Name extends keyof $Constants>(name: Name): $Constants[Name];", ...this.methods(top.methods.class)];
    const blocks = [
      HANDLE,
      ...outlines.flatMap((outline) => this.declarations(outline)),
      ["/** What each name stands for. */", "export interface $Constants {", ...indented(constants), "}"],
      ["/** A Bridge that has loaded this library. */", "export interface $Library {", ...indented(library), "}"],
    ];
    return `${blocks.map((lines) => lines.join("\n")).join("\n\n")}\n`;
  }

  private declarations(outline: TypeOutline): string[][] {
    const declaration = (name: string, members: string[]): string[] => [
      ...comment(outline.doc),
      `export interface ${name} extends $Handle {`,
      ...indented(members),
      "}",
    ];
    const ofClass = declaration(`${nameOf(outline)}$class`, this.methods(outline.methods.class));
    if (outline.isModule) return [ofClass];
    const iterator = outline.element ? [`[Symbol.iterator](): globalThis.Iterator<${this.type(outline.element)}>;`] : [];
    return [declaration(nameOf(outline), [...this.methods(outline.methods.instance), ...iterator]), ofClass];
  }

  private methods(methods: MethodOutline[]): string[] {
    return [false, true].flatMap((isAsync) =>
      methods.flatMap(({ name, doc, overloads }) =>
        [...new Set(overloads.map((overload) => this.overload(name, overload, isAsync)))].flatMap((line) => [...comment(doc), line]),
      ),
    );
  }

  /** Any parameter may come in the array or in `kwargs`; these types ask for the required ones in the array. */
  private overload(name: string, overload: OverloadOutline, isAsync: boolean): string {
    const { params, splat, named, positionalCount, result } = overload;
    const count = splat ? params.length : (positionalCount ?? params.length);
    const positional = params.slice(0, count);
    const items = positional.map(({ name: param, type, optional }) => `${label(param)}${optional ? "?" : ""}: ${this.type(type, true)}`);
    if (splat) items.push(`...${label(splat.name)}: (${this.type(splat.type, true)})[]`);
    const options = this.options([...positional.filter(({ optional }) => optional), ...params.slice(count), ...named], overload, isAsync);
    const needsArgs = options.startsWith(", options:") || positional.some(({ optional }) => !optional);
    const returned = isAsync ? `globalThis.Promise<${this.type(result)}>` : this.type(result);
    const args = `args${needsArgs ? "" : "?"}: [${items.join(", ")}]`;
    return `call${isAsync ? "Async" : ""}(method: ${quoted(name)}, ${args}${options}): ${returned};`;
  }

  private options(keywords: ParameterOutline[], { doubleSplat, block }: OverloadOutline, isAsync: boolean): string {
    const entries = keywords.map(({ name, type, optional }) => `${quoted(name)}${optional ? "?" : ""}: ${this.type(type, true)}`);
    if (doubleSplat) entries.push("[name: string]: unknown");
    const needsKeywords = keywords.some(({ optional }) => !optional);
    const options = entries.length > 0 ? [`kwargs${needsKeywords ? "" : "?"}: { ${entries.join("; ")} }`] : [];
    if (block) options.push(`block${block.optional ? "?" : ""}: ${this.callback(block.inputs, block.output, isAsync)}`);
    const isNeeded = needsKeywords || (block !== undefined && !block.optional);
    return options.length > 0 ? `, options${isNeeded ? "" : "?"}: { ${options.join("; ")} }` : "";
  }

  private callback(inputs: readonly KnownType[] | undefined, output: KnownType, isAsync = false): string {
    const params = inputs?.map((type, index) => `arg${index + 1}: ${this.type(type)}`).join(", ") ?? "...args: never[]";
    const result = !output || dataKindOf(output) === "nil" ? "unknown" : this.type(output, true);
    return `(${params}) => ${result}${isAsync && result !== "unknown" ? ` | globalThis.Promise<${result}>` : ""}`;
  }

  private type(given: KnownType, incoming = false): string {
    if (!given) return "unknown";
    if (given.kind === "noReturn") return "never";
    const type = devirtualize(given);
    const kind = dataKindOf(type);
    const args = (): string[] => argumentsOf(type).map((arg) => this.type(arg, incoming));
    switch (kind) {
      case "integer":
        return Number(numberKindOf(type)!.slice(1)) > 32 ? "number | bigint" : "number";
      case "array":
        return `(${args()[0]})[]`.replace(/^\(([\w$]+)\)/, "$1");
      case "hash":
        return `globalThis.Map<${args().join(", ")}>`;
      case "set":
        return `globalThis.Set<${args()[0]}>`;
      case "tuple":
        return `[${args().join(", ")}]`;
      case "namedTuple": {
        const entries = args().map((arg, index) => `${quoted((type as GenericInstance).keys![index])}: ${arg}`);
        return incoming ? `{ ${entries.join("; ")} }` : `globalThis.Map<symbol, ${[...new Set(args())].join(" | ") || "never"}>`;
      }
      case "proc":
        return incoming ? `(${this.callback(argumentsOf(type).slice(0, -1), argumentsOf(type).at(-1))})` : "$Handle";
      case "class": {
        const name = this.names.get((type as Metaclass).instance);
        return name ? `${name}$class` : "$Handle";
      }
      case "union":
        return this.unions.members(type, (member) => this.type(member, incoming)).join(" | ");
      case "enum":
        return (this.names.get(type) ?? "$Handle") + (incoming ? " | symbol" : "");
      default:
        return (
          SCALARS[kind] ??
          ([...this.names]
            .filter(([each]) => isSubtype(each, type))
            .map(([, name]) => name)
            .join(" | ") ||
            "$Handle")
        );
    }
  }
}

export const writeDts = (top: TypeOutline): string => new DtsWriter(top).file();
