/** Blocks in all their spellings, block arguments, and proc literals. */
import type { Arguments } from "./arguments.js";
import type * as ast from "./ast.js";
import { continuePostfix, parseMember } from "./calls.js";
import { parseGuardedBody } from "./control.js";
import { OPERATOR_NAME, isReservedName } from "./names.js";
import { parseAssignment, parseValue } from "./operators.js";
import { acceptReturnType } from "./parameters.js";
import type { Parser } from "./parser.js";
import { parseSigilVariable } from "./primaries.js";
import { isBlank, isConstantName, isDigit } from "./scanner.js";
import { parseBody } from "./statements.js";
import { parseGenericOrPath, parseType, parseUnion } from "./type-expressions.js";

const MAX_NUMBERED_PARAMETER = 64;
/** A method `it` that takes no arguments. Where a file has one, a bare `it` keeps calling it. */
const OWN_IT = /\b(?:def (?:self\.)?|macro |(?:getter|property)!? :?)it\b(?![?!=]|\(\s*[^\s)])/;

/** A `do` skips the calls among another's bare arguments, unless they have bare arguments themselves. */
export function acceptBlock(p: Parser, hasBareArguments: boolean): ast.Block | undefined {
  const char = p.skipSpace();
  const opens = char === "{" ? p.peek(1) !== "%" : char === "d" && p.word() === "do" && (hasBareArguments || !p.inBareArguments);
  if (!opens) return undefined;
  const start = p.pos;
  const style = char === "{" ? "braces" : "do";
  p.pos += style === "do" ? 2 : 1;
  return p.inBlockScope(() => p.node("Block", start, { ...parseBlockParams(p), body: parseBlockBody(p, style), style }));
}

function parseBlockBody(p: Parser, style: "do" | "braces"): ast.Node {
  if (style === "do") return parseGuardedBody(p, "implicit");
  const body = parseBody(p);
  p.expect("}");
  return body;
}

function parseBlockParams(p: Parser): Pick<ast.Block, "params" | "splatIndex" | "unpacks"> {
  const found: Pick<ast.Block, "params" | "splatIndex" | "unpacks"> = { params: [] };
  if (p.skipLines() !== "|") return found;
  for (const [index, written] of parsePatterns(p, "|", new Set()).entries()) {
    if (written.kind === "Splat") found.splatIndex = index;
    const pattern = written.kind === "Splat" ? written.value : written;
    if (pattern.kind === "Unpack") (found.unpacks ??= {})[index] = pattern;
    const name = pattern.kind === "Var" ? pattern.name : pattern.kind === "Unpack" ? "" : "_";
    found.params.push({ kind: "Var", source: p.source, start: pattern.start, end: pattern.end, name });
  }
  return found;
}

function parsePatterns(p: Parser, close: string, names: Set<string>): ast.Unpack["targets"] {
  const patterns: ast.Unpack["targets"] = [];
  p.pos++;
  p.list(close, () => {
    const start = p.pos;
    const isSplat = p.accept("*");
    if (isSplat && patterns.some(({ kind }) => kind === "Splat")) p.fail("splat block parameter already specified", start);
    const value = parsePattern(p, names);
    patterns.push(isSplat ? p.node("Splat", start, { value }) : value);
    const next = p.skipLines();
    if (next !== "," && next !== close) p.fail(`expecting ',' or '${close}', not ${p.token()}`);
  });
  return patterns;
}

function parsePattern(p: Parser, names: Set<string>): ast.Var | ast.Underscore | ast.Unpack {
  const start = p.pos;
  if (p.peek() === "(") return p.node("Unpack", start, { targets: p.nested(() => parsePatterns(p, ")", names)) });
  if (p.word() === "" || isConstantName(p.word())) p.fail(`expecting block parameter name, not ${p.token()}`);
  const name = p.takeWord();
  if (name === "_") return p.node("Underscore", start, {});
  if (isReservedName(name)) p.fail(`cannot use '${name}' as a block parameter name`, start);
  if (names.has(name)) p.fail(`duplicated block parameter name: ${name}`, start);
  names.add(name);
  p.declare(name);
  return p.variable("Var", start, name);
}

/** Inside a short block, `&1` is an ordinary argument. */
export function atBlockArgument(p: Parser): boolean {
  if (p.peek() !== "&") return false;
  const next = p.peek(1);
  return isDigit(next) ? !p.shortParams : !isBlank(next) && next !== "+" && (next !== "-" || p.peek(2) === ">");
}

/** `&.name` and short blocks become plain blocks. Anything else is a proc to pass on. */
export function parseBlockArgument(p: Parser, found: Arguments): void {
  const start = p.pos;
  if (!isDigit(p.peek(1))) p.pos++;
  if (p.peek() === ".") {
    const param = p.temporary(start);
    const body = p.enclosed(() => p.nested(() => parseAssignment(p, continuePostfix(p, parseMember(p, param)))));
    found.block = p.node("Block", start, { params: [param], body, style: "short" });
    return;
  }
  const outer = p.shortParams;
  const params: ast.Var[] = [];
  p.shortParams = p.at("->") || p.match(/it(?![\w.[])/y) ? undefined : params;
  const body = parseValue(p);
  p.shortParams = outer;
  if (params.length > 0) found.block = p.node("Block", start, { params, body, style: "short" });
  else found.blockArg = body;
}

export function isImplicitParameter(p: Parser, name: string): boolean {
  return name === "it" && p.shortParams !== undefined && !p.isLocal(name) && !OWN_IT.test(p.text);
}

export function shortParameter(p: Parser, number: number, start: number): ast.Var {
  const params = p.shortParams ?? p.fail(`&${number} can only be used inside a block argument`, start, "For example: items.each &puts(&1)");
  if (number < 1 || number > MAX_NUMBERED_PARAMETER) p.fail(`numbered block arguments go from &1 to &${MAX_NUMBERED_PARAMETER}`, start);
  while (params.length < number) params.push(p.temporary(start));
  return p.variable("Var", start, params[number - 1].name);
}

/** Whatever starts with `->`. */
export function parseProc(p: Parser): ast.Node {
  const start = p.pos;
  p.pos += 2;
  const char = p.skipLines();
  const isLiteral = char === "(" || char === "{" || p.word() === "do" || (char === ":" && !p.at("::"));
  return isLiteral ? p.inBlockScope(() => parseProcLiteral(p, start)) : parseProcPointer(p, start);
}

function parseProcLiteral(p: Parser, start: number): ast.ProcLiteral {
  const params: ast.Arg[] = [];
  if (p.accept("(")) {
    p.list(")", () => {
      const paramStart = p.pos;
      const name = p.takeWord() || p.expected("token 'IDENT'");
      if (params.some((param) => param.name === name)) p.fail(`duplicated proc literal parameter name: ${name}`, paramStart);
      const restriction = p.accept(":") && p.skipLines() ? parseType(p) : undefined;
      params.push(p.node("Arg", paramStart, { name, externalName: name, restriction }));
      p.declare(name);
    });
  }
  const returnType = acceptReturnType(p);
  p.skipLines();
  const style = p.acceptWord("do") ? "do" : p.accept("{") ? "braces" : p.unexpected();
  if (p.skipLines() === "|") {
    const name = p.match(/[a-z]\w*/y, p.pos + 1) || "param";
    p.unexpected(`, proc literals specify their parameters like this: ->(${name} : Type) { ... }`);
  }
  const body = parseBlockBody(p, style);
  return p.node("ProcLiteral", start, { def: p.node("Def", start, { name: "->", abstract: false, params, returnType, body }) });
}

function parseProcPointer(p: Parser, start: number): ast.ProcPointer {
  const head = p.pos;
  const global = p.accept("::");
  const word = p.word();
  let receiver: ast.Node | undefined;
  if (p.peek() === "@") receiver = parseSigilVariable(p);
  else if (isConstantName(word)) {
    p.pos = head;
    receiver = parseGenericOrPath(p);
  } else if (word !== "" && p.peek(word.length) === ".") {
    if (!global && word !== "self" && !p.isLocal(word)) p.fail(`undefined variable '${word}'`);
    receiver = p.variable("Var", head, p.takeWord());
  }
  if (global && receiver && !isConstantName(word)) {
    const kind = receiver.kind === "InstanceVar" ? "instance" : receiver.kind === "ClassVar" ? "class" : "local";
    p.fail(`ProcPointer of ${kind} variable cannot be global`, head);
  }
  if (receiver) p.expect(".");
  const name = p.word() ? p.takeWord() + p.take(/=(?![=>~])/y) : (receiver && p.take(OPERATOR_NAME)) || p.unexpected();
  const args: ast.Node[] = [];
  if (p.accept("(")) p.list(")", () => args.push(parseUnion(p)));
  return p.node("ProcPointer", start, { receiver, name, args, global: global && !receiver });
}
