/** What Crystal has for talking to C: `lib` and its members, `fun`, `out` and `asm`. They parse, so that code which never runs them compiles. */
import type * as ast from "./ast.js";
import { parseGuardedBody } from "./control.js";
import { parseValue } from "./operators.js";
import { acceptReturnType } from "./parameters.js";
import type { Parser } from "./parser.js";
import { parseSigilVariable } from "./primaries.js";
import { collectStatements, parseStatement, sequence } from "./statements.js";
import { parseFixedString } from "./strings.js";
import { parsePath, parseType } from "./type-expressions.js";

/** From just after the keyword. */
export function parseLib(p: Parser, start: number, form: ast.LibDef["form"] = "lib"): ast.LibDef {
  p.skipLines();
  const name = parsePath(p);
  const body = p.nested(() => p.inFreshScope(() => p.enclosed(() => sequence(p, parseLibMembers(p, form)))));
  p.expectWord("end");
  return p.node("LibDef", start, { form, name, body });
}

export function parseLibMembers(p: Parser, form: ast.LibDef["form"]): ast.Node[] {
  return collectStatements(p, [], form === "lib" ? parseLibMember : parseFields);
}

function parseLibMember(p: Parser): ast.Node {
  const start = p.pos;
  if (p.accept("$")) {
    const name = p.takePlainWord() || p.unexpected();
    skipLinkName(p);
    return p.node("FunDef", start, { name, returnType: acceptReturnType(p) ?? p.expected("token ':'"), variable: true });
  }
  if (p.acceptWord("fun")) {
    const { name, returnType } = parseFunHead(p);
    return p.node("FunDef", start, { name, returnType });
  }
  if (p.acceptWord("struct")) return parseLib(p, start, "struct");
  if (p.acceptWord("union")) return parseLib(p, start, "union");
  if (!p.acceptWord("type")) return parseStatement(p);
  p.skipLines();
  const name = parsePath(p);
  p.expect("=");
  p.skipLines();
  return p.node("Alias", start, { name, value: parseType(p) });
}

/** `x, y : Int32` in a C struct or union. */
function parseFields(p: Parser): ast.Node {
  if (p.word() === "" || p.word() === "include") return parseStatement(p);
  const targets: ast.Var[] = [];
  do {
    p.skipLines();
    targets.push(p.variable("Var", p.pos, p.takePlainWord() || p.unexpected()));
  } while (p.accept(","));
  const declaredType = acceptReturnType(p) ?? p.expected("token ':'");
  return sequence(
    p,
    targets.map((target) => p.node("TypeDeclaration", target.start, { target, declaredType })),
  );
}

/** `= name`, the symbol that a linker would look for. */
function skipLinkName(p: Parser): void {
  if (!p.accept("=")) return;
  if (p.skipLines() === '"') parseFixedString(p, "fun name");
  else if (p.takeWord() === "") p.unexpected();
}

function parseFunHead(p: Parser): Pick<ast.Def, "name" | "params" | "returnType"> {
  p.skipLines();
  const name = p.takeWord() || p.unexpected();
  skipLinkName(p);
  const params: ast.Arg[] = [];
  const parseParameter = (): void => {
    const start = p.pos;
    if (p.accept("...")) return;
    const isNamed = p.match(/\w+\s*:(?!:)/y) !== "";
    const label = isNamed ? p.takeWord() : "";
    if (label && params.some((param) => param.name === label)) p.fail(`duplicated fun parameter name: ${label}`, start);
    if (isNamed) p.expect(":");
    p.skipLines();
    params.push(p.node("Arg", start, { name: label, externalName: label, restriction: parseType(p) }));
  };
  if (p.accept("(")) p.list(")", parseParameter);
  return { name, params, returnType: acceptReturnType(p) };
}

/** Outside a lib, a `fun` has a body in Crystal, and Crystal code calls it like any method. */
export function parseFun(p: Parser, start: number): ast.Def {
  const head = parseFunHead(p);
  return p.inFreshScope(() => {
    for (const { name } of head.params) p.declare(name);
    p.def = {};
    const body = parseGuardedBody(p, "implicit");
    p.def = undefined;
    return p.node("Def", start, { ...head, returnType: head.returnType ?? p.globalPath("Nil", start), abstract: false, body });
  });
}

/** From just after the keyword. */
export function parseOut(p: Parser, start: number): ast.Out {
  p.skipSpace();
  const value = p.peek() === "@" ? parseSigilVariable(p) : p.variable("Var", p.pos, p.takePlainWord());
  if (value.kind === "Var" && value.name !== "_") p.declare(value.name);
  return p.node("Out", start, { value });
}

/** From just after the keyword. Nothing looks at the operands. */
export function parseAsm(p: Parser, start: number): ast.Asm {
  p.expect("(");
  while (p.skipLines() !== ")") {
    if (p.take(/[:,]/y)) continue;
    parseFixedString(p, "asm");
    if (p.accept("(")) p.list(")", () => p.enclosed(parseValue));
  }
  p.pos++;
  return p.node("Asm", start, {});
}
