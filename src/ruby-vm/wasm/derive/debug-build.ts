/** Answers questions about a build from the names and types in its package's debug module. A question without one answer fails by name. */
import { ByteReader, SECTION } from "../binary.js";
import { ModuleParts } from "../module.js";
import { findAll, operandOf, type Pattern } from "../patterns.js";
import { DebugInfo, type Entry, TAG } from "./dwarf.js";

const FUNCTION_NAMES = 1;
const ADDRESS_OPERATION = 3;
/** The two modules differ in how their functions are optimized, and must differ in nothing else. */
const SHARED_SECTIONS = ["type", "import", "function", "table", "global", "element", "data"] as const;

/** The one value that all the answers agree on. */
export function only<T>(what: string, answers: T[]): T {
  const distinct = [...new Set(answers)];
  if (distinct.length === 1) return distinct[0];
  throw new Error(distinct.length === 0 ? `${what} was not found` : `${what} is ambiguous: ${distinct.join(" or ")}`);
}

function readFunctionNames(section: Buffer): Map<string, number> {
  const parts = new ByteReader(section);
  while (parts.number() !== FUNCTION_NAMES) parts.sized();
  const reader = new ByteReader(parts.sized());
  const pairs = Array.from({ length: reader.number() }, () => [reader.number(), reader.sized().toString()] as const);
  return new Map(pairs.map(([index, name]) => [name, index]));
}

export class DebugBuild {
  /** The module that runs. */
  readonly stock: ModuleParts;

  private readonly functions: Map<string, number>;
  private readonly info: DebugInfo;
  private readonly declarations = new Map<string, { entry: Entry; file: string }[]>();

  constructor(stock: Buffer, debug: Buffer) {
    this.stock = new ModuleParts(stock);
    const parts = new ModuleParts(debug);
    for (const name of SHARED_SECTIONS) {
      if (!parts.section(SECTION[name]).equals(this.stock.section(SECTION[name]))) {
        throw new Error(`the debug module is of another build: its ${name} section differs`);
      }
    }
    this.functions = readFunctionNames(parts.customSection("name"));
    this.info = new DebugInfo((name) => parts.customSection(name));
    for (const file of this.info.files) this.index(file, file.name?.split("/").at(-1) ?? "");
  }

  hasFunction(name: string): boolean {
    return this.functions.has(name);
  }

  /** The index of a function. Of two with one name, the linker gives the second a suffix. */
  function(name: string): number {
    const index = this.functions.get(name);
    if (index === undefined) throw new Error(`the function ${name} was not found`);
    if (this.functions.has(`${name}.1`)) throw new Error(`two functions are named ${name}`);
    return index;
  }

  /** The operand of the instruction at `step` of a pattern, wherever a function has the pattern. */
  operands(name: string, pattern: Pattern, step = 0): number[] {
    const code = this.stock.instructions(this.function(name));
    return findAll(code, pattern).map((at) => operandOf(code[at + step]));
  }

  /** Whether there is a type, variable or member (`type.member`) of that name. */
  has(path: string): boolean {
    return this.resolve(path).length > 0;
  }

  /** Of the names that builds have had for something, the one that this build has. */
  oneOf(...paths: string[]): string {
    const known = paths.filter((path) => this.has(path));
    return only(paths.join(" or "), known);
  }

  /** Of `type.member.member`, in bytes. Where files were compiled with different settings, `file` says whose view counts. */
  offset(path: string, file?: string): number {
    return this.bitOffset(path, file) / 8;
  }

  bitOffset(path: string, file?: string): number {
    return this.agreed(`the offset of ${path}`, path, file, ({ bits }) => bits);
  }

  bitSize(path: string): number {
    return this.agreed(`the width of ${path}`, path, undefined, ({ entry }) => entry.bitSize);
  }

  /** Of a type, variable or member, in bytes. */
  size(path: string, file?: string): number {
    return this.agreed(`the size of ${path}`, path, file, ({ entry }) => this.sizeOf(entry));
  }

  /** The value of a member of an enum. */
  constant(name: string): number {
    return this.agreed(`the constant ${name}`, name, undefined, ({ entry }) => entry.value);
  }

  /** Of `variable` or `variable.member`. */
  address(path: string): number {
    return this.agreed(`the address of ${path}`, path, undefined, ({ root: { location }, bits }) =>
      location?.[0] === ADDRESS_OPERATION ? location.readUInt32LE(1) + bits / 8 : undefined,
    );
  }

  private index(entry: Entry, file: string): void {
    if (entry.name !== undefined && entry.tag !== TAG.member) {
      const known = this.declarations.get(entry.name);
      if (known) known.push({ entry, file });
      else this.declarations.set(entry.name, [{ entry, file }]);
    }
    for (const child of entry.children) this.index(child, file);
  }

  private agreed(what: string, path: string, file: string | undefined, answer: (place: Place) => number | undefined): number {
    const answers = this.resolve(path, file).flatMap((place) => answer(place) ?? []);
    return only(what, answers);
  }

  private resolve(path: string, file?: string): Place[] {
    const [name, ...members] = path.split(".");
    const roots = (this.declarations.get(name) ?? []).filter((declared) => file === undefined || declared.file === file);
    return members.reduce<Place[]>(
      (places, member) => places.flatMap((place) => this.member(place, member)),
      roots.map(({ entry }) => ({ root: entry, entry, bits: 0 })),
    );
  }

  private member({ root, entry, bits }: Place, name: string): Place[] {
    const member = this.bareType(entry)?.children.find((child) => child.tag === TAG.member && child.name === name);
    return member ? [{ root, entry: member, bits: bits + (member.bitOffset ?? 8 * (member.offset ?? 0)) }] : [];
  }

  /** Looks through variables, members, typedefs and qualifiers. */
  private bareType(entry: Entry | undefined): Entry | undefined {
    if (entry?.type === undefined || entry.tag === TAG.pointer || entry.tag === TAG.array) return entry;
    return this.bareType(this.info.entries.get(entry.type));
  }

  private sizeOf(entry: Entry | undefined): number | undefined {
    const type = this.bareType(entry);
    if (type?.tag === TAG.pointer) return 4;
    if (type?.tag !== TAG.array) return type?.size;
    return (type.children[0].count ?? 0) * (this.sizeOf(this.info.entries.get(type.type ?? 0)) ?? 0);
  }
}

/** Where a path leads: an entry so many bits into the type or variable that it starts from. */
interface Place {
  root: Entry;
  entry: Entry;
  bits: number;
}
