/** Sequences of statements, suffix keywords, multiple assignment and doc comments. */
import type * as ast from "./ast.js";
import { CLOSING_WORDS, RESERVED_WORDS } from "./names.js";
import { asTarget, parseExpression, parseValue } from "./operators.js";
import type { Parser } from "./parser.js";
import { parsePostfix } from "./calls.js";

const DOCUMENTED = new Set([
  "Def",
  "Macro",
  "ClassDef",
  "ModuleDef",
  "EnumDef",
  "AnnotationDef",
  "Annotation",
  "Alias",
  "Assign",
  "Call",
  "Arg",
]);

/** Whether the cursor is at something that closes the enclosing construct. */
function atCloser(p: Parser): boolean {
  const char = p.peek();
  if (char === undefined || char === "}" || char === ")" || char === "]") return true;
  return char === "%" ? p.peek(1) === "}" : CLOSING_WORDS.has(p.word()) && !p.atLabel() && !isUsedAsLocal(p);
}

/** Whether a keyword such as `when` stands for a parameter of that name. */
export function isUsedAsLocal(p: Parser): boolean {
  return p.isLocal(p.word()) && p.match(/\w+(?:[.,)[\n]| (?:[=}]|end\b))/y) !== "";
}

export function atStatementEnd(p: Parser): boolean {
  const char = p.skipSpace();
  return char === "\n" || char === ";" || atCloser(p);
}

export function sequence(p: Parser, items: ast.Node[]): ast.Node {
  return items.length > 1 ? p.node("Expressions", items[0].start, { items }) : (items[0] ?? p.nop());
}

/** Adds statements to `items` up to a closer, which it leaves. */
export function collectStatements(p: Parser, items: ast.Node[] = [], parseItem = parseMultiAssign): ast.Node[] {
  for (;;) {
    p.skipSeparators();
    if (atCloser(p)) return items;
    const item = parseItem(p);
    if (!p.source.library) attachDoc(p, item);
    items.push(item);
    // Crystal lets a statement that starts with a keyword follow on the same line, which macro output relies on.
    if (!atStatementEnd(p) && !RESERVED_WORDS.has(p.word())) p.unexpected();
  }
}

export function parseBody(p: Parser): ast.Node {
  return sequence(p, p.enclosed(collectStatements));
}

function attachDoc(p: Parser, statement: ast.Node): void {
  const node = statement.kind === "VisibilityModifier" ? statement.value : statement;
  const doc = DOCUMENTED.has(node.kind) ? docAbove(p.text, statement.start) : undefined;
  if (doc !== undefined) for (const each of [node, statement]) Object.assign(each, { doc });
}

/** The comment lines right above the offset, if it starts its line. Annotations may stand between. */
function docAbove(text: string, offset: number): string | undefined {
  let end = offset - 1;
  while (text[end] === " " || text[end] === "\t") end--;
  const lines: string[] = [];
  while (end > 0 && text[end] === "\n") {
    const previous = text.lastIndexOf("\n", end - 1);
    const line = text.slice(previous + 1, end).trim();
    if (line[0] === "#") lines.push(line.slice(line[1] === " " ? 2 : 1));
    else if (lines.length > 0 || !line.startsWith("@[") || !line.endsWith("]")) break;
    end = previous;
  }
  return lines.length > 0 ? lines.reverse().join("\n") : undefined;
}

/** An expression with any `if`, `unless`, `rescue` or `ensure` after it. */
export function parseStatement(p: Parser): ast.Node {
  return p.nested(() => parseSuffixes(p, parseExpression(p, true)));
}

function parseSuffixes(p: Parser, statement: ast.Node): ast.Node {
  const { start } = statement;
  for (let node = statement; ; p.link()) {
    if (p.skipSpace() === "\n") return node;
    const word = p.word();
    if (word === "while" || word === "until") p.fail(`trailing \`${word}\` is not supported`);
    if (word !== "if" && word !== "unless" && word !== "rescue" && word !== "ensure") return node;
    p.pos += word.length;
    p.skipLines();
    if (word === "if" || word === "unless") {
      node = p.node(word === "if" ? "If" : "Unless", start, { condition: parseValue(p), then: node, else: p.nop() });
    } else node = guard(p, node, word, parseExpression(p));
  }
}

/** `a = b rescue c` guards only `b`. */
function guard(p: Parser, body: ast.Node, word: "rescue" | "ensure", handler: ast.Node): ast.Node {
  if (body.kind === "Assign" || body.kind === "OpAssign") return { ...body, value: guard(p, body.value, word, handler), end: p.end };
  const clauses = word === "rescue" ? { rescues: [p.node("Rescue", handler.start, { body: handler })] } : { rescues: [], ensure: handler };
  return p.node("ExceptionHandler", body.start, { body, ...clauses, form: "suffix" });
}

function isMultiTarget(node: ast.Node): boolean {
  if (node.kind !== "Call") return ["Var", "InstanceVar", "ClassVar", "Underscore", "Path"].includes(node.kind);
  return node.name === "[]" || (node.args.length === 0 && !node.hasParentheses && !node.block && !node.namedArgs);
}

function parseMultiAssign(p: Parser): ast.Node {
  return p.nested(parseStatementOrTargets);
}

function parseStatementOrTargets(p: Parser): ast.Node {
  const start = p.pos;
  const first = p.peek() === "*" ? parseTarget(p) : parseExpression(p, true);
  if (first.kind !== "Splat" && p.skipSpace() !== ",") return parseSuffixes(p, first);
  if (first.kind === "Assign") p.fail("Multiple assignment count mismatch", start);
  if (first.kind !== "Splat" && !isMultiTarget(first)) p.unexpected();

  const written: ast.Node[] = [first];
  while (p.accept(",")) {
    p.skipLines();
    written.push(parseTarget(p));
  }
  const constant = written.find(({ kind }) => kind === "Path");
  if (constant === first) p.fail("Multiple assignment is not allowed for constants", start);
  if (constant) p.fail("can't assign to constant in multiple assignment", constant.start);
  const splats = written.filter((target) => target.kind === "Splat");
  if (splats.length > 1) p.fail("splat assignment already specified", splats[1].start);
  if (p.at("==") || !p.accept("=")) p.unexpected();
  const values: ast.Node[] = [];
  do {
    p.skipLines();
    values.push(parseValue(p));
  } while (p.accept(","));
  const fits = splats.length > 0 ? values.length >= written.length - 1 : values.length === written.length;
  if (values.length > 1 && !fits) p.fail("Multiple assignment count mismatch", start);
  return parseSuffixes(p, p.node("MultiAssign", start, { targets: written.map((target) => declareTarget(p, target)), values }));
}

function parseTarget(p: Parser): ast.Node {
  const start = p.pos;
  const isSplat = p.accept("*");
  const value = p.nested(parsePostfix);
  if (!isMultiTarget(value)) p.fail("can't assign to this expression in multiple assignment", value.start);
  return isSplat ? p.node("Splat", start, { value }) : value;
}

function declareTarget(p: Parser, written: ast.Node): ast.Node {
  if (written.kind === "Splat") return { ...written, value: declareTarget(p, written.value) };
  const target = asTarget(p, written) ?? p.fail("can't assign to this expression in multiple assignment", written.start);
  if (target.kind === "Var") p.declare(target.name);
  return target;
}
