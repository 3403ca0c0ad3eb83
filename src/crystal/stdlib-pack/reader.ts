/** Reads the packed standard library. No phase alters a tree, so all programs in a process share what is read. */
import { path } from "../../host/system.js";
import { Source } from "../../source/source.js";
import type { PackedLibrary, Span } from "../../source/source.js";
import type * as ast from "../syntax/ast.js";
import { HEADER_BYTES, findInIndex } from "./format.js";
import type { Extent, IndexedDef, PackedFile, PackedRoutine } from "./format.js";

/** A def or macro whose body is read when it is first asked for. Its other fields are those of the packed node. */
class LazyDefinition {
  declare readonly source: Source;
  declare private readonly bodyAt: Extent;
  private loadedBody: ast.Node | undefined;

  constructor(
    private readonly library: PackReader,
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
    return (this.loadedBody ??= this.library.partOf<ast.Node>(this.bodyAt, this.source));
  }
}

const readers = new WeakMap<PackedLibrary, PackReader>();

export const readerOf = (pack: PackedLibrary): PackReader => readers.get(pack) ?? readers.set(pack, new PackReader(pack)).get(pack)!;

class PackReader {
  private contents: string | undefined;
  private readonly outlines = new Map<string, ast.Node>();
  private readonly indexed = new Map<number, IndexedDef[]>();

  constructor(private readonly pack: PackedLibrary) {}

  /** The tree of a library file, or undefined if there is no such file. */
  outlineOf(file: string): ast.Node | undefined {
    const known = this.outlines.get(file);
    if (known) return known;
    this.contents ??= this.pack.readPart(...(JSON.parse(this.pack.readPart(0, HEADER_BYTES)) as Extent));
    const extent = findInIndex(this.contents, file.slice(this.pack.root.length + 1).replaceAll(path.sep, "/"));
    if (!extent) return undefined;
    const source = new Source(file, () => this.pack.readPart(...packed.text), true);
    const packed: PackedFile = this.partOf(extent, source);
    const outline = this.withRoutines(packed.outline);
    this.outlines.set(file, outline);
    return outline;
  }

  /** The defs of one name in one side of a MethodIndex, in the order that they are written. */
  defsNamed(name: string, index: string, source: Source): IndexedDef[] | undefined {
    const extent = findInIndex(index, name);
    if (!extent) return undefined;
    let defs = this.indexed.get(extent[0]);
    if (defs) return defs;
    this.indexed.set(extent[0], (defs = this.partOf<IndexedDef[]>(extent, source)));
    for (const each of defs) each.def = this.withRoutines(each.def) as ast.Def;
    return defs;
  }

  partOf<Value extends object>(extent: Extent, source: Source): Value {
    const value = JSON.parse(this.pack.readPart(extent[0], extent[1])) as Value;
    restoreSource(value, source);
    return value;
  }

  /** Puts a LazyDefinition in place of each packed def and macro of an outline. */
  private withRoutines(node: ast.Node): ast.Node {
    const { kind } = node;
    if (kind === "Def" || kind === "Macro") return new LazyDefinition(this, node as never) as unknown as ast.Node;
    if (kind === "Expressions") node.items = node.items.map((item) => this.withRoutines(item));
    else if (kind === "ClassDef" || kind === "ModuleDef") this.withRoutines(node.body);
    else if (kind === "EnumDef") node.members = node.members.map((member) => this.withRoutines(member));
    else if (kind === "VisibilityModifier") node.value = this.withRoutines(node.value);
    return node;
  }
}

/** The only nulls in a packed tree are its sources. Going by values, not by fields, is what keeps this quick in cold code. */
function restoreSource(holder: object, source: Source): void {
  const values = Object.values(holder) as unknown[];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value === null) (holder as Span).source = source;
    else if (typeof value === "object") restoreSource(value, source);
  }
}
