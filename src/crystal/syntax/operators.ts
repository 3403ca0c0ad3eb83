/** Operators, from assignment down to the unary ones. */
import type * as ast from "./ast.js";
import { makeCall, parsePostfix } from "./calls.js";
import { parseElement } from "./collections.js";
import { isPlainName } from "./names.js";
import type { Parser } from "./parser.js";
import { isDigit } from "./scanner.js";
import { atStatementEnd } from "./statements.js";
import { parseType } from "./type-expressions.js";

/** From loosest to tightest. */
const LEVELS = ["||", "&&", "< <= > >= <=>", "== != =~ !~ ===", "| ^", "&", "<< >>", "+ - &+ &-", "* / // % &*", "** &**"];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(" ").map((operator) => [operator, index] as const)));
const POWER = LEVELS.length - 1;
const BINARY = /\|\|?|&&|<=>|===?|=~|![=~]|<[<=]?|>[>=]?|&?\*\*?|\/\/?|->|&?[-+]|%\}?|[&^]/y;
const ASSIGNMENT = /=(?![=~>])|(?:\|\|?|&&|<<|>>|&?\*\*?|\/\/?|&?[-+]|[%&^])=/y;
const COMPARISONS = new Set(["<", "<=", ">", ">=", "==", "!=", "==="]);

/** An expression without suffix keywords. A caller that has already counted this level of nesting says so. */
export function parseExpression(p: Parser, counted = false): ast.Node {
  return counted ? parseTernary(p) : p.nested(parseTernary);
}

export function parseValue(p: Parser): ast.Node {
  return p.valued(p.nested(parseTernary));
}

function parseTernary(p: Parser): ast.Node {
  const condition = parseRange(p);
  if (p.skipSpace() !== "?") return condition;
  p.valued(condition);
  p.pos++;
  p.skipLines();
  const { inTernary } = p;
  p.inTernary = true;
  const then = parseExpression(p);
  p.inTernary = inTernary;
  p.skipLines();
  p.expect(":");
  p.skipLines();
  return p.node("If", condition.start, { condition, then, else: parseExpression(p), ternary: true });
}

function parseRange(p: Parser): ast.Node {
  const start = p.pos;
  const from = p.at("..") ? p.nop() : parseBinary(p, 0);
  if (p.skipSpace() !== "." || p.peek(1) !== ".") return from;
  const exclusive = p.take(/\.\.\.?/y).length === 3;
  const isEndless = atStatementEnd(p) || p.at(",") || p.at("=>");
  return p.node("RangeLiteral", start, { from: p.valued(from), to: isEndless ? p.nop() : p.valued(parseBinary(p, 0)), exclusive });
}

function parseBinary(p: Parser, loosest: number): ast.Node {
  let left = parseUnary(p);
  for (;;) {
    const char = p.skipSpace();
    if (char === "\n" || char === "," || char === ")") return left;
    const name = p.match(BINARY);
    const level = PRECEDENCE.get(name);
    if (level === undefined || level < loosest) return left;
    const nameStart = p.pos;
    if (p.match(ASSIGNMENT)) p.unexpected();
    if (p.match(/(?:\+\+|--)[ \t]*(?:[\n;)]|$)/y)) {
      p.fail(`postfix ${name === "+" ? "increment" : "decrement"} is not supported, use \`exp ${name}= 1\``);
    }
    p.valued(left);
    p.pos += name.length;
    p.skipLines();
    const right = level === POWER ? p.nested(() => parseBinary(p, level)) : p.nested(() => parseBinary(p, level + 1), 0);
    left = combine(p, left, name, nameStart, right);
    p.link();
  }
}

/** The `b` of `a < b`, also where that ends a chain of comparisons. */
function comparedLast(node: ast.Node): ast.Node | undefined {
  if (node.kind === "And") return comparedLast(node.right);
  const isComparison = node.kind === "Call" && COMPARISONS.has(node.name) && node.args.length === 1 && !node.hasParentheses;
  return isComparison ? node.args[0] : undefined;
}

function combine(p: Parser, left: ast.Node, name: string, nameStart: number, right: ast.Node): ast.Node {
  if (name === "&&" || name === "||") return p.node(name === "&&" ? "And" : "Or", left.start, { left, right });
  const middle = COMPARISONS.has(name) ? comparedLast(left) : undefined;
  const receiver = middle ?? left;
  const call = makeCall(p, { receiver, name, nameStart }, receiver.start, { args: [right] });
  return middle ? p.node("And", left.start, { left, right: call }) : call;
}

function parseUnary(p: Parser): ast.Node {
  const start = p.pos;
  const char = p.peek();
  const name = char === "!" || char === "~" || char === "-" || char === "+" || char === "&" ? p.match(/[!~]|&[-+]|\+|-(?!>)/y) : "";
  if (name === "" || ((name === "-" || name === "+") && isDigit(p.peek(1)))) return parseAssignment(p, parsePostfix(p));
  p.pos += name.length;
  p.skipLines();
  const value = p.valued(p.nested(parseUnary));
  return name === "!" ? p.node("Not", start, { value }) : makeCall(p, { receiver: value, name, nameStart: start }, start, { args: [] });
}

/** The node as something that can be assigned to, or undefined. A bare name becomes a variable. */
export function asTarget(p: Parser, node: ast.Node): ast.Node | undefined {
  switch (node.kind) {
    case "Var":
      if (node.name === "self") p.fail("can't change the value of self", node.start);
      if (node.name[0] === "$" && p.def) p.def.assignsSpecialVar = true;
      return node;
    case "InstanceVar":
    case "ClassVar":
    case "Underscore":
    case "Path":
      return node;
    case "Call": {
      if (p.text[node.nameStart] === "$") p.fail("global match data cannot be assigned to", node.start);
      if (node.name === "[]" && !node.hasParentheses) return node;
      const isBare = node.args.length === 0 && !node.hasParentheses && !node.namedArgs && !node.block && !node.blockArg;
      if (!isBare || !isPlainName(node.name) || /[?!]$/.test(node.name)) return undefined;
      return node.receiver ? node : { kind: "Var", source: node.source, start: node.start, end: node.end, name: node.name };
    }
    default:
      return undefined;
  }
}

/** Continues an operand with `= value` or `op= value`, if one follows. */
export function parseAssignment(p: Parser, operand: ast.Node): ast.Node {
  const char = p.skipSpace();
  const operator = char === "\n" || char === "," || char === ")" ? "" : p.match(ASSIGNMENT);
  if (operator === "") return operand;
  const { start } = operand;
  const target = asTarget(p, operand) ?? p.unexpected();
  p.pos += operator.length;
  if (operator !== "=") return parseOperatorAssignment(p, target, operator.slice(0, -1));
  if (target.kind === "Call") return parseSetter(p, target);
  p.skipLines();
  if (target.kind === "Path") return p.node("Assign", start, { target, value: parseConstantValue(p, target) });

  const isUninitialized = p.acceptWord("uninitialized");
  p.skipSpace();
  const value = isUninitialized ? parseType(p) : parseValueFor(p, target);
  if (target.kind === "Var") {
    const readsItself = value.kind === "Call" && value.name === target.name && value.end === value.start + value.name.length;
    if (readsItself && !p.inMacroCode && start !== p.argumentStart) {
      p.fail(`can't use variable name '${target.name}' inside assignment to variable '${target.name}'`, value.start);
    }
    p.declare(target.name);
  }
  return isUninitialized ? p.node("UninitializedVar", start, { target, declaredType: value }) : p.node("Assign", start, { target, value });
}

/** A variable's initializer in a type's body runs apart from that body, and so sees none of its locals. */
export function parseValueFor(p: Parser, target: ast.Node): ast.Node {
  const isInitializer = !p.def && !p.mayBeInDef && !p.inMacroCode && (target.kind === "InstanceVar" || target.kind === "ClassVar");
  return isInitializer ? p.inFreshScope(() => parseValue(p)) : parseValue(p);
}

function parseSetter(p: Parser, getter: ast.Call): ast.Call {
  const isAttached = getter.name !== "[]" && getter.end === p.pos - 1;
  let value: ast.Node;
  if (isAttached && p.skipSpace() === "*") value = parseElement(p);
  else if (isAttached && p.match(/\(\*/y)) {
    p.pos++;
    value = p.enclosed(parseElement);
    p.expect(")");
  } else {
    p.skipLines();
    value = parseValue(p);
  }
  return { ...getter, name: `${getter.name}=`, args: [...getter.args, value], end: p.end };
}

function parseConstantValue(p: Parser, target: ast.Path): ast.Node {
  if (p.def || p.inConstantValue) {
    p.fail("dynamic constant assignment. Constants can only be declared at the top level or inside other types.", target.start);
  }
  p.inConstantValue = true;
  const value = p.inFreshScope(() => parseValue(p));
  p.inConstantValue = false;
  return value;
}

function parseOperatorAssignment(p: Parser, target: ast.Node, op: string): ast.OpAssign {
  if (target.kind === "Path") p.fail("can't reassign to constant", target.start);
  if (target.kind === "Underscore") p.fail("can't read from _", target.start);
  if (target.kind === "Var" && !p.isLocal(target.name) && !p.inMacroCode && target.name[0] !== "$") {
    p.fail(`'${op}=' before definition of '${target.name}'`, target.start);
  }
  p.skipLines();
  return p.node("OpAssign", target.start, { target, op, value: parseValue(p) });
}
