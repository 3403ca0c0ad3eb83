/** Writes a library's outline as RBS. */
import type { Type } from "../../runtime/types.js";
import { dataKindOf } from "../view/data-kinds.js";
import type { DataKind } from "../view/data-kinds.js";
import { enumSymbols } from "../view/importers.js";
import { UnionWriter, allOutlines, docLines, indented } from "./outline.js";
import type { KnownType, MethodOutline, OverloadOutline, ParameterOutline, TypeOutline } from "./outline.js";

const WORD = /^[a-z_]\w*$/;
const CONSTANT = /^[A-Z]\w*$/;
const PLAIN_METHOD = /^([A-Za-z]\w*[?!=]?|\[\]=?|\*\*|[-+*/%&|^~<>]|<<|>>|<=>|[<>]=|===?|=~|![=~])$/;

const KEYWORDS = new Set(
  `alias attr_accessor attr_reader attr_writer bool bot class def end extend false in include instance interface module nil
  out prepend private public self singleton top true type unchecked untyped use as void`.split(/\s+/),
);

/** Declaring one of these as something else would clash with Ruby's own signatures. */
const RUBY_CLASSES = new Set(
  `BasicObject Binding Complex Data Encoding Enumerator Errno FalseClass FileTest FrozenError Integer
  Interrupt Kernel Marshal MatchData Method Module NameError NilClass Numeric ObjectSpace Queue Ractor RangeError Rational Regexp
  ScriptError StandardError StopIteration Thread ThreadGroup TracePoint TrueClass TypeError UnboundMethod Warning`.split(/\s+/),
);

const SCALARS: Partial<Record<DataKind, string>> = {
  nil: "nil",
  bool: "bool",
  integer: "::Integer",
  bigInteger: "::Integer",
  char: "::String",
  string: "::String",
  bytes: "::String",
  symbol: "::Symbol",
  time: "::Time",
  regex: "::Regexp",
};

const canDeclare = ({ path }: TypeOutline): boolean => path.every((name) => CONSTANT.test(name)) && !RUBY_CLASSES.has(path[0]);

const comment = (doc: string | undefined): string[] => docLines(doc).map((line) => `# ${line}`.trimEnd());

const leftOut = (name: string): string[] => comment(`${name} is left out: RBS cannot declare that name.`);

function union(members: string[]): string {
  return members.includes("untyped") ? "untyped" : members.length === 1 ? members[0] : `(${members.join(" | ")})`;
}

function spaced(groups: string[][]): string[] {
  return groups.filter((group) => group.length > 0).flatMap((group, index) => (index === 0 ? group : ["", ...group]));
}

class RbsWriter {
  private readonly names = new Map<Type, string>();
  private readonly unions = new UnionWriter("untyped");

  constructor(private readonly top: TypeOutline) {
    for (const outline of allOutlines(top).filter(canDeclare)) this.names.set(outline.type.exposed, `::${outline.path.join("::")}`);
  }

  file(): string {
    const { top } = this;
    const functions = spaced(top.methods.class.map((method) => this.method(method, "")));
    const onObject = functions.length > 0 ? ["class Object", "  private", "", ...indented(functions), "end"] : [];
    return `${spaced([this.constants(top), ...top.nested.map((nested) => this.declaration(nested)), onObject]).join("\n")}\n`;
  }

  private declaration(outline: TypeOutline): string[] {
    const name = outline.path[outline.path.length - 1];
    if (!canDeclare(outline)) return leftOut(name);
    const parent = outline.type.superclass && this.names.get(outline.type.superclass.exposed);
    const body = spaced([
      outline.element ? [`include ::Enumerable[${this.type(outline.element)}]`] : [],
      this.constants(outline),
      ...outline.nested.map((nested) => this.declaration(nested)),
      ...outline.methods.class.map((method) => this.method(method, "self.", !outline.isModule)),
      ...outline.methods.instance.map((method) => this.method(method, "")),
    ]);
    const head = outline.isModule ? `module ${name}` : `class ${name}${parent ? ` < ${parent}` : ""}`;
    return [...comment(outline.doc), head, ...indented(body), "end"];
  }

  private constants({ constants }: TypeOutline): string[] {
    return constants.flatMap(({ name, type, doc }) =>
      CONSTANT.test(name) ? [...comment(doc), `${name}: ${this.type(type)}`] : leftOut(name),
    );
  }

  private method({ name, doc, overloads }: MethodOutline, prefix: string, mayConstruct = false): string[] {
    const constructs = mayConstruct && name === "new";
    const isPlain = PLAIN_METHOD.test(name) && !/^self\??$/.test(name);
    if (!isPlain && !/^[!-_a-~]+$/.test(name)) return leftOut(name);
    const head = `def ${constructs ? "initialize" : prefix + (isPlain ? name : `\`${name}\``)}`;
    const forms = new Set(overloads.flatMap((overload) => this.overload(overload, constructs ? "void" : this.result(overload.result))));
    return [
      ...comment(doc),
      ...[...forms].map((form, index) => (index === 0 ? `${head}: ${form}` : `${" ".repeat(head.length)}| ${form}`)),
    ];
  }

  /** Without an annotation there are three forms: all by position, the optional ones by keyword, and all by keyword. */
  private overload(overload: OverloadOutline, result: string): string[] {
    const { params, splat, positionalCount, block } = overload;
    const canName = !splat && params.every(({ name }) => WORD.test(name));
    const usual = [params.length, params.findIndex(({ optional }) => optional), 0].filter((count) => count >= 0);
    const counts = !canName ? [params.length] : positionalCount === undefined ? usual : [positionalCount];
    const inputs = block?.inputs?.map((input) => this.type(input)).join(", ") ?? "*untyped";
    const blockText = block ? ` ${block.optional ? "?" : ""}{ (${inputs}) -> ${this.result(block.output, true)} }` : "";
    return counts.map((count) => `(${this.parameters(overload, count)})${blockText} -> ${result}`);
  }

  private parameters({ params, splat, named, doubleSplat }: OverloadOutline, count: number): string {
    const typed = ({ name, type }: ParameterOutline): string =>
      this.type(type, true) + (WORD.test(name) && !KEYWORDS.has(name) ? ` ${name}` : "");
    const keywords = [...params.slice(count), ...named];
    const rest = keywords.some(({ name }) => !WORD.test(name)) ? "**untyped" : doubleSplat && `**${typed(doubleSplat)}`;
    return [
      ...params.slice(0, count).map((param) => (param.optional ? "?" : "") + typed(param)),
      ...(splat ? [`*${typed(splat)}`] : []),
      ...keywords
        .filter(({ name }) => WORD.test(name))
        .map(({ name, type, optional }) => `${optional ? "?" : ""}${name}: ${this.type(type, true)}`),
      ...(rest ? [rest] : []),
    ].join(", ");
  }

  private result(type: KnownType, incoming = false): string {
    return type?.kind === "noReturn" ? "bot" : type && dataKindOf(type) === "nil" && incoming ? "void" : this.type(type, incoming);
  }

  /** `incoming` is for what Ruby gives, which may take more forms than what it gets. */
  private type(given: KnownType, incoming = false): string {
    if (!given) return "untyped";
    const type = given.base;
    const kind = dataKindOf(type);
    const args = (): string[] => type.args.map((arg) => this.type(arg, incoming));
    switch (kind) {
      case "float":
        return incoming ? "(::Float | ::Integer)" : "::Float";
      case "array":
        return `::Array[${args()[0]}]`;
      case "hash":
        return `::Hash[${args().join(", ")}]`;
      case "range":
        return `::Range[${union([...new Set(args())])}]`;
      // Before Ruby 3.2 the core signatures have no Set.
      case "set":
        return `::Enumerable[${args()[0]}]`;
      case "tuple":
        return `[ ${args().join(", ")} ]`;
      case "namedTuple": {
        const keys = type.keys!;
        const isPlain = keys.length > 0 && keys.every((key) => WORD.test(key));
        return isPlain
          ? `{ ${args()
              .map((arg, index) => `${keys[index]}: ${arg}`)
              .join(", ")} }`
          : "::Hash[::Symbol, untyped]";
      }
      case "proc": {
        const inputs = type.args.slice(0, -1).map((arg) => this.type(arg, !incoming));
        return `(^(${inputs.join(", ")}) -> ${this.result(type.args.at(-1), incoming)})`;
      }
      case "class": {
        const name = this.names.get(type.instance!);
        return name ? `singleton(${name})` : "untyped";
      }
      case "union":
        return union(this.unions.members(type, (member) => this.type(member, incoming)));
      case "enum": {
        const symbols = incoming ? [...enumSymbols(this.top.type.view, type).keys()].filter((name) => WORD.test(name)) : [];
        return union([this.names.get(type) ?? "untyped", ...symbols.map((name) => `:${name}`)]);
      }
      default:
        return SCALARS[kind] ?? this.names.get(type) ?? "untyped";
    }
  }
}

export const writeRbs = (top: TypeOutline): string => new RbsWriter(top).file();
