/** Evaluates the code inside `{{ }}` and `{% %}`. */
import { didYouMean, fail } from "../../source/diagnostic.js";
import type { Span } from "../../source/source.js";
import type * as ast from "../syntax/ast.js";
import type { Origins } from "../syntax/writer.js";
import { magicValue } from "../syntax/index.js";
import type { MacroContext } from "../types/model/macro-expander.js";
import type { Constant } from "../types/model/members.js";
import { Invocation } from "./invocation.js";
import type { BuiltIn } from "./invocation.js";
import { evaluateSize, resolveNode } from "./resolve.js";
import { codeOf, isBareName, isTruthy, make, NIL, NOP, string, toValue, tuple, typeNode } from "./values.js";

const MAX_STEPS = 10_000_000;

/** The methods and functions of the macro language, which `methods/` builds on this interpreter. */
export interface BuiltIns {
  findMethod(receiver: ast.Node, name: string): BuiltIn<ast.Node> | undefined;
  findFunction(call: ast.Call): BuiltIn<undefined> | undefined;
  methodNames(receiver: ast.Node): string[];
  isInstanceOf(value: ast.Node, target: ast.Node): boolean;
}

export class Interpreter {
  readonly variables = new Map<string, ast.Node>();
  /** Constants that were read, and so may have been changed in place if `changedCollection` is set. */
  readonly constantsRead = new Set<Constant>();
  changedCollection = false;
  /** Set once a value may hold text that a user wrote, after which the output is not trusted as library code. */
  sawUserText = false;
  /** What the macro has written so far. */
  output = { text: "", origins: [] as Origins };
  steps = 0;

  /** `site` is the macro call or the inline tag. `caller` is set for a call. */
  constructor(
    private readonly builtIns: BuiltIns,
    readonly context: MacroContext,
    readonly site: Span,
    readonly caller?: ast.Call,
  ) {}

  /** Counts work, so that a macro which would run for minutes ends in an error. */
  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) fail(this.site, `macro does too much work: more than ${MAX_STEPS} steps in one expansion`);
  }

  evaluate(node: ast.Node): ast.Node {
    this.spend(1);
    switch (node.kind) {
      case "Nop":
      case "NilLiteral":
      case "BoolLiteral":
      case "NumberLiteral":
      case "CharLiteral":
      case "StringLiteral":
      case "SymbolLiteral":
      case "MacroId":
      case "TypeNode":
      case "MetaVar":
        return node;
      case "Var":
        return this.variables.get(node.name) ?? this.undefinedVariable(node);
      case "Call":
        return this.call(node);
      case "StringInterpolation":
        return string(node.parts.map((part) => this.interpolated(part)).join(""));
      case "RegexLiteral":
        return { ...node, value: this.evaluate(node.value) as ast.StringLiteral };
      case "ArrayLiteral":
      case "TupleLiteral":
        return make(node.kind, { elements: this.evaluateAll(node.elements) });
      case "HashLiteral":
        return make(node.kind, {
          entries: node.entries.map(({ key, value }) => ({ key: this.evaluate(key), value: this.evaluate(value) })),
        });
      case "NamedTupleLiteral":
        return { ...node, entries: node.entries.map(({ key, value }) => ({ key, value: this.evaluate(value) })) };
      case "RangeLiteral":
        return { ...node, from: this.evaluate(node.from), to: this.evaluate(node.to) };
      case "Expressions":
        return node.items.reduce<ast.Node>((_, item) => this.evaluate(item), NOP);
      case "If":
      case "Unless":
        return this.evaluate(this.holds(node.condition) === (node.kind === "If") ? node.then : node.else);
      case "And":
      case "Or": {
        const left = this.evaluate(node.left);
        return isTruthy(left) === (node.kind === "And") ? this.evaluate(node.right) : left;
      }
      case "Not":
        return toValue(!this.holds(node.value));
      case "IsA": {
        const value = this.evaluate(node.value);
        return toValue(
          node.nilCheck ? value.kind === "NilLiteral" || value.kind === "Nop" : this.builtIns.isInstanceOf(value, node.target),
        );
      }
      case "Assign":
        return this.assign(node.target, this.evaluate(node.value));
      case "OpAssign":
        return this.assignWithOperator(node);
      case "MultiAssign":
        return this.unpack(node.targets, node.values.length > 1 ? tuple(this.evaluateAll(node.values)) : this.evaluate(node.values[0]));
      case "Path":
      case "Generic":
      case "Union":
      case "Metaclass":
      case "ProcNotation":
        return resolveNode(this, node);
      case "SizeOf":
      case "AlignOf":
        return evaluateSize(this, node);
      case "InstanceVar":
        return this.specialVariable(node);
      case "MagicConstant":
        return magicValue(node.name, this.site);
      case "Yield":
        return this.yieldToCaller(node);
      case "Splat":
      case "DoubleSplat":
        return this.send(this.evaluate(node.value), node.kind === "Splat" ? "splat" : "double_splat", [], node);
      default:
        return fail(node, `can't execute ${node.kind} in a macro`);
    }
  }

  holds(condition: ast.Node): boolean {
    return isTruthy(this.evaluate(condition));
  }

  /** Runs `body` with the names bound, then gives back whatever they meant before. */
  withVariables<T>(names: readonly ast.Var[], values: readonly ast.Node[], body: () => T): T {
    const before = names.map(({ name }) => this.variables.get(name));
    names.forEach(({ name }, index) => this.variables.set(name, values[index] ?? NIL));
    const result = body();
    names.forEach(({ name }, index) => (before[index] ? this.variables.set(name, before[index]) : this.variables.delete(name)));
    return result;
  }

  runBlock(block: ast.Block, values: readonly ast.Node[]): ast.Node {
    const { params, unpacks, splatIndex } = block;
    if (splatIndex !== undefined) fail(block, "can't splat a block parameter in a macro");
    return this.withVariables(params, values, () => {
      for (const [index, pattern] of Object.entries(unpacks ?? {})) this.assign(pattern, values[Number(index)] ?? NIL);
      return this.evaluate(block.body);
    });
  }

  private interpolated(part: ast.Node): string {
    return part.kind === "StringLiteral" ? part.value : codeOf(this.evaluate(part));
  }

  private evaluateAll(nodes: readonly ast.Node[]): ast.Node[] {
    return nodes.flatMap((node) => {
      if (node.kind !== "Splat") return this.evaluate(node);
      const value = this.evaluate(node.value);
      return "elements" in value ? value.elements : fail(node, `can't splat ${value.kind} in a macro`);
    });
  }

  private undefinedVariable(node: ast.Var | ast.Call): never {
    return fail(node, `undefined macro variable '${node.name}'`, didYouMean(node.name, this.variables.keys()));
  }

  private call(node: ast.Call): ast.Node {
    if (node.receiver) return this.invoke(this.evaluate(node.receiver), node, this.evaluateAll(node.args));
    const isBare = isBareName(node) && !node.hasParentheses;
    const variable = isBare ? this.variables.get(node.name) : undefined;
    if (variable) return variable;
    const found =
      this.builtIns.findFunction(node) ?? (isBare ? this.undefinedVariable(node) : fail(node, `undefined macro method '::${node.name}'`));
    return new Invocation(this, node, "", this.evaluateAll(node.args), this.namedArguments(node)).apply(found, undefined);
  }

  private namedArguments({ namedArgs }: ast.Call): Map<string, ast.Node> | undefined {
    return namedArgs && new Map(namedArgs.map(({ name, value }) => [name, this.evaluate(value)]));
  }

  private invoke(receiver: ast.Node, node: ast.Call, args: readonly ast.Node[]): ast.Node {
    const call = new Invocation(this, node, receiver.kind, args, this.namedArguments(node));
    const method = this.builtIns.findMethod(receiver, node.name);
    if (method) return call.apply(method, receiver);
    return call.fail(`undefined macro method '${call.title}'`, didYouMean(node.name, this.builtIns.methodNames(receiver)));
  }

  /** Calls a method that the code does not spell out, on behalf of the node `at`. */
  private send(receiver: ast.Node, name: string, args: ast.Node[], { source, start, end }: Span): ast.Node {
    return this.invoke(receiver, { kind: "Call", source, start, end, name, nameStart: start, args: [] }, args);
  }

  private assign(target: ast.Node, value: ast.Node): ast.Node {
    if (target.kind === "Var") this.variables.set(target.name, value);
    else if (target.kind === "Unpack") this.unpack(target.targets, value);
    else if (target.kind === "Call" && target.receiver) {
      this.send(this.evaluate(target.receiver), `${target.name}=`, [...this.evaluateAll(target.args), value], target);
    } else if (target.kind !== "Underscore") fail(target, `can only assign to variables, not ${target.kind}`);
    return value;
  }

  private assignWithOperator(node: ast.OpAssign): ast.Node {
    const { op, target: written } = node;
    const target =
      written.kind === "Call" ? { ...written, receiver: this.evaluate(written.receiver!), args: this.evaluateAll(written.args) } : written;
    const read = (): ast.Node => (target.kind === "Call" ? this.invoke(target.receiver!, target, target.args) : this.evaluate(target));
    const current = target.kind === "Var" && op === "||" && !this.variables.has(target.name) ? NIL : read();
    const isLogical = op === "||" || op === "&&";
    if (isLogical && isTruthy(current) === (op === "||")) return current;
    const value = isLogical ? this.evaluate(node.value) : this.send(current, op, [this.evaluate(node.value)], node);
    return target.kind === "Call"
      ? this.send(target.receiver!, `${target.name}=`, [...target.args, value], node)
      : this.assign(target, value);
  }

  private unpack(targets: readonly ast.Node[], whole: ast.Node): ast.Node {
    if (!("elements" in whole)) fail(targets[0], `can't unpack ${whole.kind} in a macro`);
    const remaining = [...whole.elements];
    targets.forEach((target, index) => {
      if (target.kind !== "Splat") this.assign(target, remaining.shift() ?? NIL);
      else this.assign(target.value, { ...whole, elements: remaining.splice(0, remaining.length - (targets.length - index - 1)) });
    });
    return whole;
  }

  private specialVariable(node: ast.InstanceVar): ast.Node {
    const { type, def, program } = this.context;
    switch (node.name) {
      case "@type":
        return typeNode(type.kind === "metaclass" ? type.instance : type);
      case "@top_level":
        return typeNode(program.top);
      case "@def":
        this.sawUserText ||= def !== undefined && !def.source.library;
        return def ?? NIL;
      case "@caller":
        return toValue(this.caller ? [this.caller] : null);
      default:
        return fail(node, `unknown macro instance var: '${node.name}'`);
    }
  }

  /** The body of the macro call's block, with the values put in for its parameters. */
  private yieldToCaller(node: ast.Yield): ast.Node {
    if (!this.caller) fail(node, "can't use `{{yield}}` outside a macro");
    const { block } = this.caller;
    if (!block) return NOP;
    const values = this.evaluateAll(node.args);
    const replacements = new Map(values.slice(0, block.params.length).map((value, index) => [block.params[index].name, value]));
    return replacements.size > 0 ? (substitute(block.body, replacements) as ast.Node) : block.body;
  }
}

/** Copies a tree, or any part of one, with variables replaced. Macro code sees no outer locals, so there they look like calls. */
function substitute(part: unknown, replacements: ReadonlyMap<string, ast.Node>, inMacroCode = false): unknown {
  if (Array.isArray(part)) return part.map((item) => substitute(item, replacements, inMacroCode));
  if (typeof part !== "object" || part === null || Object.getPrototypeOf(part) !== Object.prototype) return part;
  const node = part as ast.Node;
  if (node.kind === "Var" || (inMacroCode && node.kind === "Call" && isBareName(node))) return replacements.get(node.name) ?? node;
  const isCode = inMacroCode || node.kind === "MacroExpression" || node.kind === "MacroIf" || node.kind === "MacroFor";
  return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, substitute(value, replacements, isCode)]));
}
