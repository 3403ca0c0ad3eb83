/** `def` and `macro`. */
import type * as ast from "./ast.js";
import { parseGuardedBody } from "./control.js";
import { parseMacroBody } from "./macro-code.js";
import { OPERATOR_NAME, PSEUDO_METHODS, isSetterName } from "./names.js";
import { acceptReturnType, allParameters, parseSignature } from "./parameters.js";
import type { ParameterList } from "./parameters.js";
import type { DefFacts, Parser } from "./parser.js";
import { isConstantName } from "./scanner.js";
import { sequence } from "./statements.js";
import { parsePath } from "./type-expressions.js";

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
  const receiver = isType ? parsePath(p) : p.variable("Var", start, p.takeWord());
  if (!isType && word !== "self") p.fail("def receiver can only be a Type or self", start);
  if (!p.accept(".")) p.unexpected();
  return receiver;
}

/** From just after the keyword. */
export function parseDef(p: Parser, start: number, abstract: boolean): ast.Def {
  p.skipLines();
  const receiver = acceptReceiver(p);
  const name = parseMethodName(p);
  return p.inFreshScope(() => parseDefDetails(p, start, receiver, name, abstract));
}

/** All that follows a def's name. */
function parseDefDetails(p: Parser, start: number, receiver: ast.Node | undefined, name: string, abstract: boolean): ast.Def {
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
  return {
    kind: "Def",
    source: p.source,
    start,
    end: p.end,
    name,
    receiver,
    abstract,
    params: signature.params,
    splatIndex: signature.splatIndex,
    doubleSplat: signature.doubleSplat,
    blockParam: signature.blockParam,
    returnType,
    freeVars,
    body,
    yieldArity: facts.yieldArity,
    capturesBlock: facts.capturesBlock || signature.blockParam?.assigns !== undefined,
    macroDef: facts.macroDef,
    assignsSpecialVar: facts.assignsSpecialVar,
  };
}

function checkSetter(p: Parser, name: string, { params, splatIndex, doubleSplat, blockParam }: ParameterList): void {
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
function withAssignments(p: Parser, signature: ParameterList, body: ast.Node): ast.Node {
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
  return p.inFreshScope(() => {
    const signature = parseSignature(p, "macro");
    p.pos = p.end;
    p.take(/[ \t]*(?:;|(?:#.*)?\r?\n)/y);
    return p.node("Macro", start, { name, ...signature, body: parseMacroBody(p) });
  });
}
