/** The parameter lists of defs and macros. */
import type * as ast from "./ast.js";
import { parseAnnotation } from "./definitions.js";
import { isReservedName } from "./names.js";
import { parseValue } from "./operators.js";
import type { Parser } from "./parser.js";
import { isBlank, isConstantName } from "./scanner.js";
import { parseFixedString } from "./strings.js";
import { parseSplatOrUnion, parseType, parseUnion } from "./type-expressions.js";

export type ParameterList = Pick<ast.Def, "params" | "splatIndex" | "doubleSplat" | "blockParam">;

const MAGIC_DEFAULT = /__(?:LINE|END_LINE|FILE|DIR)__(?=\s*[,)])/y;

export function allParameters({ params, doubleSplat, blockParam }: ParameterList): ast.Arg[] {
  return [...params, doubleSplat, blockParam].filter((param) => param !== undefined);
}

/** Parses the list, if there is one, and declares its names. */
export function parseSignature(p: Parser, owner: "def" | "macro"): ParameterList {
  const signature: ParameterList = { params: [] };
  if (p.accept("(")) p.enclosed(() => p.list(")", () => addParameter(p, signature, owner)));
  else if (p.match(/[@*&\d]|(?!(?:end|forall)\b)[a-z_]/y)) p.fail(`parentheses are mandatory for ${owner} parameters`);
  const last = signature.params.at(-1);
  if (last?.name === "") p.fail("named parameters must follow bare *", last.start);
  return signature;
}

function addParameter(p: Parser, signature: ParameterList, owner: "def" | "macro"): void {
  if (signature.blockParam) p.expect(")");
  let annotations: ast.Annotation[] | undefined;
  for (; p.at("@["); p.skipLines()) (annotations ??= []).push(parseAnnotation(p));
  const start = p.pos;
  if (signature.doubleSplat && p.peek() !== "&") p.fail("only block parameter is allowed after double splat");
  const prefix = p.match(/\*\*?|&/y);
  if (prefix === "*" && signature.splatIndex !== undefined) p.unexpected();
  p.pos += prefix.length;

  const { name, externalName, assigns } = parseNames(p, prefix);
  const restriction = owner === "def" || prefix === "&" ? acceptRestriction(p, prefix, name) : undefined;
  const defaultValue = acceptDefault(p, prefix);
  const { source, end } = p;
  const param: ast.Arg = { kind: "Arg", source, start, end, name, externalName, assigns, restriction, defaultValue, annotations };
  checkAgainstEarlier(p, signature, param, owner, prefix);
  if (param.name !== "") p.declare(param.name);
  if (prefix === "*") signature.splatIndex = signature.params.length;
  if (prefix === "&") signature.blockParam = param;
  else if (prefix === "**") signature.doubleSplat = param;
  else signature.params.push(param);
}

function checkAgainstEarlier(p: Parser, signature: ParameterList, param: ast.Arg, owner: string, prefix: string): void {
  if (param.name === "") return;
  for (const earlier of allParameters(signature)) {
    if (earlier.name === param.name) p.fail(`duplicated ${owner} parameter name: ${param.name}`, param.start);
    if (earlier.externalName === param.externalName) {
      p.fail(`duplicated ${owner} parameter external name: ${param.externalName}`, param.start);
    }
  }
  const isPositional = prefix === "" && signature.splatIndex === undefined;
  if (isPositional && !param.defaultValue && signature.params.at(-1)?.defaultValue) {
    p.fail("parameter must have a default value", param.start);
  }
}

function parseNames(p: Parser, prefix: string): Pick<ast.Arg, "name" | "externalName" | "assigns"> {
  if (prefix !== "" && prefix !== "**" && p.peek() !== "@" && p.word() === "") return { name: "", externalName: "" };
  let external: string | undefined;
  if (prefix === "" && p.peek() === '"') {
    external = parseFixedString(p, "external name") || p.fail("external parameter name cannot be empty");
    if (p.skipSpace() !== "@" && p.word() === "") p.unexpected(" (expected parameter internal name)");
  } else if (prefix === "" && p.word() !== "" && p.match(/[ \t]+[@a-z_\u00a0-\uffff]/y, p.pos + p.word().length)) {
    external = p.takeWord();
    p.skipSpace();
  }
  const start = p.pos;
  const sigil = p.peek() === "@" ? p.take(/@@?/y) : "";
  const word = p.word() === "" || (isConstantName(p.word()) && !sigil) ? p.unexpected() : p.takeWord();
  if (word === external) p.fail("when specified, external name must be different than internal name", start);
  const isReserved = isReservedName(word);
  if (isReserved && !sigil) p.fail(`cannot use '${word}' as a parameter name`, start);
  return { name: isReserved ? `__arg_${word}` : word, externalName: external ?? word, assigns: sigil ? sigil + word : undefined };
}

function acceptRestriction(p: Parser, prefix: string, name: string): ast.Node | undefined {
  if (p.skipSpace() !== ":") return undefined;
  if (!p.spaced && name !== "" && prefix !== "&") p.fail("space required before colon in type restriction");
  if (!isBlank(p.peek(1))) p.fail("space required after colon in type restriction");
  p.pos++;
  p.skipLines();
  const start = p.pos;
  if (prefix === "**" && p.accept("**")) return p.node("DoubleSplat", start, { value: parseUnion(p) });
  return prefix === "*" && p.peek() === "*" ? parseSplatOrUnion(p) : parseType(p);
}

function acceptDefault(p: Parser, prefix: string): ast.Node | undefined {
  if (p.skipSpace() !== "=" || prefix === "&") return undefined;
  if (prefix !== "") p.fail(`${prefix === "*" ? "splat" : "double splat"} parameter can't have default value`);
  p.pos++;
  p.skipLines();
  const start = p.pos;
  const magic = p.take(MAGIC_DEFAULT) as ast.MagicConstant["name"] | "";
  if (magic) return p.node("MagicConstant", start, { name: magic });
  p.inTernary = true; // so that a misplaced type is not taken for a declaration
  const value = parseValue(p);
  p.inTernary = false;
  return p.skipSpace() === ":" ? p.fail("the syntax for a parameter with a default value V and type T is `param : T = V`") : value;
}

export function acceptReturnType(p: Parser): ast.Node | undefined {
  if (p.skipSpace() !== ":") return undefined;
  if (!isBlank(p.peek(1))) p.fail("a space is mandatory between ':' and return type");
  p.pos++;
  p.skipLines();
  return parseType(p);
}
