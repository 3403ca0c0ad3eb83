/** Explains why a call found no method. */
import { didYouMean, fail, similarName } from "../../diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { macrosNamed, resolveType } from "../declare/index.js";
import { isSubtype } from "../model/hierarchy.js";
import { compileTimeName } from "../model/type-names.js";
import { declarationOf, devirtualize, isEnum, isModule, membersOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";
import type { CallSite } from "./call-site.js";
import { enumeratorFor } from "./dispatch.js";
import type { Frame } from "./frame.js";
import { methodName } from "./invoke.js";
import { methodNames } from "./lookup.js";
import type { Candidate } from "./lookup.js";
import { takesBlock } from "./overloads.js";
import { DOUBLE_SPLAT, impliedRestriction, layoutOf, matchingFor } from "./resolution.js";
import { admits, isDetermined } from "./restrictions.js";

const HABITS: Record<string, string> = { and: "&&", or: "||", not: "!" };
const plural = (count: number, word: string): string => (count === 1 ? word : `${word}s`);

export function failCall(frame: Frame, site: CallSite, receiver: Type, staticType: Type, all: Candidate[]): never {
  const concrete = all.filter(({ method }) => !method.def.abstract);
  if (all.length === 0) return failUndefined(frame, site, receiver, staticType);
  return new Mismatch(frame, site, receiver, concrete.length > 0 ? concrete : all).explain();
}

function failUndefined(frame: Frame, site: CallSite, receiver: Type, staticType: Type): never {
  const { name, node, span } = site;
  const { top } = frame.program;
  const bare = node !== undefined && !node.receiver;
  const macros = bare || receiver.kind === "metaclass" ? [...macrosNamed(receiver, name), ...(bare ? macrosNamed(top, name) : [])] : [];
  if (macros.length > 0) failMacro(site, macros.map(({ macro }) => macro));
  const variableLike = bare && site.args.length === 0 && !node.hasParentheses && !site.hasBlock;
  const owner = receiver === top ? "top-level" : compileTimeName(devirtualize(receiver));
  const lender = bare ? frame.withScope?.variable.type : undefined;
  let message = `undefined ${variableLike ? "local variable or method" : "method"} '${name}' for `;
  message += lender ? `${lender.toString()} (with ... yield) and ${owner} (current scope)` : owner;
  if (staticType !== devirtualize(receiver)) message += ` (compile-time type is ${compileTimeName(staticType)})`;
  if (name === "new" && receiver.kind === "metaclass" && isModule(receiver.instance)) message += " (modules cannot be instantiated)";
  if (name === "allocate" && receiver.kind === "metaclass" && isModule(receiver.instance)) message += " (modules cannot be instantiated)";

  const names = [...methodNames(receiver), ...(bare ? methodNames(top) : []), ...(variableLike ? frame.visibleNames() : [])];
  let hint = HABITS[name] ? `Did you mean '${HABITS[name]}'?` : /^\w/.test(name) ? didYouMean(name, names) : undefined;
  if (variableLike && frame.find(name)) hint = `If you declared '${name}' in a suffix if, declare it in a regular if for this to work.`;
  if (receiver === frame.program.nil && staticType !== receiver && node?.receiver?.kind === "InstanceVar") {
    hint ??= `A condition does not narrow an instance variable. Copy it to a local first: \`if value = ${node.receiver.name}\`.`;
  }
  return fail(span, message, hint);
}

function failMacro(site: CallSite, macros: ast.Macro[]): never {
  const { name, span, names } = site;
  const [macro] = macros;
  const given = site.args.length - names.length;
  const { splatIndex = macro.params.length } = macro;
  if (macros.length === 1) {
    for (const key of names) {
      const index = macro.params.findIndex(({ externalName }) => externalName === key);
      if (index < 0 && !macro.doubleSplat) fail(span, `no parameter named '${key}'`);
      if (index >= 0 && index < Math.min(given, splatIndex)) fail(span, `argument for parameter '${key}' already specified`);
    }
    const missing = missingParameters(macro, given, names);
    if (missing.length > 0 && (names.length > 0 || given >= splatIndex)) fail(span, `missing ${plural(missing.length, "argument")}: ${missing.join(", ")}`);
  }
  if (macros.some((each) => acceptsCount(each, given))) fail(span, `macro '${name}' must be defined before this point but is defined later`);
  return fail(span, `wrong number of arguments for macro '${name}' (given ${given}, expected ${expectedCounts(macros)})`);
}

type Signature = Pick<ast.Def, "params" | "splatIndex">;

function countRange({ params, splatIndex }: Signature): [min: number, max: number] {
  const fixed = params.slice(0, splatIndex);
  const splat = splatIndex === undefined ? undefined : params[splatIndex];
  const needsOne = splat?.restriction !== undefined && splat.restriction.kind !== "Splat";
  return [needsOne ? fixed.length + 1 : fixed.filter((param) => !param.defaultValue).length, splat?.name ? Infinity : fixed.length];
}

function acceptsCount(signature: Signature, count: number): boolean {
  const [min, max] = countRange(signature);
  return min <= count && count <= max;
}

function expectedCounts(signatures: Signature[]): string {
  const ranges = signatures.map(countRange);
  const [min, max] = [Math.min(...ranges.map(([low]) => low)), Math.max(...ranges.map(([, high]) => high))];
  return max === Infinity ? `${min}+` : min === max ? String(min) : `${min}..${max}`;
}

function missingParameters({ params, splatIndex }: Signature, positional: number, names: readonly string[]): string[] {
  const filled = (param: ast.Arg, index: number): boolean => index < Math.min(positional, splatIndex ?? positional) || names.includes(param.externalName);
  return params.filter((param, index) => index !== splatIndex && !param.defaultValue && !filled(param, index)).map(({ externalName }) => externalName);
}

function describeSignature({ method, constructs }: Candidate): string {
  const { def, owner } = method;
  const param = (arg: ast.Arg, prefix: string): string =>
    prefix + (arg.externalName && arg.externalName !== arg.name ? `${arg.externalName} ` : "") + arg.name
    + (arg.restriction ? ` : ${toSource(arg.restriction)}` : "") + (arg.defaultValue ? ` = ${toSource(arg.defaultValue)}` : "");
  const params = def.params.map((arg, index) => param(arg, index === def.splatIndex ? "*" : ""));
  if (def.doubleSplat) params.push(param(def.doubleSplat, "**"));
  if (takesBlock(def)) params.push(def.blockParam ? param(def.blockParam, "&") : "&");
  const name = constructs ? methodName(declarationOf(owner)!.metaclass, "new") : methodName(owner, def.name);
  return `${name}(${params.join(", ")})${def.freeVars ? ` forall ${def.freeVars.join(", ")}` : ""}`;
}

/** Narrows the overloads by block, count, names and types, and reports at the step where none is left. */
class Mismatch {
  private readonly title: string;
  private readonly positional: number;

  constructor(private readonly frame: Frame, private readonly site: CallSite, private readonly receiver: Type, private readonly candidates: Candidate[]) {
    const { owner, constructs } = candidates[0];
    const inherited = receiver.kind === "metaclass" || constructs || !site.node || owner.kind !== "declared" || owner.form === "module" || owner.root;
    this.title = methodName(inherited ? receiver : owner, site.name);
    this.positional = site.args.length - site.names.length;
  }

  explain(): never {
    const { site, candidates, positional } = this;
    const laidOut = (candidate: Candidate): boolean => layoutOf(candidate.method.def, site.args.length, site.names) !== undefined;
    const byBlock = candidates.filter(({ method }) => takesBlock(method.def) === site.hasBlock);
    if (byBlock.length === 0 || (!byBlock.some(laidOut) && candidates.some(laidOut))) this.failBlock();
    const fitting = byBlock.filter(laidOut);
    if (fitting.length > 0) return this.failTypes(fitting);
    const defs = byBlock.map(({ method }) => method.def);
    const roomy = defs.filter((def) => positional <= countRange(def)[1]);
    if (roomy.length > 0) this.checkNames(roomy);
    if (site.names.length > 0 && roomy.length > 0) return this.failOverloads();
    return this.fail(`wrong number of arguments for '${this.title}' (given ${positional}, expected ${expectedCounts(defs)})`);
  }

  private failBlock(): never {
    const { site, title } = this;
    if (!site.hasBlock) fail(site.span, `'${title}' is expected to be invoked with a block, but no block was given`);
    return fail(site.span, `'${title}' is not expected to be invoked with a block, but a block was given`, site.node && bindingHint(site.node));
  }

  private checkNames(defs: ast.Def[]): void {
    const { names } = this.site;
    const known = defs.flatMap((def) => def.params.map(({ externalName }) => externalName));
    const missing = defs.map((def) => missingParameters(def, this.positional, names));
    const namedOnly = defs.every((def) => acceptsCount(def, this.positional));
    const unknown = defs.some((def) => def.doubleSplat) ? [] : names.filter((name) => !known.includes(name));
    if ((names.length > 0 || namedOnly) && missing[0].length > 0 && missing.every((each) => each.join() === missing[0].join())) {
      const misspelt = unknown.find((name) => similarName(name, missing[0]));
      this.fail(`missing ${plural(missing[0].length, "argument")}: ${missing[0].join(", ")}`, misspelt && `There is no parameter named '${misspelt}'.`);
    }
    if (unknown.length > 0) {
      this.fail(`no ${plural(unknown.length, "parameter")} named ${unknown.map((name) => `'${name}'`).join(", ")}`, didYouMean(unknown[0], known));
    }
    const repeated = names.find((name) => defs.every((def) => def.params.slice(0, Math.min(this.positional, def.splatIndex ?? Infinity)).some((param) => param.externalName === name)));
    if (repeated) this.fail(`argument for parameter '${repeated}' already specified`);
  }

  /** Names the first argument that no overload takes, if there is one. */
  private failTypes(fitting: Candidate[]): never {
    const { site } = this;
    const rejections = fitting.map((candidate) => this.rejectedArguments(candidate));
    const index = site.args.findIndex((_, at) => rejections.every((rejected) => rejected.has(at)));
    if (index < 0) return this.failOverloads();
    const wanted = rejections.flatMap((rejected) => rejected.get(index)!);
    const expected = [...new Set(wanted.map(String))].sort();
    const arg = site.args[index];
    const which = index < this.positional ? `#${index + 1}` : `'${site.names[index - this.positional]}'`;
    const enums = wanted.filter((each): each is DeclaredType => typeof each !== "string" && isEnum(each));
    if (arg.op === "symbol" && enums.length === 1 && expected.length === 1) {
      const options = [...enums[0].names.keys()].map((name) => name.replace(/(?<=[a-z\d])[A-Z]/g, "_$&").toLowerCase());
      const similar = similarName(arg.value, options);
      const hint = similar ? `Did you mean :${similar}?` : `Options are: ${listOf(options.map((name) => `:${name}`), "and")}`;
      this.fail(`expected argument ${which} to '${this.title}' to match a member of enum ${expected[0]}.`, hint);
    }
    return this.fail(`expected argument ${which} to '${this.title}' to be ${listOf(expected, "or")}, not ${arg.type.toString()}`);
  }

  /** What the overload wants in place of each argument that it refuses. */
  private rejectedArguments(candidate: Candidate): Map<number, (Type | string)[]> {
    const { def } = candidate.method;
    const matching = matchingFor(candidate, this.receiver, enumeratorFor(this.frame));
    const rejected = new Map<number, (Type | string)[]>();
    const describe = (node: ast.Node): (Type | string)[] => {
      if (node.kind === "Union") return node.types.flatMap(describe);
      const plain = node.kind === "Path" || node.kind === "Self" || node.kind === "Metaclass";
      return plain && isDetermined(node, matching) ? [resolveType(node, matching)] : [toSource(node)];
    };
    layoutOf(def, this.site.args.length, this.site.names)!.forEach((at, index) => {
      const param = at === DOUBLE_SPLAT ? def.doubleSplat! : def.params[at];
      const { type } = this.site.args[index];
      const { restriction } = param;
      const implied = impliedRestriction(candidate, param);
      if (implied && implied.kind !== "parameter" && !isSubtype(type, implied)) rejected.set(index, [implied]);
      if (!restriction || restriction.kind === "Splat" || restriction.kind === "DoubleSplat") return;
      if (!admits(type, restriction, matching)) rejected.set(index, describe(restriction));
    });
    return rejected;
  }

  private failOverloads(): never {
    const { args, names } = this.site;
    const types = args.map(({ type }, index) => (index < this.positional ? "" : `${names[index - this.positional]}: `) + compileTimeName(type));
    const nilable = args.some(({ type }) => type.kind === "union" && membersOf(type).includes(type.program.nil));
    const message = `no overload matches '${this.title}'${types.length > 0 ? ` with ${plural(types.length, "type")} ${types.join(", ")}` : ""}`;
    return this.fail(message, nilable ? "An argument may be nil: check it first." : undefined);
  }

  private fail(message: string, hint?: string): never {
    const overloads = this.candidates.map((candidate) => ` - ${describeSignature(candidate)}`);
    return fail(this.site.span, `${message}\n\nOverloads are:\n${[...new Set(overloads)].join("\n")}`, hint);
  }
}

function listOf(items: string[], conjunction: string): string {
  return items.length < 2 ? items.join() : `${items.slice(0, -1).join(", ")} ${conjunction} ${items[items.length - 1]}`;
}

/** `do` passes over an argument to the outer call, while braces stay with the nearest one. */
function bindingHint(node: ast.Call): string | undefined {
  const { block, source } = node;
  const last = node.namedArgs?.at(-1)?.value ?? node.args.at(-1);
  if (block?.style === "do" && !node.hasParentheses && last?.kind === "Call") {
    const args = source.text.slice((node.args[0] ?? node.namedArgs![0]).start, last.end);
    return `A \`do\` block belongs to the outer call. To give it to '${last.name}', add parentheses: ${node.name}(${args} do ... end)`;
  }
  const outer = /([\w?!]+) +$/.exec(source.text.slice(source.text.lastIndexOf("\n", node.start) + 1, node.start))?.[1];
  if (block?.style !== "braces" || !outer || /^(return|if|unless|while|until|then|else|when|in|do)$/.test(outer)) return undefined;
  const argument = source.text.slice(node.start, block.start).trim();
  return `A block in braces belongs to the nearest call. To give it to '${outer}', add parentheses: ${outer}(${argument}) { ... }`;
}
