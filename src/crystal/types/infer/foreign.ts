/**
 * Calls into C. They are typed like any other, and refused only if the program can reach one:
 * not for standing in a `typeof`, in a branch that cannot run, or in the initializer of a class that is never made.
 */
import { fail } from "../../../source/diagnostic.js";
import type { Diagnostic } from "../../../source/diagnostic.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { resolveType, unlessInvalid } from "../declare/index.js";
import type { Expr, Instance } from "../ir.js";
import { virtualOf } from "../model/hierarchy.js";
import type { Method } from "../model/members.js";
import type { Program } from "../model/program.js";
import { declarationOf } from "../model/types.js";
import type { Type } from "../model/types.js";
import { cast, nil, sequence, text } from "./build.js";
import { callLibrary } from "./calls.js";
import type { Frame } from "./frame.js";
import { failIfReached } from "./reachable-code.js";

const refusals = new WeakMap<object, Diagnostic>();
const programsWithC = new WeakSet<Program>();

/** Code that stands for `what`, and has the given type. */
export function refusedIfReached(frame: Frame, span: Span, what: string, type: Type = frame.program.noReturn): Expr {
  const message = `${what} is not supported: zoisite runs Crystal without C`;
  const marker = callLibrary(frame, span, "Zoisite::CFields", "refuse", [text(frame.program, message)]);
  refusals.set(marker, { severity: "error", message, span, hint: "Write this part in Crystal, or call Ruby for it.", trace: [] });
  programsWithC.add(frame.program);
  return cast(marker, type);
}

export function callForeign(frame: Frame, span: Span, { def, owner }: Method, args: Expr[]): Expr {
  const { program } = frame;
  const home = declarationOf(owner)!;
  const declared = unlessInvalid(() => virtualOf(resolveType(def.returnType!, { owner: home, self: home })));
  const what = home.foreign === "lib" ? `the C function '${home.toString()}.${def.name}'` : `the C union '${home.toString()}'`;
  const call = refusedIfReached(frame, span, what, declared === program.void ? program.nil : declared);
  return sequence([...args, call]);
}

/** C would fill the variable, so nothing that reads it can run. */
export function typeOut(frame: Frame, { value }: ast.Out): Expr {
  if (value.kind === "Var") frame.flow.types.set(frame.find(value.name) ?? frame.declare(value.name, value), frame.program.noReturn);
  return nil(frame.program);
}

export function checkOutArguments(node: ast.Call, receiver: Expr | undefined): void {
  const out = node.args.find(({ kind }) => kind === "Out");
  if (!out) return;
  const lib = receiver && declarationOf(receiver.type);
  if (!lib || !(lib.foreign || lib === lib.program.top.names.get("LibC"))) fail(out, "out can only be used with lib funs");
}

/** Fails at the nearest call into C that the code of `entry` leads to. */
export function refuseReachableC(program: Program, entry: Instance): void {
  if (programsWithC.has(program)) failIfReached(entry, (part) => refusals.get(part));
}
