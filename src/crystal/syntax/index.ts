/** Source text to syntax trees, and back. Every mistake in the text is a CompileFailure. */
import { CompileFailure } from "../diagnostic.js";
import type { Source } from "../source.js";
import type * as ast from "./ast.js";
import { parseEnumMembers } from "./definitions.js";
import { Parser } from "./parser.js";
import { MAX_SOURCE_LENGTH } from "./scanner.js";
import { collectStatements, sequence } from "./statements.js";
import { parseType as parseTypeExpression } from "./type-expressions.js";

export { childrenOf } from "./children.js";
export { magicValue } from "./primaries.js";
export { toSource } from "./printer.js";

export interface ParseOptions {
  /** Variables that are already in scope. */
  locals?: Iterable<string>;
  inDef?: boolean;
  mayBeInDef?: boolean;
  inType?: boolean;
  /** "enum" reads the members of an enum, and gives them as an Expressions. */
  mode?: "normal" | "enum";
}

function parserFor(source: Source): Parser {
  const p = new Parser(source);
  if (source.text.length > MAX_SOURCE_LENGTH) p.fail(`source is too large (the limit is ${MAX_SOURCE_LENGTH / 1024 / 1024} MiB)`);
  if (p.peek() === "\ufeff") p.pos++;
  return p;
}

function finish<T>(p: Parser, result: T): T {
  return p.skipLines() === undefined ? result : p.word() === "do" ? p.unexpected() : p.expected("token 'EOF'");
}

export function parse(source: Source, options: ParseOptions = {}): ast.Node {
  const p = parserFor(source);
  for (const name of options.locals ?? []) p.declare(name);
  if (options.inDef) p.def = {};
  p.mayBeInDef = options.mayBeInDef ?? false;
  p.inType = options.inType ?? false;
  if (options.mode === "enum") return finish(p, p.node("Expressions", 0, { items: parseEnumMembers(p) }));
  const items: ast.Node[] = [];
  try {
    return finish(p, sequence(p, collectStatements(p, items)));
  } catch (error) {
    if (!(error instanceof CompileFailure) || !postponeAfterSkipFile(source, items)) throw error;
    return sequence(p, items);
  }
}

/**
 * A file for another platform may hold C bindings below its `skip_file`. What follows that macro is kept
 * as text, which is parsed again, and refused, only if the file is not skipped.
 */
function postponeAfterSkipFile(source: Source, items: ast.Node[]): boolean {
  const { text } = source;
  const index = items.findIndex(({ kind, start, end }) => kind.startsWith("Macro") && /^\{%[^]*\bskip_file\b/.test(text.slice(start, end)));
  if (index < 0) return false;
  const span = { source, start: items[index].end, end: text.length };
  items.splice(index + 1, Infinity, {
    kind: "MacroVerbatim",
    ...span,
    body: { kind: "MacroLiteral", ...span, value: text.slice(span.start) },
  });
  return true;
}

export function parseType(source: Source): ast.Node {
  const p = parserFor(source);
  p.skipLines();
  return finish(p, parseTypeExpression(p));
}
