/** Writes one method instance as a JavaScript function: plain values and variables here, and each other kind of node in a file of its own. */
import type { InlinedCall } from "./chunk.js";
import { isBoxedIn, shapeOf } from "../representation/shapes.js";
import type { Span } from "../source.js";
import type { Expr, FunctionBody, Global, Instance, Label, Place, RescueClause, Variable } from "../types/ir.js";
import { membersOf } from "../types/model/types.js";
import type { GenericInstance, Type } from "../types/model/types.js";
import { partsOf, readParts, writeParts } from "./accumulators.js";
import type { Chunk } from "./chunk.js";
import { Constructions } from "./construction.js";
import { DISCARD, condition, ifValue, logicalValue, writeIf, writeLogical, writeScope } from "./control.js";
import { allocation, convert, unboxed, zeroCode } from "./conversions.js";
import { fieldName, itemName, numberLiteral, stringLiteral } from "../../image/escape.js";
import { readGlobal, readyGlobal } from "./globals.js";
import { halvesOf, isHalvedField, joined, split } from "./halves.js";
import type { Halves } from "./halves.js";
import { writeTry } from "./handlers.js";
import type { Catcher } from "./handlers.js";
import { Inliner, bindsUndisturbed } from "./inlining.js";
import { intrinsicValue } from "./intrinsics.js";
import { writeWhile } from "./loops.js";
import type { Mutability } from "./mutability.js";
import { convertNumber } from "./numbers.js";
import { Ownership } from "./ownership.js";
import { procValue } from "./procs.js";
import type { ProcLiterals } from "./procs.js";
import { letsEscape } from "./rescued-exceptions.js";
import { Statements, isSimple } from "./statements.js";
import { EMPTY_ARRAY } from "./storage.js";
import { addUsage, emptyUsage } from "./summary.js";
import type { Summary, Suspender, Usage } from "./summary.js";
import { typeTest } from "./type-tests.js";
import type { Weights } from "./weights.js";

export type Node<Op extends Expr["op"]> = Expr & { op: Op };

/** Where the value of a statement goes. */
export type Destination = { kind: "discard" } | { kind: "return"; type: Type } | { kind: "assign"; name: string; type: Type };

/** An exit delivers its value, then breaks to the label. With no label it returns. */
interface ExitTarget {
  destination: Destination;
  label: string | undefined;
}

interface FunctionParts {
  params: string;
  body: string;
}

/** What a function needs to know about the rest of the program. */
export interface Surroundings {
  chunk: Chunk;
  mutability: Mutability;
  weights: Weights;
  procLiterals: ProcLiterals;
  /** Records that an instance's body is being copied, and gives its summary. */
  inline(instance: Instance): Summary;
  suspends(suspender: Suspender): boolean;
  /** Whether it is called from outside, where nothing copies its arguments. */
  isEntry(instance: Instance): boolean;
  nameOf(instance: Instance): string;
  slotOf(global: Global): string;
}

const LONGEST_EXPRESSION = 2000;
const LONGEST_SEARCH = 3000;

const CONTROL_FLOW: ReadonlySet<Expr["op"]> = new Set(["if", "sequence", "scope", "try"]);

export class Writer {
  readonly chunk: Chunk;
  readonly statements: Statements;
  readonly chainedTests = new Map<Expr, string>();
  /** How many loops surround the code being written. */
  loops = 0;
  loopsWritten = 0;
  /** Whether the function being written is a generator. */
  suspends = false;
  catcher: Catcher | undefined;
  readonly inliner = new Inliner(this);
  readonly usage: Usage = emptyUsage();
  private readonly ownership: Ownership;
  readonly constructions = new Constructions(this);
  private readonly exits = new Map<Label, ExitTarget>();
  private readonly enteredScopes: Label[] = [];
  private inlined: InlinedCall | undefined;
  private usesScratch = false;
  private procs = 0;

  constructor(
    readonly surroundings: Surroundings,
    readonly instance: Instance,
    private readonly summary: Summary,
  ) {
    this.chunk = surroundings.chunk;
    addUsage(this.usage, summary);
    this.ownership = new Ownership(this.chunk, surroundings.mutability, this.usage);
    this.statements = new Statements(this.usage);
    const lent = surroundings.isEntry(instance) ? instance.params : instance.params.slice(0, instance.hasSelf ? 1 : 0);
    for (const param of lent) this.ownership.borrow(param);
  }

  declaration(name: string): string {
    const { params, body } = this.functionParts(this.instance);
    // A stack overflow happens on entry, which must not be taken for the last site of the function before.
    const start = this.chunk.mark(undefined);
    return `${start}function${this.surroundings.suspends(this.instance) ? "*" : ""} ${name}(${params}) {\n${this.constructions.withoutUnused(body)}}\n`;
  }

  /** How many loops and procs surround the code being written. */
  get repeats(): number {
    return this.loops + this.procs;
  }

  get context(): string {
    return this.chunk.context;
  }

  /** A variable for use within one expression, with no other code between its write and its reads. */
  get scratch(): string {
    this.usesScratch = true;
    return "$";
  }

  /** How many inlined copies of the instance surround the code being written. */
  depthIn({ label }: Instance): number {
    return this.enteredScopes.filter((entered) => entered === label).length;
  }

  mark(span: Span): string {
    return this.chunk.mark({ span, method: this.instance.name, inlined: this.inlined });
  }

  /** Whether nothing can see the clause's exception again. Finding out is a walk, which a very long function is spared. */
  drops(clause: RescueClause): boolean {
    return !clause.variable || (this.summary.size < LONGEST_SEARCH && !letsEscape(clause, this.instance.body));
  }

  resultVariable(type: Type): string {
    const name = this.statements.freshName("result");
    this.statements.add(`let ${name} = ${shapeOf(type) === "number" ? "0" : "null"};`);
    return name;
  }

  inScope<Result>(scope: Node<"scope">, write: () => Result): Result {
    const outer = this.inlined;
    if (scope.inlined) this.inlined = { ...scope.inlined, outer };
    this.enteredScopes.push(scope.label);
    const result = this.statements.withVariables([], scope.locals, write);
    this.enteredScopes.pop();
    this.inlined = outer;
    return result;
  }

  withExit(label: Label, target: ExitTarget, write: () => void): void {
    const outer = this.exits.get(label);
    this.exits.set(label, target);
    write();
    if (outer) this.exits.set(label, outer);
  }

  /** The value in the representation of `type`, uncopied. */
  converted(expr: Expr, type: Type): string {
    return convert(this.chunk, this.value(expr), expr.type, type);
  }

  /** The value as a place of that type must hold it: converted, and copied if it is a mutable struct that something else holds. */
  owned(expr: Expr, type: Type): string {
    const value = this.value(expr);
    const mustCopy = this.surroundings.mutability.needsCopy(expr.type) && !this.ownership.isMovable(expr);
    return convert(this.chunk, mustCopy ? this.ownership.copy(value, expr.type) : value, expr.type, type);
  }

  values(exprs: readonly Expr[]): string[] {
    return this.statements.inOrder(exprs.map((expr) => () => this.value(expr)));
  }

  into(expr: Expr, destination: Destination): void {
    if (destination.kind !== "discard" && shapeOf(expr.type) === "nil" && CONTROL_FLOW.has(expr.op)) {
      this.into(expr, DISCARD);
      return this.deliver({ op: "nil", type: expr.type }, destination);
    }
    switch (expr.op) {
      case "if":
        return writeIf(this, expr, destination);
      case "scope":
        return writeScope(this, expr, destination);
      case "try":
        return writeTry(this, expr, destination);
      case "sequence":
        return expr.items.forEach((item, index) => this.into(item, index === expr.items.length - 1 ? destination : DISCARD));
      default:
        return destination.kind === "discard" ? this.perform(expr) : this.deliver(expr, destination);
    }
  }

  value(expr: Expr): string {
    const { chunk, statements } = this;
    switch (expr.op) {
      case "nil":
        return "null";
      case "bool":
        return String(expr.value);
      case "number":
        return numberLiteral(expr.type === expr.type.program.numbers.f32 ? Math.fround(Number(expr.value)) : expr.value);
      case "string":
        return chunk.text(expr.value);
      case "symbol":
        return chunk.symbol(expr.value);
      case "class":
        return chunk.classValue(expr.value);
      case "zero":
        return zeroCode(chunk, expr.type);
      case "allocate":
        return shapeOf(expr.type) === "object" ? allocation(chunk, expr.type) : zeroCode(chunk, expr.type);
      case "concat":
        return this.concatenation(expr.parts);
      case "tuple":
        return `new ${chunk.classOf(expr.type)}(${this.ownedList(expr.items, (index) => (expr.type as GenericInstance).args[index])})`;
      case "storage":
        if (expr.items.length === 0) return EMPTY_ARRAY;
        return `[${this.ownedList(expr.items, () => (expr.type as GenericInstance).args[0])}]`;
      case "element": {
        const item = (expr.tuple.type as GenericInstance).args?.[expr.index] ?? expr.type;
        return convert(chunk, this.constructions.load(expr.tuple, itemName(expr.index)), item, expr.type);
      }
      case "cell":
        return this.cell(expr.place);
      case "read":
        return this.read(expr.variable, expr.type);
      case "field":
        return this.constructions.load(expr.object, fieldName(expr.name));
      case "global":
        return convert(chunk, readGlobal(this, expr.global), expr.global.type, expr.type);
      case "write":
        this.perform(expr);
        return this.read(expr.variable, expr.type);
      case "setField":
        if (isHalvedField(this, expr)) return joined(this, halvesOf(this, expr), expr.type);
        return convert(chunk, `(${this.assignment(expr)})`, expr.fieldType, expr.type);
      case "setGlobal":
        return convert(chunk, `(${this.assignment(expr)})`, expr.global.type, expr.type);
      case "sequence":
        for (const item of expr.items.slice(0, -1)) this.into(item, DISCARD);
        return expr.items.length > 0 ? this.converted(expr.items.at(-1)!, expr.type) : "null";
      case "if":
        return ifValue(this, expr);
      case "and":
      case "or":
        return logicalValue(this, expr);
      case "not":
        return `(!${condition(this, expr.value)})`;
      case "scope":
        return expr.label.used ? this.viaResult(expr) : this.inScope(expr, () => this.converted(expr.body, expr.type));
      case "try":
        return this.viaResult(expr);
      case "while":
      case "exit":
        this.perform(expr);
        return "null";
      case "call": {
        const expansion = this.inliner.expansion(expr);
        if (!expansion) return this.shallow(this.call(expr));
        const code = this.value(expansion);
        if (expr.target.name.endsWith(".new")) this.constructions.finish(code);
        return code;
      }
      case "intrinsic":
        return this.shallow(intrinsicValue(this, expr));
      case "proc":
        return procValue(this, expr);
      case "isA": {
        const subject = this.unnarrowed(expr.value);
        return typeTest(chunk, statements.hold(this.value(subject)), subject.type, expr.target, expr.exact);
      }
      case "cast":
        if (shapeOf(expr.type) !== "number" || shapeOf(expr.value.type) !== "number") return this.converted(expr.value, expr.type);
        return convertNumber(this, this.value(expr.value), expr.value.type, expr.type);
      case "unmatched": {
        const operands = [this.value(expr.value), chunk.type(expr.value.type), stringLiteral(expr.method)];
        return `${this.mark(expr.span)}${chunk.support("unmatched")}(${operands.join(", ")})`;
      }
    }
  }

  procParts(literal: FunctionBody): FunctionParts {
    const { inlined, catcher } = this;
    this.inlined = this.catcher = undefined;
    this.procs++;
    const parts = this.functionParts(literal);
    this.procs--;
    this.inlined = inlined;
    this.catcher = catcher;
    return parts;
  }

  /** Runs an expression for its effects. */
  private perform(expr: Expr): void {
    const { statements } = this;
    switch (expr.op) {
      case "nil":
      case "read":
      case "class":
      case "string":
        return;
      case "cast":
        return this.into(expr.value, DISCARD);
      case "while":
        return writeWhile(this, expr);
      case "and":
      case "or":
        return writeLogical(this, expr);
      case "setField":
        if (isHalvedField(this, expr)) halvesOf(this, expr);
        else if (!this.constructions.store(expr)) statements.add(`${this.assignment(expr)};`);
        return;
      case "setGlobal":
        return statements.add(`${this.assignment(expr)};`);
      case "call": {
        const expansion = this.inliner.expansion(expr, true);
        return expansion ? this.into(expansion, DISCARD) : statements.discard(this.call(expr));
      }
      case "write":
        return this.write(expr);
      case "exit": {
        const { destination, label } = this.exits.get(expr.label)!;
        this.into(expr.value, destination);
        if (label) statements.add(`break ${label};`);
        else if (destination.kind === "discard") statements.add("return null;");
        return;
      }
      default:
        return statements.discard(this.value(expr));
    }
  }

  /** V8 parses by recursion, so a very long chain is cut into statements. */
  private shallow(code: string): string {
    return code.length > LONGEST_EXPRESSION ? this.statements.hold(code) : code;
  }

  /** Narrowing a union of numbers unboxes them, which a type test has no use for. */
  private unnarrowed(expr: Expr): Expr {
    if (expr.op !== "read" || expr.type.kind !== "union") return expr;
    const members = membersOf(expr.variable.type);
    const unboxes =
      expr.type.members.every((member) => members.includes(member)) && members.some((member) => isBoxedIn(member, expr.variable.type));
    return unboxes ? { ...expr, type: expr.variable.type } : expr;
  }

  private read(variable: Variable, type: Type): string {
    const parts = partsOf(this, variable);
    if (parts) return readParts(this, variable, parts);
    const halves = this.statements.halvesOf(variable);
    this.constructions.read(variable);
    return convert(this.chunk, halves ? joined(this, halves, variable.type) : this.statements.read(variable), variable.type, type);
  }

  private write(expr: Node<"write">): void {
    const { statements } = this;
    const { variable, value, alias } = expr;
    const parts = partsOf(this, variable);
    if (parts) return writeParts(this, variable, parts, this.converted(value, variable.type));
    if (variable.type === value.type && isHalvedField(this, value)) statements.preferHalves(variable);
    if (statements.halvesOf(variable) && value.type.kind !== "noReturn") return this.writeHalves(variable, halvesOf(this, value));
    if (alias && value.op !== "call" && value.op !== "allocate") this.ownership.borrow(variable);
    if (this.constructions.bind(expr)) return;
    const code = alias ? this.converted(value, variable.type) : this.owned(value, variable.type);
    if (bindsUndisturbed(expr) && isSimple(code) && statements.canAlias(variable)) statements.rename(variable, code);
    else statements.write(variable, this.usage.reassigned.has(variable) ? unboxed(code, variable.type) : code);
  }

  private writeHalves(variable: Variable, value: Halves): void {
    const { high, low } = this.statements.halvesOf(variable)!;
    this.statements.add(`${high} = ${value.high}; ${low} = ${value.low};`);
  }

  private deliver(expr: Expr, destination: Exclude<Destination, { kind: "discard" }>): void {
    if (expr.type.kind === "noReturn") return this.perform(expr);
    if (destination.kind === "assign")
      return this.statements.add(`${destination.name} = ${unboxed(this.converted(expr, destination.type), destination.type)};`);
    const dies = expr.op === "read" && this.ownership.owns(expr.variable);
    this.statements.add(`return ${dies ? this.converted(expr, destination.type) : this.owned(expr, destination.type)};`);
  }

  private viaResult(expr: Expr): string {
    if (shapeOf(expr.type) === "nil" || expr.type.kind === "noReturn") {
      this.into(expr, DISCARD);
      return "null";
    }
    const name = this.resultVariable(expr.type);
    this.into(expr, { kind: "assign", name, type: expr.type });
    return name;
  }

  private ownedList(items: readonly Expr[], typeAt: (index: number) => Type): string {
    return this.statements.inOrder(items.map((item, index) => () => this.owned(item, typeAt(index)))).join(", ");
  }

  private assignment(expr: Node<"setField" | "setGlobal">): string {
    const [object, value] = this.statements.inOrder(
      expr.op === "setField"
        ? [() => this.value(expr.object), () => this.owned(expr.value, expr.fieldType)]
        : [() => readyGlobal(this, expr.global), () => this.owned(expr.value, expr.global.type)],
    );
    return `${object}.${expr.op === "setField" ? fieldName(expr.name) : "value"} = ${value}`;
  }

  private concatenation(parts: readonly Expr[]): string {
    const join = this.chunk.support("concat");
    return parts.length === 0 ? '""' : this.values(parts).reduce((left, right) => `${join}(${left}, ${right})`);
  }

  private cell(place: Place): string {
    const { chunk, statements } = this;
    if (place.op === "field") return `${chunk.support("fieldCell")}(${this.value(place.object)}, ${stringLiteral(fieldName(place.name))})`;
    if (place.op === "global") return `${chunk.support("fieldCell")}(${readyGlobal(this, place.global)}, "value")`;
    const name = statements.place(place.variable);
    return `(${statements.cellOf(place.variable)} ??= new ${chunk.support("Cell")}(() => ${name}, (value) => { ${name} = value; }))`;
  }

  private call({ target, args, span, type }: Node<"call">): string {
    const codes = this.statements.inOrder(
      args.map((arg, index) => () => {
        const paramType = target.params[index].type;
        return index === 0 && target.hasSelf ? this.converted(arg, paramType) : this.owned(arg, paramType);
      }),
    );
    const call = `${this.mark(span)}${this.surroundings.nameOf(target)}(${codes.join(", ")})`;
    return convert(this.chunk, this.surroundings.suspends(target) ? `(yield* ${call})` : call, target.type, type);
  }

  private functionParts(code: FunctionBody): FunctionParts {
    const { statements, usesScratch, suspends } = this;
    const givesNil = shapeOf(code.type) === "nil";
    const destination: Destination = givesNil ? DISCARD : { kind: "return", type: code.type };
    let params = "";
    this.usesScratch = false;
    this.suspends = this.surroundings.suspends(code);
    const text = statements.nested(() =>
      statements.withVariables(code.params, code.locals, (names) => {
        params = names.join(", ");
        code.params.forEach(
          (param, index) => this.usage.halved.has(param) && this.writeHalves(param, split(this, names[index], param.type)),
        );
        this.withExit(code.label, { destination, label: undefined }, () => this.into(code.body, destination));
      }),
    );
    const body = `${this.usesScratch ? "let $;\n" : ""}${text}${givesNil ? "return null;\n" : ""}`;
    this.usesScratch = usesScratch;
    this.suspends = suspends;
    return { params, body };
  }
}
