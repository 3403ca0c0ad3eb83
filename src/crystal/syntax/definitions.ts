/** Declarations other than methods: types, aliases, annotations, inclusion, `require` and visibility. */
import { parseArgumentList } from "./arguments.js";
import type * as ast from "./ast.js";
import { parseFun, parseLib } from "./foreign.js";
import { parseDef, parseMacro } from "./methods.js";
import { parseExpression, parseValue } from "./operators.js";
import type { Parser } from "./parser.js";
import { isConstantName } from "./scanner.js";
import { atStatementEnd, collectStatements, parseBody, parseStatement } from "./statements.js";
import { parseFixedString } from "./strings.js";
import { parseGenericOrPath, parsePath, parseType } from "./type-expressions.js";

type Rule = (p: Parser, start: number) => ast.Node;

/** Each keyword's rule, and what the error says that it cannot do inside a def. */
const RULES: Record<string, [action: string, rule: Rule] | undefined> = {
  def: ["define def", (p, start) => parseDef(p, start, false)],
  macro: ["define macro", (p, start) => parseMacro(p, start)],
  class: ["define class", (p, start) => parseClass(p, start, false, false)],
  struct: ["define struct", (p, start) => parseClass(p, start, true, false)],
  module: ["define module", (p, start) => p.node("ModuleDef", start, { ...parseTypeName(p), body: parseTypeBody(p) })],
  enum: ["define enum", parseEnum],
  lib: ["define lib", (p, start) => parseLib(p, start)],
  fun: ["define fun", parseFun],
  annotation: ["define annotation", parseAnnotationDef],
  alias: ["define alias", parseAlias],
  abstract: ["use abstract", parseAbstract],
  include: ["include", (p, start) => p.node("Include", start, { name: parseParent(p) })],
  extend: ["extend", (p, start) => p.node("Extend", start, { name: parseParent(p) })],
  require: ["require", parseRequire],
};

/** The declaration that a keyword, already taken, opens. */
export function parseDefinition(p: Parser, word: string, start: number): ast.Node | undefined {
  if (word === "private" || word === "protected") {
    p.skipSpace();
    return p.node("VisibilityModifier", start, { visibility: word, value: parseExpression(p) });
  }
  const found = RULES[word];
  if (found && p.def) p.fail(`can't ${found[0]} inside def`, start);
  return found?.[1](p, start);
}

function parseAbstract(p: Parser, start: number): ast.Node {
  if (p.acceptWord("def")) return parseDef(p, start, true);
  if (p.acceptWord("class")) return parseClass(p, start, false, true);
  return p.acceptWord("struct") ? parseClass(p, start, true, true) : p.unexpected();
}

function parseParent(p: Parser): ast.Node {
  p.skipLines();
  const start = p.pos;
  return p.acceptWord("self") ? p.node("Self", start, {}) : parseGenericOrPath(p);
}

function parseTypeName(p: Parser): Pick<ast.ModuleDef, "name" | "typeParams" | "splatIndex"> {
  p.skipLines();
  const name = parsePath(p);
  if (!p.accept("(")) return { name };
  const typeParams: string[] = [];
  let splatIndex: number | undefined;
  p.list(")", () => {
    if (p.accept("*")) splatIndex = splatIndex === undefined ? typeParams.length : p.fail("splat type parameter already specified");
    if (typeParams.includes(p.word())) p.fail(`duplicated type parameter name: ${p.word()}`);
    typeParams.push(isConstantName(p.word()) ? p.takeWord() : p.expected("token 'CONST'"));
  });
  return typeParams.length > 0 ? { name, typeParams, splatIndex } : p.fail("must specify at least one type var", p.pos - 1);
}

function parseTypeBody(p: Parser): ast.Node {
  if (!atStatementEnd(p) && !p.spaced) p.fail(`expecting any of these tokens: ;, NEWLINE, SPACE (not '${p.token()}')`);
  const { inType } = p;
  p.inType = true;
  const body = parseBody(p);
  p.inType = inType;
  p.expectWord("end");
  return body;
}

function parseClass(p: Parser, start: number, struct: boolean, abstract: boolean): ast.ClassDef {
  const head = parseTypeName(p);
  const superclass = p.accept("<") ? parseParent(p) : undefined;
  return p.node("ClassDef", start, { ...head, superclass, abstract, struct, body: parseTypeBody(p) });
}

function parseEnum(p: Parser, start: number): ast.EnumDef {
  p.skipLines();
  const name = parsePath(p);
  const baseType = p.accept(":") && p.skipLines() ? parseType(p) : undefined;
  const members = p.inFreshScope(() => p.enclosed(parseEnumMembers));
  p.expectWord("end");
  return p.node("EnumDef", start, { name, baseType, members });
}

export function parseEnumMembers(p: Parser): ast.Node[] {
  return collectStatements(p, [], () => (isConstantName(p.word()) ? parseEnumMember(p) : parseStatement(p)));
}

function parseEnumMember(p: Parser): ast.Arg {
  const start = p.pos;
  const name = p.takeWord();
  const defaultValue = p.accept("=") && p.skipLines() ? parseValue(p) : undefined;
  if (!atStatementEnd(p)) p.fail("expecting ';', 'end' or newline after enum member");
  return p.node("Arg", start, { name, externalName: name, defaultValue });
}

function parseAnnotationDef(p: Parser, start: number): ast.AnnotationDef {
  p.skipLines();
  const name = parsePath(p);
  p.skipSeparators();
  p.expectWord("end");
  return p.node("AnnotationDef", start, { name });
}

function parseAlias(p: Parser, start: number): ast.Alias {
  p.skipLines();
  const name = parsePath(p);
  p.expect("=");
  p.skipLines();
  return p.node("Alias", start, { name, value: parseType(p) });
}

function parseRequire(p: Parser, start: number): ast.Require {
  if (p.inType) p.fail("can't require inside type declarations", start);
  if (p.skipSpace() !== '"') p.fail(`expected string literal for require, not ${p.token()}`);
  return p.node("Require", start, { path: parseFixedString(p, "require") });
}

export function parseAnnotation(p: Parser): ast.Annotation {
  const start = p.pos;
  p.pos += 2;
  p.skipSpace();
  const path = parsePath(p);
  const { args, namedArgs } = p.accept("(") ? parseArgumentList(p, ")") : { args: [], namedArgs: undefined };
  p.skipLines();
  p.expect("]");
  return p.node("Annotation", start, { path, args, namedArgs });
}
