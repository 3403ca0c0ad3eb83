/** Explains why a call found no method. */
import { didYouMean, fail } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { acceptsCount, expectedCounts } from "../../syntax/signatures.js";
import { isTopLevel, macrosNamed } from "../declare/index.js";
import { compileTimeName } from "../model/type-names.js";
import { devirtualize, isModule } from "../model/types.js";
import type { Type } from "../model/types.js";
import type { CallSite } from "./call-site.js";
import type { Frame } from "./frame.js";
import { methodNames } from "./lookup.js";
import type { Candidate } from "./lookup.js";
import { Mismatch, nilHint } from "./mismatch.js";

const HABITS = new Map([
  ["and", "&&"],
  ["or", "||"],
  ["not", "!"],
]);

export function failCall(frame: Frame, site: CallSite, receiver: Type, staticType: Type, all: Candidate[]): never {
  const concrete = all.filter(({ method }) => !method.def.abstract);
  if (all.length === 0) return failUndefined(frame, site, receiver, staticType);
  return new Mismatch(frame, site, receiver, concrete.length > 0 ? concrete : all).explain();
}

function failUndefined(frame: Frame, site: CallSite, receiver: Type, staticType: Type): never {
  const { name, node, span } = site;
  const { top } = frame.program;
  const bare = node !== undefined && !node.receiver;
  const macros =
    bare || receiver.kind === "metaclass" ? macrosNamed(receiver, name, span).filter(({ owner }) => bare || !isTopLevel(owner)) : [];
  if (node && macros.length > 0)
    failMacro(
      frame,
      node,
      macros.map(({ macro }) => macro),
    );
  if (name === "new" && receiver.kind === "metaclass" && receiver.instance.kind === "union") {
    fail(span, "can't create instance of a union type");
  }
  const variableLike = bare && site.args.length === 0 && !node.hasParentheses && !site.hasBlock;
  const owner = receiver === top ? "top-level" : compileTimeName(devirtualize(receiver));
  const lender = bare ? frame.withScope?.variable.type : undefined;
  let message = `undefined ${variableLike ? "local variable or method" : "method"} '${name}' for `;
  message += lender ? `${lender.toString()} (with ... yield) and ${owner} (current scope)` : owner;
  if (staticType !== devirtualize(receiver)) message += ` (compile-time type is ${compileTimeName(staticType)})`;
  const instantiates = (name === "new" || name === "allocate") && receiver.kind === "metaclass";
  if (instantiates && isModule(receiver.instance)) message += " (modules cannot be instantiated)";

  const names = [...methodNames(receiver), ...(bare ? methodNames(top) : []), ...(variableLike ? frame.visibleNames() : [])];
  let hint = HABITS.has(name) ? `Did you mean '${HABITS.get(name)}'?` : /^\w/.test(name) ? didYouMean(name, names) : undefined;
  if (variableLike && frame.find(name)) hint = `If you declared '${name}' in a suffix if, declare it in a regular if for this to work.`;
  if (receiver === frame.program.nil && staticType !== receiver) hint = nilHint(frame, node?.receiver) ?? hint;
  return fail(span, message, hint);
}

function failMacro(frame: Frame, call: ast.Call, macros: ast.Macro[]): never {
  const counted = macros.filter((macro) => acceptsCount(macro, call.args.length));
  if (counted.length === 0 && macros.length > 1) {
    fail(call, `wrong number of arguments for macro '${call.name}' (given ${call.args.length}, expected ${expectedCounts(macros)})`);
  }
  const problems = (counted.length > 0 ? counted : macros).map((macro) => frame.program.macros.mismatch(macro, call));
  return fail(
    call,
    problems.includes(undefined) ? `macro '${call.name}' must be defined before this point but is defined later` : problems[0]!,
  );
}
