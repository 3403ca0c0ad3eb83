/** Conditionals, loops, `case`, `select`, jumps, `yield` and exception handlers. */
import { parseArgumentList, startsArgument } from "./arguments.js";
import type * as ast from "./ast.js";
import { continuePostfix, parseMember } from "./calls.js";
import { parseElement } from "./collections.js";
import { parseValue } from "./operators.js";
import type { Parser } from "./parser.js";
import { toSource } from "./printer.js";
import { isConstantName } from "./scanner.js";
import { atStatementEnd, parseBody } from "./statements.js";
import { parseGenericOrPath } from "./type-expressions.js";

const NOT_A_PATTERN =
  "expression of exhaustive case (case ... in) must be a constant (like `IO::Memory`), a generic (like `Array(Int32)`), " +
  "a bool literal (true or false), a nil literal (nil) or a question method (like `.red?`)";

/** The construct that a keyword, already taken, opens. */
export function parseControl(p: Parser, word: string, start: number): ast.Node | undefined {
  switch (word) {
    case "if":
      return parseIf(p, start);
    case "unless":
      return p.node("Unless", start, { condition: parseCondition(p), then: parseBody(p), else: parseElseAndEnd(p) ?? p.nop() });
    case "while":
    case "until": {
      const fields = { condition: parseCondition(p), body: parseBody(p) };
      p.expectWord("end");
      return p.node(word === "while" ? "While" : "Until", start, fields);
    }
    case "case":
      return p.enclosed(() => parseCase(p, start), false);
    case "select":
      return p.enclosed(() => parseSelect(p, start), false);
    case "begin":
      return parseBegin(p, start);
    case "return":
      return p.node("Return", start, { value: parseJumpValue(p) });
    case "break":
      return p.node("Break", start, { value: parseJumpValue(p) });
    case "next":
      return p.node("Next", start, { value: parseJumpValue(p) });
    case "yield":
      return parseYield(p, start);
    case "with":
      return parseWith(p, start);
    default:
      return undefined;
  }
}

function parseCondition(p: Parser): ast.Node {
  p.skipLines();
  const condition = p.enclosed(parseValue);
  return atStatementEnd(p) ? condition : p.unexpected();
}

function parseElseAndEnd(p: Parser): ast.Node | undefined {
  const body = p.acceptWord("else") ? parseBody(p) : undefined;
  p.expectWord("end");
  return body;
}

function parseIf(p: Parser, start: number): ast.Node {
  const branches: { start: number; condition: ast.Node; then: ast.Node }[] = [];
  do branches.push({ start: branches.length > 0 ? p.pos - "elsif".length : start, condition: parseCondition(p), then: parseBody(p) });
  while (p.acceptWord("elsif"));
  return branches.reduceRight<ast.Node>(
    (otherwise, branch) => {
      if (branch !== branches[0]) p.link();
      return p.node("If", branch.start, { ...branch, else: otherwise });
    },
    parseElseAndEnd(p) ?? p.nop(),
  );
}

function parseBegin(p: Parser, start: number): ast.Node {
  const body = parseGuardedBody(p);
  if (body.kind === "ExceptionHandler" && body.end === p.end) return { ...body, start };
  return p.node("Expressions", start, { items: body.kind === "Expressions" && !body.keyword ? body.items : [body], keyword: "begin" });
}

/** Statements with any `rescue`, `else` and `ensure` clauses, through the `end`. */
export function parseGuardedBody(p: Parser, form?: "implicit"): ast.Node {
  const body = parseBody(p);
  if (p.acceptWord("end")) return body;
  const rescues: ast.Rescue[] = [];
  while (p.word() === "rescue") {
    const rescue = parseRescue(p);
    if (rescues.length > 0 && !rescues.at(-1)!.types) {
      p.fail(
        rescue.types ? "specific rescue must come before catch-all rescue" : "catch-all rescue can only be specified once",
        rescue.start,
      );
    }
    rescues.push(rescue);
  }
  if (rescues.length === 0 && p.word() === "else") p.fail("'else' is useless without 'rescue'");
  const otherwise = p.acceptWord("else") ? parseBody(p) : undefined;
  const ensure = p.acceptWord("ensure") ? parseBody(p) : undefined;
  p.expectWord("end");
  return p.node("ExceptionHandler", body.start, { body, rescues, else: otherwise, ensure, form });
}

function parseRescue(p: Parser): ast.Rescue {
  const start = p.pos;
  p.takeWord();
  const name = atStatementEnd(p) || isConstantName(p.word()) ? undefined : p.takeWord() || undefined;
  let types: ast.Node[] | undefined;
  if (name === undefined ? !atStatementEnd(p) : p.accept(":")) {
    types = [];
    do {
      p.skipLines();
      types.push(parseGenericOrPath(p));
    } while (p.accept("|"));
  }
  if (!atStatementEnd(p)) p.unexpected();
  if (name !== undefined) p.declare(name);
  return p.node("Rescue", start, { name, types, body: parseBody(p) });
}

/** The values after `return` or `yield`, where `{` opens a literal rather than a block. */
function parseOperands(p: Parser): ast.Node[] {
  const operands: ast.Node[] = [];
  const char = p.skipSpace();
  if (!(p.spaced || char === "(") || !(startsArgument(p, false) || char === "{" || p.at(".."))) return operands;
  do {
    p.skipLines();
    operands.push(parseElement(p));
  } while (p.accept(","));
  return operands;
}

function parseJumpValue(p: Parser): ast.Node | undefined {
  const elements = parseOperands(p);
  return elements.length > 1 || elements[0]?.kind === "Splat" ? p.node("TupleLiteral", elements[0].start, { elements }) : elements[0];
}

function parseYield(p: Parser, start: number, scope?: ast.Node): ast.Yield {
  const args = p.take(/\(/y) ? parseArgumentList(p, ")").args : parseOperands(p);
  if (p.def && !p.inMacroCode) p.def.yieldArity = Math.max(p.def.yieldArity ?? 0, args.length);
  return p.node("Yield", start, { args, scope });
}

function parseWith(p: Parser, start: number): ast.Yield {
  p.skipSpace();
  const { beforeYield } = p;
  p.beforeYield = true;
  const scope = parseValue(p);
  p.beforeYield = beforeYield;
  p.expectWord("yield");
  return parseYield(p, start, scope);
}

function parseCase(p: Parser, start: number): ast.Case {
  p.skipSeparators();
  const subject = ["when", "else", "end", "in"].includes(p.word()) ? undefined : parseCondition(p);
  const splat = subject?.kind === "TupleLiteral" && subject.elements.find(({ kind }) => kind === "Splat");
  if (splat) p.fail("splat is not allowed inside case expression", splat.start);
  p.skipSeparators();
  const exhaustive = p.word() === "in";
  if (exhaustive && !subject) p.fail("exhaustive case (case ... in) requires a case expression (case exp; in ..)");
  const keyword = exhaustive ? "in" : "when";
  const whens: ast.When[] = [];
  const seen = new Set<string>();
  while (p.word() === "when" || p.word() === "in") {
    if (p.word() !== keyword) p.fail(`expected '${keyword}', not '${p.word()}'`);
    const whenStart = p.pos;
    const conditions: ast.Node[] = [];
    p.takeWord();
    do {
      p.skipLines();
      conditions.push(checkedCondition(p, parseWhenCondition(p, subject), exhaustive, seen));
    } while (p.accept(","));
    whens.push(p.node("When", whenStart, { conditions, body: parseWhenBody(p), exhaustive }));
  }
  if (exhaustive && p.word() === "else") p.fail("exhaustive case (case ... in) doesn't allow an 'else'");
  if (p.word() !== "else" && p.word() !== "end") p.unexpected(" (expecting when, else or end)");
  return p.node("Case", start, { subject, whens, else: parseElseAndEnd(p), exhaustive });
}

function parseWhenBody(p: Parser): ast.Node {
  if (!p.acceptWord("then") && !atStatementEnd(p)) p.unexpected(" (expecting ',', ';' or '\\n')");
  return parseBody(p);
}

function parseWhenCondition(p: Parser, subject: ast.Node | undefined): ast.Node {
  const start = p.pos;
  if (subject?.kind === "TupleLiteral" && p.peek() === "{" && !p.match(/\{[{%]/y)) {
    const elements: ast.Node[] = [];
    p.pos++;
    p.list("}", () => elements.push(parseMatcher(p)));
    const [given, expected] = [elements.length, subject.elements.length];
    if (given !== expected) p.fail(`wrong number of tuple elements (given ${given}, expected ${expected})`, start);
    return p.node("TupleLiteral", start, { elements });
  }
  return subject ? parseMatcher(p) : parseValue(p);
}

/** A value, or a call such as `.even?` on the subject. */
function parseMatcher(p: Parser): ast.Node {
  if (p.peek() !== "." || p.at("..")) return parseValue(p);
  return p.nested(() => continuePostfix(p, parseMember(p, p.node("ImplicitObj", p.pos, {}))));
}

function checkedCondition(p: Parser, condition: ast.Node, exhaustive: boolean, seen: Set<string>): ast.Node {
  if (condition.kind === "Underscore") {
    p.fail(`'when _' is not supported${exhaustive ? "" : ", use 'else' block instead"}`, condition.start);
  }
  if (exhaustive && !isPattern(condition)) p.fail(NOT_A_PATTERN, condition.start);
  if (!p.source.library && isFixed(condition)) {
    const text = toSource(condition);
    if (seen.has(text)) p.fail(`duplicate when ${text} in case`, condition.start);
    seen.add(text);
  }
  return condition;
}

function isPattern(node: ast.Node): boolean {
  switch (node.kind) {
    case "Path":
    case "Generic":
    case "BoolLiteral":
    case "NilLiteral":
    case "Underscore":
      return true;
    case "TupleLiteral":
      return node.elements.every(isPattern);
    case "Call": {
      const { receiver, name } = node;
      if (receiver?.kind === "ImplicitObj") return name.endsWith("?");
      return name === "class" && (receiver?.kind === "Path" || receiver?.kind === "Generic");
    }
    default:
      return false;
  }
}

/** Whether the condition matches the same values each time, so that repeating it is a mistake. */
function isFixed(node: ast.Node): boolean {
  switch (node.kind) {
    case "NilLiteral":
    case "BoolLiteral":
    case "NumberLiteral":
    case "CharLiteral":
    case "StringLiteral":
    case "SymbolLiteral":
    case "Path":
      return true;
    case "ArrayLiteral":
    case "TupleLiteral":
      return node.elements.every(isFixed);
    case "RangeLiteral":
      return isFixed(node.from) && isFixed(node.to);
    case "RegexLiteral":
      return isFixed(node.value);
    default:
      return false;
  }
}

function parseSelect(p: Parser, start: number): ast.Select {
  const whens: ast.When[] = [];
  p.skipSeparators();
  do {
    const whenStart = p.pos;
    if (!p.acceptWord("when")) p.unexpected(" (expecting when, else or end)");
    p.skipLines();
    const condition = parseValue(p);
    if ((condition.kind === "Assign" ? condition.value : condition).kind !== "Call") {
      p.fail("invalid select when expression: must be an assignment or call", condition.start);
    }
    whens.push(p.node("When", whenStart, { conditions: [condition], body: parseWhenBody(p) }));
  } while (p.word() === "when");
  return p.node("Select", start, { whens, else: parseElseAndEnd(p) });
}
