/** Declares a library as the Node API's Handles show it, with `call` and `callAsync`. */
import type { Type } from "../../runtime/types.js";
import { dataKindOf } from "../view/data-kinds.js";
import type { DataKind } from "../view/data-kinds.js";
import { comment, flatName, label, quoted } from "./dts-text.js";
import { UnionWriter, allOutlines, indented, isListed } from "./outline.js";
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
  rbRef: "unknown",
  range: "unknown",
};

const HANDLE = ["/** An object that stays in Crystal. */", "export interface $Handle {", "  release(): void;", "}"];

class HandleTypes {
  private readonly names = new Map<Type, string>();
  private readonly unions = new UnionWriter("unknown");
  private readonly outlines: TypeOutline[];

  constructor(private readonly top: TypeOutline) {
    this.outlines = allOutlines(top);
    for (const outline of this.outlines) if (!outline.isModule) this.names.set(outline.type.exposed, flatName(outline));
  }

  blocks(): string[][] {
    const { top, outlines } = this;
    const constants = [top, ...outlines].flatMap((outline) => [
      ...(outline === top ? [] : [`${quoted(outline.path.join("::"))}: ${flatName(outline)}$class;`]),
      ...outline.constants.flatMap(({ name, type, doc }) => [
        ...comment(doc),
        `${quoted([...outline.path, name].join("::"))}: ${this.type(type)};`,
      ]),
    ]);
    // A Bridge is cast to this, and TypeScript does not let its generic `call` stand for one that gives `never`.
    const functions = this.methods(top.methods.class, "void");
    const library = ["constant<Name extends keyof $Constants>(name: Name): $Constants[Name];", ...functions];
    return [
      HANDLE,
      ...outlines.flatMap((outline) => this.declarations(outline)),
      ["/** What each name stands for. */", "export interface $Constants {", ...indented(constants), "}"],
      ["/** A Bridge that has loaded this library. */", "export interface $Library {", ...indented(library), "}"],
    ];
  }

  private declarations(outline: TypeOutline): string[][] {
    const declaration = (name: string, members: string[]): string[] => [
      ...comment(outline.doc),
      `export interface ${name} extends $Handle {`,
      ...indented(members),
      "}",
    ];
    const ofClass = declaration(`${flatName(outline)}$class`, this.methods(outline.methods.class));
    if (outline.isModule) return [ofClass];
    const iterator = outline.element ? [`[Symbol.iterator](): globalThis.Iterator<${this.type(outline.element)}>;`] : [];
    return [declaration(flatName(outline), [...this.methods(outline.methods.instance), ...iterator]), ofClass];
  }

  private methods(methods: MethodOutline[], noReturn = "never"): string[] {
    return [false, true].flatMap((isAsync) =>
      methods
        .filter(isListed)
        .flatMap(({ name, doc, overloads }) =>
          [...new Set(overloads.map((overload) => this.overload(name, overload, isAsync, noReturn)))].flatMap((line) => [
            ...comment(doc),
            line,
          ]),
        ),
    );
  }

  /** Any parameter may come in the array or in `kwargs`; these types ask for the required ones in the array. */
  private overload(name: string, overload: OverloadOutline, isAsync: boolean, noReturn: string): string {
    const { params, splat, named, positionalCount, result } = overload;
    const count = splat ? params.length : (positionalCount ?? params.length);
    const positional = params.slice(0, count);
    const items = positional.map(({ name: param, type, optional }) => `${label(param)}${optional ? "?" : ""}: ${this.type(type, true)}`);
    if (splat) items.push(`...${label(splat.name)}: (${this.type(splat.type, true)})[]`);
    const options = this.options([...positional.filter(({ optional }) => optional), ...params.slice(count), ...named], overload, isAsync);
    const needsArgs = options.startsWith(", options:") || positional.some(({ optional }) => !optional);
    const given = result?.kind === "noReturn" ? noReturn : this.type(result);
    const returned = isAsync ? `globalThis.Promise<${given}>` : given;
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
    const type = given.base;
    const kind = dataKindOf(type);
    const args = (): string[] => type.args.map((arg) => this.type(arg, incoming));
    switch (kind) {
      case "integer":
        return Number(type.numberKind!.slice(1)) > 32 ? "number | bigint" : "number";
      case "array":
        return `(${args()[0]})[]`.replace(/^\(([\w$]+)\)/, "$1");
      case "hash":
        return `globalThis.Map<${args().join(", ")}>`;
      case "set":
        return `globalThis.Set<${args()[0]}>`;
      case "tuple":
        return `[${args().join(", ")}]`;
      case "namedTuple": {
        const entries = args().map((arg, index) => `${quoted(type.keys![index])}: ${arg}`);
        return incoming ? `{ ${entries.join("; ")} }` : `globalThis.Map<symbol, ${[...new Set(args())].join(" | ") || "never"}>`;
      }
      case "regex":
        return incoming ? "$Regex | globalThis.RegExp" : "$Regex";
      case "proc":
        return incoming ? `(${this.callback(type.args.slice(0, -1), type.args.at(-1))})` : "$Handle";
      case "class": {
        const name = this.names.get(type.instance!);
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
            .filter(([each]) => each.isA(type))
            .map(([, name]) => name)
            .join(" | ") ||
            "$Handle")
        );
    }
  }
}

export const handleDeclarations = (top: TypeOutline): string[][] => new HandleTypes(top).blocks();
