/**
 * Defs and macros of the library, parsed when first used.
 *
 * The prelude holds thousands and a program calls few. Library files are tidily indented, so one native
 * string search finds the `end`. The fields are getters: copy such a node with `copyNode`, not by spreading.
 */
import type { Source } from "../source.js";
import type * as ast from "./ast.js";
import { parseDefDetails, parseMacroDetails } from "./methods.js";
import type { DefDetails, MacroDetails } from "./methods.js";
import { Parser } from "./parser.js";

/** Moves past the `end` of the definition that starts at `start`, if this is a library file and the `end` is plain to see. */
export function skipByIndentation(p: Parser, start: number): boolean {
  const end = p.defers ? indentedEnd(p.text, start, p.match(/ */y, p.text.lastIndexOf("\n", start) + 1)) : undefined;
  if (end !== undefined) p.pos = end;
  return end !== undefined;
}

function indentedEnd(text: string, start: number, indent: string): number | undefined {
  const lineEnd = text.indexOf("\n", start);
  if (lineEnd < 0 || text.startsWith(" end", lineEnd - 4)) return undefined;
  const found = text.indexOf(`\n${indent}end\n`, lineEnd);
  return found < 0 ? undefined : found + indent.length + "\nend".length;
}

const GAP_AND_INDENT = /(?:\n *(?:#.*)?)*\n( *)/;
const DEF_HEAD = /(?:(private|protected) )?def (self\.)?([^\s(.A-Z:]+)(?=[(\s])/;
const SIMPLE_ANNOTATION = /@\[(\w+)\((?:"([^"\\#\n]*)"|:(\w+))\)\](?=\n)/;
const COMMON_MEMBER = new RegExp(`${GAP_AND_INDENT.source}(?:${DEF_HEAD.source}|${SIMPLE_ANNOTATION.source})`, "y");

/**
 * Reads a run of the members that make up most of a library file, with one regex match each. At start-up nothing
 * is optimised yet, and the way down through the expression grammar costs several times as much.
 */
export function skimMembers(p: Parser, items: ast.Node[]): void {
  const { source, text } = p;
  for (;;) {
    COMMON_MEMBER.lastIndex = p.pos;
    const found = COMMON_MEMBER.exec(text);
    if (!found) return;
    const { 1: indent, 2: visibility, 3: onClass, 4: name, 5: annotation, 6: string, 7: symbol } = found;
    const headEnd = COMMON_MEMBER.lastIndex;
    const start = text.lastIndexOf("\n", headEnd - 1) + 1 + indent.length;
    const end = annotation ? headEnd : indentedEnd(text, start, indent);
    if (end === undefined) return;
    p.pos = end;
    if (annotation) {
      const path: ast.Path = { kind: "Path", source, start, end, names: [annotation], global: false };
      const argument: ast.Node = { kind: symbol ? "SymbolLiteral" : "StringLiteral", source, start, end, value: symbol ?? string };
      items.push({ kind: "Annotation", source, start, end, path, args: [argument] });
      continue;
    }
    const receiver: ast.Var | undefined = onClass ? { kind: "Var", source, start, end: headEnd, name: "self" } : undefined;
    const value = new DeferredDef(source, start, end, name, headEnd, receiver);
    items.push(visibility ? { kind: "VisibilityModifier", source, start, end, visibility: visibility as ast.Visibility, value } : value);
  }
}

abstract class Deferred<Details extends MacroDetails> {
  private parsed: Details | undefined;

  constructor(
    readonly source: Source,
    readonly start: number,
    readonly end: number,
    readonly name: string,
    private readonly detailsStart: number,
  ) {}

  protected abstract parse(p: Parser): Details;

  get details(): Details {
    if (this.parsed) return this.parsed;
    const p = new Parser(this.source);
    p.pos = this.detailsStart;
    const details = this.parse(p);
    if (p.end !== this.end) {
      p.fail(`in a library file, the 'end' of '${this.name}' must stand alone at the indent of its first line`, this.start);
    }
    return (this.parsed = details);
  }

  get params(): ast.Arg[] {
    return this.details.params;
  }
  get splatIndex(): number | undefined {
    return this.details.splatIndex;
  }
  get doubleSplat(): ast.Arg | undefined {
    return this.details.doubleSplat;
  }
  get blockParam(): ast.Arg | undefined {
    return this.details.blockParam;
  }
  get body(): ast.Node {
    return this.details.body;
  }
}

export class DeferredMacro extends Deferred<MacroDetails> implements ast.Macro {
  readonly kind = "Macro";

  protected parse(p: Parser): MacroDetails {
    return parseMacroDetails(p);
  }
}

export class DeferredDef extends Deferred<DefDetails> implements ast.Def {
  readonly kind = "Def";
  readonly abstract = false;

  constructor(
    source: Source,
    start: number,
    end: number,
    name: string,
    detailsStart: number,
    readonly receiver: ast.Node | undefined,
  ) {
    super(source, start, end, name, detailsStart);
  }

  protected parse(p: Parser): DefDetails {
    return parseDefDetails(p, this.name, false);
  }

  get returnType(): ast.Node | undefined {
    return this.details.returnType;
  }
  get freeVars(): string[] | undefined {
    return this.details.freeVars;
  }
  get yieldArity(): number | undefined {
    return this.details.yieldArity;
  }
  get capturesBlock(): boolean | undefined {
    return this.details.capturesBlock;
  }
  get macroDef(): boolean | undefined {
    return this.details.macroDef;
  }
  get assignsSpecialVar(): boolean | undefined {
    return this.details.assignsSpecialVar;
  }
}

/** A shallow copy of any node, with some fields changed. */
export function copyNode<T extends ast.Node>(node: T, changes: Partial<T> = {}): T {
  return { ...node, ...(node instanceof Deferred ? node.details : undefined), ...changes };
}
