/** Reads the packed standard library. No phase alters a tree, so all programs in a process share what is read. */
import path from "node:path";
import { Source } from "../source.js";
import type * as ast from "../syntax/ast.js";
import { childrenOf } from "../syntax/index.js";
import { HEADER_BYTES, findInIndex } from "./format.js";
import type { Contents, Extent, IndexedDef, PackedRoutine } from "./format.js";

/** A def or macro whose body is read when it is first asked for. Its other fields are those of the packed node. */
class Routine {
  declare readonly source: Source;
  declare private readonly bodyAt: Extent;
  private loadedBody: ast.Node | undefined;

  constructor(
    private readonly library: Library,
    packed: PackedRoutine,
  ) {
    const def = packed as Partial<ast.Def>;
    // Listing the fields gives every routine one shape in V8.
    Object.assign(this, {
      kind: packed.kind,
      source: packed.source,
      start: packed.start,
      end: packed.end,
      name: packed.name,
      params: packed.params,
      splatIndex: packed.splatIndex,
      doubleSplat: packed.doubleSplat,
      blockParam: packed.blockParam,
      bodyAt: packed.bodyAt,
      receiver: def.receiver,
      abstract: def.abstract,
      returnType: def.returnType,
      freeVars: def.freeVars,
      yieldArity: def.yieldArity,
      capturesBlock: def.capturesBlock,
      macroDef: def.macroDef,
      assignsSpecialVar: def.assignsSpecialVar,
      loadedBody: undefined,
    });
  }

  get body(): ast.Node {
    return (this.loadedBody ??= this.library.treeAt(this.bodyAt, this.source));
  }
}

export class Library {
  private contents: Contents | undefined;
  private readonly outlines = new Map<string, ast.Node>();
  private readonly indexed = new Map<number, IndexedDef[]>();

  /** `root` is the folder of the library's sources, which paths in errors point into. */
  constructor(
    readonly root: string,
    private readonly readPart: (offset: number, length: number) => string,
  ) {}

  pathOf(name: string): string {
    return this.root + path.sep + name.replaceAll("/", path.sep);
  }

  contains(file: string): boolean {
    return file.startsWith(this.root + path.sep);
  }

  /** The tree of a library file, or undefined if there is no such file. */
  outlineOf(file: string): ast.Node | undefined {
    const known = this.outlines.get(file);
    if (known) return known;
    this.contents ??= this.json<Contents>(this.json<Extent>([0, HEADER_BYTES]));
    const parts = this.contents[file.slice(this.root.length + 1).replaceAll(path.sep, "/")];
    if (!parts) return undefined;
    const outline = this.treeAt(parts.outline, new Source(file, () => this.readPart(...parts.text), true));
    this.outlines.set(file, outline);
    return outline;
  }

  /** The defs of one name in one side of a MethodIndex, in the order that they are written. */
  defsNamed(name: string, index: string, source: Source): IndexedDef[] | undefined {
    const extent = findInIndex(index, name);
    if (!extent) return undefined;
    let defs = this.indexed.get(extent[0]);
    if (defs) return defs;
    this.indexed.set(extent[0], (defs = this.json<IndexedDef[]>(extent)));
    for (const each of defs) {
      each.def = this.revived(each.def, source) as ast.Def;
      for (const annotation of each.annotations) this.revived(annotation, source);
    }
    return defs;
  }

  treeAt(extent: Extent, source: Source): ast.Node {
    return this.revived(this.json<ast.Node>(extent), source);
  }

  private json<Value>(extent: Extent): Value {
    return JSON.parse(this.readPart(extent[0], extent[1])) as Value;
  }

  /** Gives a tree back what JSON cannot hold. */
  private revived(node: ast.Node, source: Source): ast.Node {
    node.source = source;
    if (node.kind === "Expressions") this.reviveAll(node.items, source);
    else if (node.kind === "EnumDef") this.reviveAll(node.members, source);
    else if (node.kind === "VisibilityModifier") node.value = this.revived(node.value, source);
    else if (node.kind === "Block") node.unpacks &&= new Map(node.unpacks);
    if (node.kind !== "Expressions") this.reviveAll(childrenOf(node), source);
    return (node.kind === "Def" || node.kind === "Macro") && !node.body ? (new Routine(this, node as never) as unknown as ast.Node) : node;
  }

  private reviveAll(nodes: ast.Node[], source: Source): void {
    for (let at = 0; at < nodes.length; at++) if (nodes[at].source === null) nodes[at] = this.revived(nodes[at], source);
  }
}
