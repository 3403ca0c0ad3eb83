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
  const { source, text } = p;
  if (!source.library || source.expansion) return false;
  const lineEnd = p.lineEnd();
  if (text.startsWith(" end", lineEnd - 4)) return false;
  const terminator = `\n${p.match(/ */y, text.lastIndexOf("\n", start) + 1)}end\n`;
  const found = text.indexOf(terminator, lineEnd);
  if (found >= 0) p.pos = found + terminator.length - 1;
  return found >= 0;
}

abstract class Deferred<Details extends MacroDetails> {
  private parsed: Details | undefined;

  constructor(readonly source: Source, readonly start: number, readonly end: number, readonly name: string, private readonly detailsStart: number) {}

  protected abstract parse(p: Parser): Details;

  get details(): Details {
    if (this.parsed) return this.parsed;
    const p = new Parser(this.source);
    p.pos = this.detailsStart;
    const details = this.parse(p);
    if (p.end !== this.end) p.fail(`in a library file, the 'end' of '${this.name}' must stand alone at the indent of its first line`, this.start);
    return (this.parsed = details);
  }

  get params(): ast.Arg[] { return this.details.params; }
  get splatIndex(): number | undefined { return this.details.splatIndex; }
  get doubleSplat(): ast.Arg | undefined { return this.details.doubleSplat; }
  get blockParam(): ast.Arg | undefined { return this.details.blockParam; }
  get body(): ast.Node { return this.details.body; }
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

  constructor(source: Source, start: number, end: number, name: string, detailsStart: number, readonly receiver: ast.Node | undefined) {
    super(source, start, end, name, detailsStart);
  }

  protected parse(p: Parser): DefDetails {
    return parseDefDetails(p, this.name, false);
  }

  get returnType(): ast.Node | undefined { return this.details.returnType; }
  get freeVars(): string[] | undefined { return this.details.freeVars; }
  get yieldArity(): number | undefined { return this.details.yieldArity; }
  get capturesBlock(): boolean | undefined { return this.details.capturesBlock; }
  get macroDef(): boolean | undefined { return this.details.macroDef; }
  get assignsSpecialVar(): boolean | undefined { return this.details.assignsSpecialVar; }
}

/** A shallow copy of any node, with some fields changed. */
export function copyNode<T extends ast.Node>(node: T, changes: Partial<T> = {}): T {
  return { ...node, ...(node instanceof Deferred ? node.details : undefined), ...changes };
}
