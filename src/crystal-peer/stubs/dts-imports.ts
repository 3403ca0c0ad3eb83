/** Declares what `import` gives: a TypeScript namespace with an interface for each class, its instances, and the file's exports. */
import { type JavaScriptMember, camelCase, javaScriptMembers } from "../../exchange/javascript-names.js";
import { comment, flatName, label, propertyKey, quoted } from "./dts-text.js";
import { type Manner, ValueTypes } from "./dts-values.js";
import { allOutlines, indented } from "./outline.js";
import type { MethodOutline, OverloadOutline, ParameterOutline, TypeOutline } from "./outline.js";

type Member = JavaScriptMember<MethodOutline>;

const block = (heading: string, lines: string[]): string[] => [`${heading} {`, ...indented(lines), "}"];

const takesNothing = ({ overloads, isBuiltIn }: MethodOutline): boolean =>
  !isBuiltIn && overloads.every((each) => each.params.length + each.named.length === 0 && !each.splat && !each.doubleSplat && !each.block);

export class ImportTypes {
  private readonly outlines: TypeOutline[];
  private readonly values: ValueTypes;

  constructor(
    private readonly top: TypeOutline,
    private readonly manner: Manner,
  ) {
    this.outlines = allOutlines(top);
    this.values = new ValueTypes(this.outlines, manner);
  }

  namespace(name: string): string[] {
    return block(`export declare namespace ${name}`, [
      ...this.basics(),
      ...this.outlines.flatMap((outline) => [...(outline.isModule ? [] : this.instance(outline)), ...this.type(outline)]),
      ...block("interface $Exports", [...this.constants(this.top), ...this.functions()]),
    ]);
  }

  /** The doc comment of each of the file's exports, by key. */
  exports(): Map<string, string | undefined> {
    const { nested, constants } = this.top;
    return new Map([
      ...nested.map(({ path, doc }) => [path[0], doc] as const),
      ...constants.map(({ name, doc }) => [name, doc] as const),
      ...this.topLevelMembers().map(([key, { doc }]) => [key, doc] as const),
    ]);
  }

  private eventually(type: string, isAsync = this.manner.isRemote): string {
    return isAsync ? `globalThis.Promise<${type}>` : type;
  }

  private basics(): string[] {
    return [
      ...block("interface $Callable", [
        "/** Calls a method by its own name. */",
        `$call(name: string, ...args: unknown[]): ${this.eventually("unknown")};`,
      ]),
      "/** An object that stays in Crystal. */",
      ...block("interface $Object extends $Callable", ["[Symbol.dispose](): void;"]),
      ...block("interface $Proc<Args extends unknown[], Result>", [
        `(...args: Args): ${this.eventually("Result")};`,
        "$async(options?: $AsyncOptions): (...args: Args) => globalThis.Promise<Result>;",
        "[Symbol.dispose](): void;",
      ]),
    ];
  }

  private instance(outline: TypeOutline): string[] {
    const { values, manner } = this;
    const name = flatName(outline);
    const members = javaScriptMembers(outline.methods.instance, takesNothing);
    const element = outline.methods.instance.some((method) => method.name === "each") ? values.result(outline.element) : undefined;
    const tags = new Set([outline, ...values.subtypesOf(outline.type.exposed)].map(({ type }) => quoted(type.className)));
    const habits = [
      `readonly [Symbol.toStringTag]: ${[...tags].join(" | ")};`,
      ...(element ? [`[Symbol.asyncIterator](): globalThis.AsyncGenerator<${element}, void>;`] : []),
      ...(element && !manner.isRemote ? [`[Symbol.iterator](): globalThis.Generator<${element}, void>;`] : []),
      ...(manner.isRemote ? [] : ["toJSON(): unknown;"]),
    ];
    return [
      ...comment(outline.doc),
      ...this.withAsyncView(name, "$Object", members, habits),
      ...(outline.recordFields ? block(`interface ${name}$given`, values.fieldsOf(outline, true)) : []),
      ...(outline.recordFields && manner.plain ? block(`interface ${name}$plain`, values.fieldsOf(outline, false)) : []),
    ];
  }

  private type(outline: TypeOutline): string[] {
    const name = flatName(outline);
    const members = javaScriptMembers(outline.methods.class, takesNothing, this.constantNames(outline));
    const constructor = outline.methods.class.find((method) => method.name === "new");
    const instances = outline.isModule ? this.values.subtypesOf(outline.type.exposed).map(flatName).join(" | ") || "never" : name;
    const habits = [
      ...(constructor
        ? [...comment(constructor.doc), ...this.signatures(constructor, this.manner.isRemote, name).map((each) => `new ${each};`)]
        : []),
      ...(outline.isModule ? [] : [`readonly prototype: ${name};`]),
      `[Symbol.hasInstance](value: unknown): value is ${instances};`,
      ...this.constants(outline),
    ];
    return [...comment(outline.doc), ...this.withAsyncView(`${name}$class`, "$Callable", members, habits, name)];
  }

  private constantNames({ nested, constants }: TypeOutline): string[] {
    return [...nested.map(({ path }) => path.at(-1)!), ...constants.map(({ name }) => name)];
  }

  private constants({ nested, constants }: TypeOutline): string[] {
    // A constant is an instance even of a record.
    const values = this.manner.plain ? new ValueTypes(this.outlines, { ...this.manner, keepsRecords: true }) : this.values;
    return [
      ...nested.flatMap((each) => [...comment(each.doc), `readonly ${propertyKey(each.path.at(-1)!)}: ${flatName(each)}$class;`]),
      ...constants.flatMap(({ name, type, doc }) => [...comment(doc), `readonly ${propertyKey(name)}: ${values.result(type)};`]),
    ];
  }

  /** At the top level even a getter is a function. */
  private topLevelMembers(): [key: string, method: MethodOutline][] {
    const members = javaScriptMembers(this.top.methods.class, takesNothing, this.constantNames(this.top));
    return members.flatMap(({ key, getter, method = getter }) => (method ? [[key, method] as [string, MethodOutline]] : []));
  }

  private functions(): string[] {
    return this.topLevelMembers().flatMap(([key, method]) => {
      const calls = (isAsync: boolean): string[] => [...comment(method.doc), ...this.signatures(method, isAsync).map((each) => `${each};`)];
      const body = [...calls(this.manner.isRemote), ...block("$async(options?: $AsyncOptions):", calls(true))];
      return [...comment(method.doc), ...block(`readonly ${propertyKey(key)}:`, body)];
    });
  }

  /** `made` is what the method `new` gives. */
  private withAsyncView(name: string, parent: string, members: Member[], habits: string[], made?: string): string[] {
    const view = ["/** The same methods and getters, each giving a promise. */", `$async(options?: $AsyncOptions): ${name}$async;`];
    const readable = members.flatMap((member) => (member.getter || member.method ? [{ ...member, setter: undefined }] : []));
    return [
      ...block(`interface ${name} extends ${parent}`, [...habits, ...this.members(name, members, this.manner.isRemote, made), ...view]),
      ...block(`interface ${name}$async`, this.members(`${name}$async`, readable, true, made)),
    ];
  }

  private members(owner: string, members: Member[], isAsync: boolean, made?: string): string[] {
    const firstKeys = new Map<MethodOutline, string>();
    return members.flatMap(({ key, getter, method, setter }) => {
      const property = propertyKey(key);
      const doc = comment((getter ?? method ?? setter)!.doc);
      const taken = setter && [...new Set(setter.overloads.map(({ params }) => this.values.argument(params[0]?.type)))].join(" | ");
      const assignment = taken ? [`set ${property}(value: ${taken});`] : [];
      if (getter)
        return [...doc, `get ${property}(): ${this.eventually(this.values.result(getter.overloads[0].result), isAsync)};`, ...assignment];
      if (!method) return [...doc, ...assignment];
      const signatures = this.signatures(method, isAsync, method.name === "new" ? made : undefined);
      if (setter) return [...doc, `get ${property}(): { ${signatures.join("; ")} };`, ...assignment];
      const first = firstKeys.get(method);
      if (first !== undefined && signatures.length > 1) return [...doc, `${property}: ${owner}[${quoted(first)}];`];
      firstKeys.set(method, key);
      return [...doc, ...signatures.map((each) => `${property}${each};`)];
    });
  }

  private signatures({ overloads, isBuiltIn }: MethodOutline, isAsync: boolean, made?: string): string[] {
    // TypeScript takes the first that fits, and a parameter without a type would swallow a block.
    const blockFirst = overloads.toSorted((a, b) => Number(!a.block) - Number(!b.block));
    const written = blockFirst.flatMap((overload) => {
      const result = this.eventually(made ?? this.values.result(overload.result), isAsync);
      return this.parameterLists(overload, !isBuiltIn, isAsync).map((list) => `(${list}): ${result}`);
    });
    return [...new Set(written)];
  }

  /** Each way to call one overload: so many arguments by position, the rest perhaps as keywords, and perhaps a block. */
  private parameterLists(overload: OverloadOutline, takesKeywords: boolean, isAsync: boolean): string[] {
    const { params, splat, named, doubleSplat, block: use } = overload;
    const { values } = this;
    const written = ({ name, type, optional }: ParameterOutline, mayEnd = false): string =>
      `${label(name)}${optional && mayEnd ? "?" : ""}: ${values.argument(type)}${optional && !mayEnd ? " | undefined" : ""}`;
    const rest = splat ? [`...${label(splat.name)}: (${values.argument(splat.type)})[]`] : [];
    const callback = use ? [`$block: ${values.callback(use.inputs, use.output, isAsync)}`] : [];
    const endings = use ? (use.optional ? [callback, []] : [callback]) : [[]];
    const least = params.findLastIndex(({ optional }) => !optional) + 1;
    const lists: string[] = [];
    const add = (count: number, ending: string[]): void => {
      const items = [...params.slice(0, count).map((param) => written(param)), ...(count === params.length ? rest : []), ...ending];
      lists.push(splat && count === params.length ? `...args: [${items.join(", ")}]` : items.join(", "));
    };
    for (const ending of endings) {
      if (named.every(({ optional }) => optional)) {
        if (ending.length === 0) lists.push([...params.map((param, index) => written(param, index >= least)), ...rest].join(", "));
        else for (let count = least; count <= params.length; count++) add(count, ending);
      }
      for (let count = params.length; takesKeywords && count >= 0; count--) {
        const keywords = [...params.slice(count), ...named];
        if ((keywords.length === 0 && !doubleSplat) || (params[count]?.wantsHash && !params[count].optional)) continue;
        for (const spell of [camelCase, String]) add(count, [`$keywords: ${this.keywords(keywords, spell, doubleSplat)}`, ...ending]);
      }
    }
    return lists;
  }

  private keywords(keywords: ParameterOutline[], spell: (name: string) => string, doubleSplat: ParameterOutline | undefined): string {
    const entries = keywords.map(({ name, type, optional }) => {
      return `${propertyKey(spell(name))}${optional ? "?" : ""}: ${this.values.argument(type)}${optional ? " | undefined" : ""}`;
    });
    return `{ ${[...entries, ...(doubleSplat ? ["[name: string]: unknown"] : [])].join("; ")} }`;
  }
}
