/** `def` and `macro`. */
import type * as ast from "./ast.js";
import { parseGuardedBody } from "./control.js";
import { DeferredDef, DeferredMacro, skipByIndentation } from "./deferred.js";
import { parseMacroBody } from "./macro-code.js";
import { OPERATOR_NAME, PSEUDO_METHODS, isSetterName } from "./names.js";
import { acceptReturnType, allParameters, parseSignature } from "./parameters.js";
import type { Signature } from "./parameters.js";
import type { DefFacts, Parser } from "./parser.js";
import { isConstantName } from "./scanner.js";
import { sequence } from "./statements.js";
import { parsePath } from "./type-expressions.js";

export type DefDetails = Omit<ast.Def, "kind" | "source" | "start" | "end" | "name" | "receiver" | "abstract">;
export type MacroDetails = Signature & Pick<ast.Macro, "body">;

function parseMethodName(p: Parser): string {
  const start = p.pos;
  let name = p.takeWord();
  if (name === "") name = p.take(OPERATOR_NAME) || p.take(/`/y) || p.unexpected();
  else if (p.peek() === "=") name += p.text[p.pos++];
  if (PSEUDO_METHODS.has(name)) p.fail(`'${name}' is a pseudo-method and can't be redefined`, start);
  return name;
}

function acceptReceiver(p: Parser): ast.Node | undefined {
  const start = p.pos;
  const word = p.word();
  const isType = isConstantName(word) || p.at("::");
  if (!isType && (word === "" || p.peek(word.length) !== ".")) return undefined;
  const receiver = isType ? parsePath(p) : p.node("Var", start, { name: p.takeWord() });
  if (!isType && word !== "self") p.fail("def receiver can only be a Type or self", start);
  if (!p.accept(".")) p.unexpected();
  return receiver;
}

/** From just after the keyword. */
export function parseDef(p: Parser, start: number, abstract: boolean): ast.Def {
  p.skipLines();
  const receiver = acceptReceiver(p);
  const name = parseMethodName(p);
  const detailsStart = p.pos;
  if (!abstract && skipByIndentation(p, start)) return new DeferredDef(p.source, start, p.pos, name, detailsStart, receiver);
  return p.node("Def", start, { name, receiver, abstract, ...p.inFreshScope(() => parseDefDetails(p, name, abstract)) });
}

/** All that follows a def's name. */
export function parseDefDetails(p: Parser, name: string, abstract: boolean): DefDetails {
  const facts: DefFacts = {};
  p.def = facts;
  if (p.match(/[ \t]+end\b/y)) {
    p.skipSpace();
    p.unexpected(' (expected ";" or newline)');
  }
  const signature = parseSignature(p, "def");
  if (isSetterName(name)) checkSetter(p, name, signature);
  const returnType = acceptReturnType(p);
  const freeVars = p.acceptWord("forall") ? parseFreeVariables(p) : undefined;
  facts.blockName = signature.blockParam?.name;
  const body = abstract ? p.nop() : withAssignments(p, signature, parseGuardedBody(p, "implicit"));
  p.def = undefined;
  const { macroDef, assignsSpecialVar } = facts;
  const capturesBlock = facts.capturesBlock || signature.blockParam?.assigns !== undefined;
  return { ...signature, returnType, freeVars, body, yieldArity: facts.yieldArity, capturesBlock, macroDef, assignsSpecialVar };
}

function checkSetter(p: Parser, name: string, { params, splatIndex, doubleSplat, blockParam }: Signature): void {
  if (params.length > 1 || splatIndex !== undefined || doubleSplat) {
    p.fail(`setter method '${name}' cannot have more than one parameter`, (params.at(-1) ?? doubleSplat!).start);
  }
  if (blockParam) p.fail(`setter method '${name}' cannot have a block`, blockParam.start);
}

function parseFreeVariables(p: Parser): string[] {
  const names: string[] = [];
  do {
    p.skipLines();
    if (names.includes(p.word())) p.fail(`duplicated free variable name: ${p.word()}`);
    names.push(isConstantName(p.word()) ? p.takeWord() : p.expected("token 'CONST'"));
  } while (p.accept(","));
  return names;
}

/** Puts `@x = x` before the body for each parameter written as `@x`. */
function withAssignments(p: Parser, signature: Signature, body: ast.Node): ast.Node {
  const items: ast.Node[] = [];
  for (const { assigns, name, source, start, end } of allParameters(signature)) {
    if (assigns === undefined) continue;
    const span = { source, start, end };
    const target: ast.Node = { kind: assigns.startsWith("@@") ? "ClassVar" : "InstanceVar", ...span, name: assigns };
    items.push({ kind: "Assign", ...span, target, value: { kind: "Var", ...span, name } });
  }
  if (items.length === 0) return body;
  return sequence(p, items.concat(body.kind === "Expressions" && !body.keyword ? body.items : body.kind === "Nop" ? [] : [body]));
}

export function parseMacro(p: Parser, start: number): ast.Macro {
  p.skipLines();
  if (isConstantName(p.word()) || (p.word() !== "" && p.peek(p.word().length) === ".")) p.fail("macro can't have a receiver");
  const name = parseMethodName(p);
  const detailsStart = p.pos;
  if (skipByIndentation(p, start)) return new DeferredMacro(p.source, start, p.pos, name, detailsStart);
  return p.node("Macro", start, { name, ...p.inFreshScope(() => parseMacroDetails(p)) });
}

export function parseMacroDetails(p: Parser): MacroDetails {
  const signature = parseSignature(p, "macro");
  p.pos = p.end;
  p.take(/[ \t]*(?:;|(?:#.*)?\r?\n)/y);
  return { ...signature, body: parseMacroBody(p) };
}
