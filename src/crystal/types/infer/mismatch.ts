/** Explains why a call fits none of the methods that have its name. */
import { didYouMean, fail, similarName } from "../../../source/diagnostic.js";
import type * as ast from "../../syntax/ast.js";
import { toSource } from "../../syntax/index.js";
import { acceptsCount, expectedCounts, parameterTexts, positionalRange, takesBlock } from "../../syntax/signatures.js";
import { lookupPath, nilReason, questionName, resolveType, unlessInvalid } from "../declare/index.js";
import { isSubtype } from "../model/hierarchy.js";
import { compileTimeName } from "../model/type-names.js";
import { declarationOf, isEnum, isUnbound, membersOf } from "../model/types.js";
import type { DeclaredType, Type } from "../model/types.js";
import type { CallSite } from "./call-site.js";
import type { Frame } from "./frame.js";
import { methodName } from "./invoke.js";
import type { Candidate } from "./lookup.js";
import type { Positionals } from "../../syntax/signatures.js";
import { impliedRestriction } from "./implied-restrictions.js";
import { DOUBLE_SPLAT, placementOf, matchingFor } from "./resolution.js";
import { admits, isDetermined, restrict } from "./restrictions.js";
import { isOpen } from "./subtypes.js";

const plural = (count: number, word: string): string => (count === 1 ? word : `${word}s`);

/** Why a value may be nil, when it comes straight from an instance variable or its getter. */
export function nilHint(frame: Frame, value: ast.Node | undefined): string | undefined {
  if (value?.kind !== "InstanceVar" && value?.kind !== "Call") return undefined;
  const reason = nilReason(frame.program, value.kind === "Call" ? `@${value.name}` : value.name);
  if (reason || value.kind === "Call") return reason;
  return `A condition does not narrow an instance variable. Copy it to a local first: \`if value = ${value.name}\`.`;
}

function missingParameters({ params, splatIndex }: Positionals, positional: number, names: readonly string[]): string[] {
  const filled = (param: ast.Arg, index: number): boolean =>
    index < Math.min(positional, splatIndex ?? positional) || names.includes(param.externalName);
  return params
    .filter((param, index) => index !== splatIndex && !param.defaultValue && !filled(param, index))
    .map(({ externalName }) => externalName);
}

function describeSignature({ method, constructs }: Candidate): string {
  const { def, owner } = method;
  const written = (node: ast.Node): string => {
    const home = declarationOf(owner)!;
    const type =
      node.kind === "Path" && !def.freeVars?.includes(node.names[0])
        ? unlessInvalid(() => lookupPath(node, { owner: home, self: home }))
        : undefined;
    return type?.kind === "declared" && !type.typeParams && toSource(node).endsWith(type.name) ? String(type) : toSource(node);
  };
  const params = parameterTexts(def, written);
  if (takesBlock(def) && !def.blockParam) params.push("&");
  const name = constructs ? methodName(declarationOf(owner)!.metaclass, "new") : methodName(owner, def.name);
  return `${name}(${params.join(", ")})${def.freeVars ? ` forall ${def.freeVars.join(", ")}` : ""}`;
}

/** An argument that an overload refuses. */
interface Rejection {
  wanted: (Type | string)[];
  /** It takes some members of the argument's union. */
  partly: boolean;
  /** The argument goes to a splat, or to a parameter of another name. */
  indirect: boolean;
}

/** Narrows the overloads by block, count, names and types, and reports at the step where none is left. */
export class Mismatch {
  private readonly title: string;
  private readonly positional: number;

  constructor(
    private readonly frame: Frame,
    private readonly site: CallSite,
    private readonly receiver: Type,
    private readonly candidates: Candidate[],
  ) {
    const { owner, constructs } = candidates[0];
    const inherited =
      receiver.kind === "metaclass" || constructs || !site.node || owner.kind !== "declared" || owner.form === "module" || owner.root;
    this.title = methodName(inherited ? receiver : owner, site.name);
    this.positional = site.args.length - site.names.length;
  }

  explain(): never {
    const { site, candidates, positional } = this;
    const laidOut = (candidate: Candidate): boolean => placementOf(candidate.method.def, site.args.length, site.names) !== undefined;
    const byBlock = candidates.filter(({ method }) => takesBlock(method.def) === site.hasBlock);
    if (byBlock.length === 0 || (!byBlock.some(laidOut) && candidates.some(laidOut))) this.failBlock();
    const fitting = byBlock.filter(laidOut);
    if (fitting.length > 0) return this.failTypes(fitting);
    const defs = byBlock.map(({ method }) => method.def);
    const roomy = defs.filter((def) => positional <= positionalRange(def)[1]);
    if (roomy.length > 0) this.checkNames(roomy);
    const namesDecide = site.names.length > 0 && (roomy.length > 0 || defs.some((def) => def.splatIndex !== undefined));
    if (namesDecide || defs.some((def) => acceptsCount(def, positional))) return this.failOverloads();
    return this.fail(`wrong number of arguments for '${this.title}' (given ${positional}, expected ${expectedCounts(defs)})`);
  }

  private failBlock(): never {
    const { site, title } = this;
    if (!site.hasBlock) fail(site.span, `'${title}' is expected to be invoked with a block, but no block was given`);
    return fail(
      site.span,
      `'${title}' is not expected to be invoked with a block, but a block was given`,
      site.node && bindingHint(site.node),
    );
  }

  private checkNames(defs: ast.Def[]): void {
    const { names } = this.site;
    const known = defs.flatMap((def) => def.params.map(({ externalName }) => externalName));
    const missing = defs.map((def) => missingParameters(def, this.positional, names));
    const namedOnly = defs.every((def) => acceptsCount(def, this.positional));
    const unknown = defs.some((def) => def.doubleSplat) ? [] : names.filter((name) => !known.includes(name));
    const needed = missing[0].filter((name) => missing.every((each) => each.includes(name)));
    if ((names.length > 0 || namedOnly) && needed.length > 0) {
      const misspelt = unknown.find((name) => similarName(name, needed));
      this.fail(
        `missing ${plural(needed.length, "argument")}: ${needed.join(", ")}`,
        misspelt && `There is no parameter named '${misspelt}'.`,
      );
    }
    if (unknown.length > 0) {
      this.fail(
        `no ${plural(unknown.length, "parameter")} named ${unknown.map((name) => `'${name}'`).join(", ")}`,
        didYouMean(unknown[0], known),
      );
    }
    const filledByPosition = (def: ast.Def): ast.Arg[] => def.params.slice(0, Math.min(this.positional, def.splatIndex ?? Infinity));
    const repeated = names.find((name) => defs.every((def) => filledByPosition(def).some(({ externalName }) => externalName === name)));
    if (repeated && missing.every((each) => each.length === 0)) this.fail(`argument for parameter '${repeated}' already specified`);
  }

  /** Names the first argument that no overload takes, if there is one. */
  private failTypes(fitting: Candidate[]): never {
    const { site } = this;
    if (fitting.every(({ method }) => method.def.abstract)) {
      fail(site.span, `undefined method '${describeSignature(fitting[0])}': it is abstract`);
    }
    const all = fitting.map((candidate) => this.rejectedArguments(candidate));
    // Overloads that take a part of every argument are the ones that the caller meant.
    const near = all.filter((rejected) => [...rejected.values()].every(({ partly }) => partly));
    const rejections = near.length > 0 ? near : all;
    const index = site.args.findIndex((_, at) => rejections.every((rejected) => rejected.has(at)));
    if (index < 0) return this.failOverloads();
    const wanted = rejections.flatMap((rejected) => rejected.get(index)!.wanted);
    const expected = [...new Set(wanted.map(String))].sort();
    const arg = site.args[index];
    const which = index < this.positional ? `#${index + 1}` : `'${site.names[index - this.positional]}'`;
    const enums = wanted.filter((each): each is DeclaredType => typeof each !== "string" && isEnum(each));
    if (arg.op === "symbol" && enums.length === 1 && expected.length === 1) {
      const options = [...enums[0].names.keys()].map((name) => questionName(name).slice(0, -1));
      const similar = similarName(arg.value, options);
      const hint = similar
        ? `Did you mean :${similar}?`
        : `Options are: ${listOf(
            options.map((name) => `:${name}`),
            "and",
          )}`;
      this.fail(`expected argument ${which} to '${this.title}' to match a member of enum ${expected[0]}.`, hint);
    }
    const message = `expected argument ${which} to '${this.title}' to be ${listOf(expected, "or")}, not ${arg.type.toString()}`;
    if (rejections.some((rejected) => rejected.get(index)!.indirect)) return this.failOverloads(message);
    const mayBeNil = near.length > 0 && membersOf(arg.type).includes(arg.type.program.nil);
    const left = this.subtypesLeftOut(arg.type, wanted);
    if (left.length > 0) return this.fail(message, `No overload takes ${listOf(left, "or")}.`);
    return this.fail(message, mayBeNil ? nilHint(this.frame, site.node?.args[index]) : undefined);
  }

  /** Where the overloads take some classes of a hierarchy, the ones that they miss. */
  private subtypesLeftOut(type: Type, wanted: (Type | string)[]): string[] {
    if (!isOpen(type)) return [];
    const all = this.frame.unit.enumerate(type);
    const left = all.filter((each) => !wanted.some((other) => typeof other !== "string" && isSubtype(each, other)));
    return left.length < all.length ? left.map(String) : [];
  }

  /** What the overload wants in place of each argument that it refuses. */
  private rejectedArguments(candidate: Candidate): Map<number, Rejection> {
    const { def } = candidate.method;
    const matching = matchingFor(candidate, this.receiver, this.frame.unit.enumerate);
    const rejected = new Map<number, Rejection>();
    const describe = (node: ast.Node): (Type | string)[] => {
      if (node.kind === "Union") return node.types.flatMap(describe);
      const type = isDetermined(node, matching) ? unlessInvalid(() => resolveType(node, matching)) : undefined;
      return [type && type.kind !== "number" ? type : toSource(node)];
    };
    placementOf(def, this.site.args.length, this.site.names)!.forEach((at, index) => {
      const param = at === DOUBLE_SPLAT ? def.doubleSplat! : def.params[at];
      const { type } = this.site.args[index];
      const { restriction } = param;
      const implied = impliedRestriction(candidate, param);
      const indirect = at === DOUBLE_SPLAT || at === def.splatIndex || (index >= this.positional && param.externalName !== param.name);
      if (implied && !isUnbound(implied) && !isSubtype(type, implied)) {
        rejected.set(index, { wanted: [implied], indirect, partly: membersOf(type).some((member) => isSubtype(member, implied)) });
      }
      if (!restriction || restriction.kind === "Splat" || restriction.kind === "DoubleSplat") return;
      if (admits(type, restriction, matching)) return;
      rejected.set(index, { wanted: describe(restriction), indirect, partly: restrict(type, restriction, matching) !== undefined });
    });
    return rejected;
  }

  private failOverloads(detail?: string): never {
    const { args, names } = this.site;
    const types = args.map(
      ({ type }, index) => (index < this.positional ? "" : `${names[index - this.positional]}: `) + compileTimeName(type),
    );
    const nilable = args.some(({ type }) => type.kind === "union" && membersOf(type).includes(type.program.nil));
    const given = types.length > 0 ? ` with ${plural(types.length, "type")} ${types.join(", ")}` : "";
    const message = `no overload matches '${this.title}'${given}`;
    return this.fail(detail ? `${message}\n${detail}` : message, nilable ? "An argument may be nil: check it first." : undefined);
  }

  private fail(message: string, hint?: string): never {
    const overloads = this.candidates.map((candidate) => ` - ${describeSignature(candidate)}`);
    return fail(this.site.span, `${message}\n\nOverloads are:\n${[...new Set(overloads)].join("\n")}`, hint ?? this.initializeTypoHint());
  }

  private initializeTypoHint(): string | undefined {
    const typo = this.site.name === "new" && similarName("initialize", declarationOf(this.receiver)?.methods.keys() ?? []);
    return typo ? `do you maybe have a typo in this '${typo}' method?` : undefined;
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
