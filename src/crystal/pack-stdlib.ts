/** Packs the standard library. Only the build runs this. */
import { path } from "../host/system.js";
import { fail } from "../source/diagnostic.js";
import { Source, spanOf } from "../source/source.js";
import type { SourceLoader } from "../source/source.js";
import type * as ast from "./syntax/ast.js";
import { parse } from "./syntax/index.js";
import { filesIn, requiredFiles } from "./types/declare/require-paths.js";
import { HEADER_BYTES, indexLine } from "./stdlib-pack/format.js";
import type { Extent, IndexedDef, PackedFile } from "./stdlib-pack/format.js";

/** No method comes out of these, so the defs before and after one can share an index. */
const DEFINES_NO_METHOD = new Set(["Assign", "TypeDeclaration", "Macro", "Alias", "Annotation", "Nop"]);

/** The reader puts the source back. Its place is kept, so that this does not change the node's shape in V8. */
const storable = (key: string, value: unknown): unknown => (key === "source" ? null : value);

const unwrapped = (node: ast.Node): ast.Node => (node.kind === "VisibilityModifier" ? node.value : node);

class PackWriter {
  private readonly parts = [Buffer.alloc(HEADER_BYTES)];
  private size = HEADER_BYTES;
  private readonly files: Set<string>;

  constructor(private readonly loader: SourceLoader) {
    this.files = new Set(filesIn(loader, loader.library.root, true));
  }

  write(): Buffer {
    let contents = "";
    for (const file of this.files) {
      const source = new Source(file, this.loader.read(file)!, true);
      const packed: PackedFile = { outline: this.outline(parse(source), true), text: this.add(source.text) };
      contents += indexLine(this.nameOf(file), this.addJson(packed));
    }
    this.parts[0].write(JSON.stringify(this.add(contents)).padEnd(HEADER_BYTES));
    return Buffer.concat(this.parts);
  }

  private nameOf(file: string): string {
    return path.relative(this.loader.library.root, file).replaceAll(path.sep, "/");
  }

  private add(text: string): Extent {
    const bytes = Buffer.from(text);
    this.parts.push(bytes);
    this.size += bytes.length;
    return [this.size - bytes.length, bytes.length];
  }

  private addJson(value: unknown): Extent {
    return this.add(JSON.stringify(value, storable));
  }

  /** A file or a type's body, with an index in place of each run of defs. */
  private outline(body: ast.Node, atTop: boolean): ast.Node {
    const items: ast.Node[] = [];
    const runs = new Map<ast.MethodIndex, IndexedDef[]>();
    let run: IndexedDef[] | undefined;
    for (const item of body.kind === "Expressions" ? body.items : [body]) {
      const def = unwrapped(item);
      const visibility = item.kind === "VisibilityModifier" ? item.visibility : "public";
      if (def.kind !== "Def" || !isIndexable(def, visibility, atTop)) {
        items.push(item.kind === "Require" ? this.require(item, takeAutoloads(items)) : this.member(item));
        if (!DEFINES_NO_METHOD.has(def.kind) && !(def.kind === "Def" && def.name === "initialize")) run = undefined;
        continue;
      }
      const annotations = items.splice(items.findLastIndex(({ kind }) => kind !== "Annotation") + 1) as ast.Annotation[];
      if (!run) {
        const index: ast.MethodIndex = { kind: "MethodIndex", ...spanOf(def), methods: "", classMethods: "" };
        items.push(index);
        runs.set(index, (run = []));
      }
      run.push({ def: this.member(def) as ast.Def, visibility, annotations });
    }
    for (const [index, defs] of runs) {
      index.methods = this.index(defs.filter(({ def }) => !def.receiver));
      index.classMethods = this.index(defs.filter(({ def }) => def.receiver));
    }
    return { kind: "Expressions", ...spanOf(body), items };
  }

  private index(defs: IndexedDef[]): string {
    const overloadsOf = (name: string): IndexedDef[] => defs.filter(({ def }) => def.name === name);
    return [...new Set(defs.map(({ def }) => def.name))].map((name) => indexLine(name, this.addJson(overloadsOf(name)))).join("");
  }

  private require(node: ast.Require, autoloads: string[] | undefined): ast.Require {
    const files = requiredFiles(this.loader, node, (file) => this.files.has(file));
    return { ...node, libraryFiles: files.map((file) => this.nameOf(file)), autoloads };
  }

  private member(node: ast.Node): ast.Node {
    switch (node.kind) {
      case "VisibilityModifier":
        return { ...node, value: this.member(node.value) };
      case "ClassDef":
      case "ModuleDef":
        return { ...node, body: this.outline(node.body, false) };
      case "EnumDef":
        return { ...node, members: node.members.map((member) => this.member(member)) };
      case "Def":
      case "Macro":
        return { ...node, body: undefined, bodyAt: this.addJson(node.body) } as unknown as ast.Node;
      default:
        return node;
    }
  }
}

/** Removes an `@[Autoload]` from the end of the items, and gives its names. */
function takeAutoloads(items: ast.Node[]): string[] | undefined {
  const last = items.at(-1);
  if (last?.kind !== "Annotation" || last.path.names[0] !== "Autoload") return undefined;
  items.pop();
  return last.args.map((name) =>
    name.kind === "Path" ? name.names.join("::") : fail(name, "Autoload takes the names of types and constants"),
  );
}

/** Declaring the others does more than add them to a table: see `declareMethod`. */
function isIndexable({ name, abstract, receiver }: ast.Def, visibility: ast.Visibility, atTop: boolean): boolean {
  if (abstract || name === "initialize") return false;
  return atTop ? !receiver && visibility === "public" : receiver?.kind !== "Path";
}

/** Throws a CompileFailure if a file does not parse, or requires one that does not exist. */
export const packLibrary = (loader: SourceLoader): Buffer => new PackWriter(loader).write();
