/** Source text to syntax trees, and back. Every mistake in the text is a CompileFailure. */

import type { Source } from "../../source/source.js";
import type * as ast from "./ast.js";
import { parseEnumMembers } from "./definitions.js";
import { parseLibMembers } from "./foreign.js";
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
  /** Any but "normal" reads the members of that kind of type, and gives them as an Expressions. */
  mode?: "normal" | "enum" | ast.LibDef["form"];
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
  if (options.mode && options.mode !== "normal") return finish(p, p.node("Expressions", 0, { items: parseLibMembers(p, options.mode) }));
  return finish(p, sequence(p, collectStatements(p)));
}

export function parseType(source: Source): ast.Node {
  const p = parserFor(source);
  p.skipLines();
  return finish(p, parseTypeExpression(p));
}
