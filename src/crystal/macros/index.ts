/**
 * Macro expansion. A macro's body is a template: running it gives text, which is then parsed in the
 * caller's scope. The source of the result records where it came from, so errors can point at written code.
 */
import { CompileFailure, fail, traced } from "../../source/diagnostic.js";
import { Source, spanOf } from "../../source/source.js";
import type { Span } from "../../source/source.js";
import type * as ast from "../syntax/ast.js";
import { parse } from "../syntax/index.js";
import { deprecationOf, warnDeprecated } from "../types/declare/annotations.js";
import type { MacroContext, MacroExpander } from "../types/model/macro-expander.js";
import type { MacroMethod } from "../types/model/members.js";
import { Interpreter } from "./interpreter.js";
import * as builtIns from "./methods/index.js";
import { bindArguments, macroMismatch } from "./parameters.js";
import { publishConstant } from "./state.js";
import { Template } from "./template.js";

const MAX_DEPTH = 300;
const MAX_EXPANSIONS = 200_000;
const MAX_TOTAL_STEPS = 50_000_000;
const MAX_TOTAL_LENGTH = 64 << 20;

export const macroExpander: MacroExpander = { expandCall: expandMacroCall, expandInline: expandInlineMacro, mismatch: macroMismatch };

function expandMacroCall(method: MacroMethod, call: ast.Call, context: MacroContext, type = context.type): ast.Node {
  const { macro } = method;
  const deprecation = deprecationOf(method);
  if (deprecation) warnDeprecated(deprecation, `macro ${macro.name}`, call);
  // A macro called on a type looks names up in that type.
  const receiver = type.kind === "metaclass" ? type.instance : type;
  const scope = call.receiver ? { ...context.scope, owner: receiver, self: receiver } : context.scope;
  const interpreter = new Interpreter(builtIns, { ...context, type, scope }, call, call);
  const mismatch = bindArguments(macro, withExpandedArguments(call, context), interpreter.variables);
  if (mismatch) fail(call, mismatch);
  return expand(interpreter, macro.body, macro.name);
}

/** An argument written as `{{ ... }}` arrives as its value. */
function withExpandedArguments(call: ast.Call, context: MacroContext): ast.Call {
  const expanded = (node: ast.Node): ast.Node => {
    if (node.kind !== "MacroExpression") return node;
    const value = new Interpreter(builtIns, context, node).evaluate(node.value);
    return value.kind === "TypeNode" ? value : expandInlineMacro(node, context);
  };
  return { ...call, args: call.args.map(expanded), namedArgs: call.namedArgs?.map((arg) => ({ ...arg, value: expanded(arg.value) })) };
}

export function expandInlineMacro(node: ast.Node, context: MacroContext): ast.Node {
  return expand(new Interpreter(builtIns, context, node), node, "");
}

/** What has come of one macro call or tag in written code, over all the expansions that it led to. */
interface Total {
  expansions: number;
  steps: number;
  length: number;
}

/** For each expansion's output, how deep it is, and the total that it counts towards. */
const lineages = new WeakMap<Source, { depth: number; total: Total }>();

function checkTotal({ expansions, steps, length }: Total, site: Span): void {
  if (expansions > MAX_EXPANSIONS) fail(site, `macro expansion does not end: more than ${MAX_EXPANSIONS} expansions`);
  if (steps > MAX_TOTAL_STEPS) fail(site, `macro expansion does not end: more than ${MAX_TOTAL_STEPS} steps`);
  if (length > MAX_TOTAL_LENGTH) fail(site, `macro expansion does not end: more than ${MAX_TOTAL_LENGTH >> 20} MiB of code`);
}

function expand(interpreter: Interpreter, body: ast.Node, macroName: string): ast.Node {
  const { site, context } = interpreter;
  const { depth, total } = lineages.get(site.source) ?? { depth: 0, total: { expansions: 0, steps: 0, length: 0 } };
  if (depth >= MAX_DEPTH) fail(site, `macro expansion is nested more than ${MAX_DEPTH} deep`);
  const template = new Template(interpreter);
  try {
    template.render(body);
    if (interpreter.changedCollection) interpreter.constantsRead.forEach(publishConstant);
  } catch (error) {
    if (error instanceof RangeError) fail(site, "a value in this macro is too large, or contains itself");
    const isInBody = interpreter.caller && error instanceof CompileFailure && error.diagnostic.span?.source === body.source;
    const start = isInBody ? error.diagnostic.span!.start : -1;
    throw start >= body.start && start < body.end ? traced(error, site, `expanding macro '${macroName}'`) : error;
  }
  const isLibrary = body.source.library && site.source.library && !interpreter.sawUserText;
  const call = spanOf(site);
  const source = new Source(site.source.path, template.text, isLibrary, { macroName, call, pasted: template.origins });
  lineages.set(source, { depth: depth + 1, total });
  total.expansions++;
  total.steps += interpreter.steps;
  total.length += template.text.length;
  checkTotal(total, site);
  // `method_missing` may give either a method's body or the whole def.
  const inDef = context.def !== undefined && macroName !== "method_missing";
  return parse(source, { locals: context.locals, inDef, mayBeInDef: context.def !== undefined, mode: context.mode });
}
