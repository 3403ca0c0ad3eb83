/** Operands: picks the rule for whatever starts at the cursor, and parses names and variables itself. */
import { path } from "../../host/system.js";
import { spanOf, writtenSpan } from "../../source/source.js";
import type { Span } from "../../source/source.js";
import { parseArguments } from "./arguments.js";
import type * as ast from "./ast.js";
import { isImplicitParameter, parseProc, shortParameter } from "./blocks.js";
import { finishCall, parsePseudoMethod } from "./calls.js";
import { parseArray, parseBraces } from "./collections.js";
import { parseControl } from "./control.js";
import { parseAnnotation, parseDefinition } from "./definitions.js";
import { parseAsm, parseOut } from "./foreign.js";
import { parseInlineMacro } from "./macro-code.js";
import { CLOSING_WORDS, RESERVED_WORDS } from "./names.js";
import { parseNumber } from "./numbers.js";
import { parseValue, parseValueFor } from "./operators.js";
import type { Parser } from "./parser.js";
import { isConstantName, isDigit } from "./scanner.js";
import { collectStatements } from "./statements.js";
import { parseChar, parseCommand, parseHeredoc, parsePercentLiteral, parseRegex, parseString, parseSymbol } from "./strings.js";
import { parseGenericOrPath, parseType, parseTypeQuery } from "./type-expressions.js";

const DECLARATION_COLON = /[ \t]+:\s+(?:[^a-z"'\d\s]|self\b|typeof\b)/y;

export function parsePrimary(p: Parser): ast.Node {
  const word = p.word();
  if (word !== "") return isConstantName(word) ? parseConstant(p) : parseWord(p, word);
  const start = p.pos;
  const next = p.peek(1);
  switch (p.peek()) {
    case "@":
      return next === "[" ? parseAnnotation(p) : acceptDeclaration(p, parseSigilVariable(p));
    case '"':
      return parseString(p);
    case "(":
      return parseParentheses(p);
    case "[":
      return parseArray(p);
    case "{":
      return next === "{" || next === "%" ? parseInlineMacro(p) : p.enclosed(parseBraces);
    case "'":
      return parseChar(p);
    case ":":
      return next === ":" ? parseGlobalName(p) : parseSymbol(p);
    case "/":
      return parseRegex(p);
    case "`":
      return parseCommand(p);
    case "%":
      return parsePercentLiteral(p);
    case "<":
      return parseHeredoc(p);
    case "$":
      return parseDollar(p);
    case "&":
      return isDigit(next) ? shortParameter(p, Number(p.take(/&\d+/y).slice(1)), start) : p.unexpected();
    case "-":
    case "+":
      return p.at("->") ? parseProc(p) : isDigit(next) ? parseNumber(p) : p.unexpected();
    case ".":
      return isDigit(next) ? p.fail(".1 style number literal is not supported, put 0 before dot") : p.unexpected();
    default:
      return isDigit(p.peek()) ? parseNumber(p) : p.unexpected();
  }
}

function parseParentheses(p: Parser): ast.Expressions {
  const start = p.pos++;
  const items = p.enclosed(collectStatements);
  if (!p.accept(")")) p.fail("unterminated parenthesized expression", start);
  return p.node("Expressions", start, { items: items.length > 0 ? items : [p.nop()], keyword: "(" });
}

function parseConstant(p: Parser): ast.Node {
  const start = p.pos;
  let type: ast.Node = parseGenericOrPath(p);
  for (; p.peek() === "?" && !p.spaced; p.link()) {
    p.pos++;
    type = p.node("Generic", start, { name: p.globalPath("Union", start), args: [type, p.globalPath("Nil", start)], suffix: "?" });
  }
  const name = type;
  return p.skipSpace() === "{" && p.peek(1) !== "%" ? p.enclosed(() => parseBraces(p, name)) : type;
}

function parseGlobalName(p: Parser): ast.Node {
  const start = p.pos;
  p.pos += 2;
  const name = p.word() || p.unexpected();
  p.pos = isConstantName(name) ? start : p.pos + name.length;
  if (p.pos === start) return parseConstant(p);
  return finishCall(p, { name, nameStart: start + 2, global: true }, start, parseArguments(p, false));
}

export function parseSigilVariable(p: Parser): ast.InstanceVar | ast.ClassVar {
  const start = p.pos;
  const sigil = p.peek(1) === "@" ? "@@" : "@";
  p.pos += sigil.length;
  const name = sigil + (p.takePlainWord() || p.unexpected());
  if (p.inMacroCode && name === "@type" && p.def) p.def.macroDef = true;
  return p.variable(sigil === "@" ? "InstanceVar" : "ClassVar", start, name);
}

function parseDollar(p: Parser): ast.Node {
  const start = p.pos;
  const name = p.take(/\$(?:[~?0]|\d+\??)/y) || p.fail("$global_variables are not supported, use @@class_variables instead");
  if (!isDigit(name[1])) return p.variable("Var", start, name);
  const value = name.replace(/\D/g, "");
  if (Number(value) >= 2 ** 31) p.fail(`Index $${value} doesn't fit in an Int32`, start);
  const args = [p.node("NumberLiteral", start, { value, numberKind: "i32" })];
  const receiver = p.variable("Var", start, "$~");
  return p.node("Call", start, { receiver, name: name.endsWith("?") ? "[]?" : "[]", nameStart: start, args });
}

/** Whether a name that ends at the offset is being given a type. */
export function atDeclaration(p: Parser, offset: number): boolean {
  return !p.inTernary && p.match(DECLARATION_COLON, offset) !== "";
}

function acceptDeclaration(p: Parser, target: ast.Var | ast.InstanceVar | ast.ClassVar): ast.Node {
  if (!atDeclaration(p, p.pos)) return target;
  const isArgument = target.start === p.argumentStart;
  p.expect(":");
  p.skipLines();
  const declaredType = parseType(p);
  const hasValue = p.skipSpace() === "=" && p.take(/=(?![=>~])/y) !== "";
  if (hasValue) p.skipLines();
  const value = hasValue ? parseValueFor(p, target) : undefined;
  if (target.kind === "Var" && !isArgument) p.declare(target.name);
  return p.node("TypeDeclaration", target.start, { target, declaredType, value });
}

function parseWord(p: Parser, word: string): ast.Node {
  const start = p.pos;
  if (atDeclaration(p, start + word.length)) return acceptDeclaration(p, p.variable("Var", start, p.takeWord()));
  if (CLOSING_WORDS.has(word) && !p.isLocal(word)) p.unexpected();
  p.pos += word.length;
  if (RESERVED_WORDS.has(word)) return parseKeyword(p, word, start) ?? parseName(p, word, start);
  switch (word) {
    case "_":
      return p.node("Underscore", start, {});
    case "as":
    case "as?":
      return p.isLocal(word) ? parseName(p, word, start) : parsePseudoMethod(p, p.variable("Var", start, "self"), word);
    case "__LINE__":
    case "__FILE__":
    case "__DIR__":
      return magicValue(word, p.node("Nop", start, {}));
    case "__END_LINE__":
      return p.fail("__END_LINE__ can only be used in default parameter value", start);
    default:
      return parseName(p, word, start);
  }
}

/** What a magic constant stands for in code, or in a call, at this place. */
export function magicValue(name: ast.MagicConstant["name"], at: Span): ast.NumberLiteral | ast.StringLiteral {
  const { source, start, end } = writtenSpan(at);
  const span = spanOf(at);
  if (name === "__FILE__" || name === "__DIR__") {
    return { kind: "StringLiteral", ...span, value: name === "__DIR__" ? path.dirname(source.path) : source.path };
  }
  return { kind: "NumberLiteral", ...span, value: String(source.position(name === "__LINE__" ? start : end).line), numberKind: "i32" };
}

function parseKeyword(p: Parser, word: string, start: number): ast.Node | undefined {
  switch (word) {
    case "self":
      return p.variable("Var", start, word);
    case "nil":
      return p.node("NilLiteral", start, {});
    case "true":
    case "false":
      return p.node("BoolLiteral", start, { value: word === "true" });
    case "is_a?":
    case "nil?":
    case "responds_to?":
      return parsePseudoMethod(p, p.variable("Var", start, "self"), word);
    case "asm":
      return parseAsm(p, start);
    case "out":
      return p.match(/[ \t]+(?!(?:if|unless|end|do)\b)[@a-z_]/y) ? parseOut(p, start) : undefined;
    case "pointerof":
      return parsePointerOf(p, start);
    default:
      return parseControl(p, word, start) ?? parseDefinition(p, word, start) ?? parseTypeQuery(p, word, start);
  }
}

function parsePointerOf(p: Parser, start: number): ast.PointerOf {
  p.expect("(");
  p.skipLines();
  if (p.word() === "self" && p.peek(4) !== ".") p.fail("can't take address of self");
  const value = p.enclosed(parseValue);
  p.skipLines();
  p.expect(")");
  return p.node("PointerOf", start, { value });
}

/** A local, or a call without a receiver. */
function parseName(p: Parser, name: string, start: number): ast.Node {
  const isImplicit = isImplicitParameter(p, name);
  const isLocal = isImplicit || p.isLocal(name);
  const call = finishCall(p, { name, nameStart: start }, start, parseArguments(p, isLocal));
  if (!isLocal || call.end > start + name.length) return call;
  if (isImplicit) return shortParameter(p, 1, start);
  if (name === p.def?.blockName) p.def.capturesBlock = true;
  return p.variable("Var", start, name);
}
