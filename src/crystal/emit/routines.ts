/** Prints one routine as a JavaScript function: plain values and registers here, and each other kind of term in a file of its own. */
import { numberLiteral, stringLiteral } from "../../image/escape.js";
import { givesNothing } from "../passes/terms/build.js";
import { neverEnds } from "../passes/terms/term.js";
import type { Origin, Register, Routine, Term, TermOf } from "../passes/terms/term.js";
import { shapeOf } from "../representation/shapes.js";
import type { Label } from "../types/ir.js";
import type { Type } from "../types/model/types.js";
import type { Chunk } from "./chunk.js";
import { condition, ifValue, logicalValue, printExit, printIf, printScope, printWhile } from "./control.js";
import { convert, unboxed, zeroCode } from "./conversions.js";
import { copyCode } from "./copies.js";
import { readGlobal, readyGlobal } from "./globals.js";
import { printDropping, printEnsure, printGuard } from "./handlers.js";
import { intrinsicValue, procCall } from "./intrinsics.js";
import { machineValue } from "./machine.js";
import { arithmeticValue, conversionValue } from "./numbers.js";
import { DISCARD } from "./printer.js";
import type { Destination, ExitTarget, Printer, Surroundings } from "./printer.js";
import { Atom, NULL, Statements } from "./statements.js";
import type { Code } from "./statements.js";
import { storageLiteral } from "./storage.js";
import { firstPassed, truthTest, typeTest } from "./type-tests.js";

/** V8 parses by recursion, so a very long chain is cut into statements. */
const LONGEST_EXPRESSION = 2000;

const RETURN: Destination = { kind: "return" };

const blankCode = (type: Type): string => (shapeOf(type) === "number" ? "0" : "null");

class RoutinePrinter implements Printer {
  readonly chunk: Chunk;
  readonly statements = new Statements();
  readonly exits = new Map<Label, ExitTarget>();
  private readonly names = new Map<Register, Atom>();
  private usesScratch = false;

  constructor(
    readonly surroundings: Surroundings,
    private readonly method: string,
  ) {
    this.chunk = surroundings.chunk;
  }

  get scratch(): string {
    this.usesScratch = true;
    return "$";
  }

  /** The parameters and the body, for what comes after `function` or around `=>`. */
  functionParts(params: readonly Register[], body: Term, type: Type): { head: string; block: string } {
    const { usesScratch } = this;
    this.usesScratch = false;
    const head = `(${params.map((param) => this.name(param)).join(", ")})`;
    const text = this.statements.nested(() => this.into(body, givesNothing(type) ? DISCARD : RETURN));
    const block = `{\n${this.usesScratch ? "let $;\n" : ""}${text}${shapeOf(type) === "nil" ? "return null;\n" : ""}}`;
    this.usesScratch = usesScratch;
    return { head, block };
  }

  mark(origin: Origin | undefined): string {
    return origin ? this.chunk.mark({ span: origin.span, method: this.method, inlined: origin.inlined }) : "";
  }

  resultVariable(type: Type): Atom {
    const name = this.statements.freshName("result");
    this.statements.add(`let ${name} = ${blankCode(type)};`);
    return new Atom(name);
  }

  values(terms: readonly Term[]): Code[] {
    return terms.length === 1 ? [this.value(terms[0])] : this.statements.inOrder(terms, (term) => this.value(term));
  }

  atoms(terms: readonly Term[]): Atom[] {
    return this.statements.inOrder(terms, (term) => this.statements.hold(this.value(term))) as Atom[];
  }

  deliver(code: Code, type: Type, destination: Destination): void {
    if (destination.kind === "discard") this.statements.discard(code);
    else this.statements.add(destination.kind === "return" ? `return ${code};` : `${destination.name} = ${unboxed(code, type)};`);
  }

  into(term: Term, given: Destination): void {
    const { statements } = this;
    const { args } = term;
    const destination = givesNothing(term.type) ? DISCARD : given;
    switch (term.op) {
      case "sequence":
        for (let index = 0; index < args.length - 1; index++) this.into(args[index], DISCARD);
        return this.into(args[args.length - 1], given);
      case "let":
        this.declare(term);
        break;
      case "set":
        statements.add(`${this.names.get(term.detail)} = ${this.stored(args[0])};`);
        break;
      case "setField": {
        const [object, value] = this.values(args);
        statements.add(`${this.holder(term, object)}.${term.detail} = ${value};`);
        break;
      }
      case "setGlobal": {
        const slot = readyGlobal(this, term.detail);
        statements.add(`${slot}.value = ${this.value(args[0])};`);
        break;
      }
      case "if":
        printIf(this, term, destination);
        break;
      case "while":
        printWhile(this, term);
        break;
      case "scope":
        printScope(this, term, destination);
        break;
      case "exit":
        return printExit(this, term);
      case "raise":
        return statements.add(`throw ${this.value(args[0])};`);
      case "guard":
        return printGuard(this, term, destination);
      case "dropping":
        return printDropping(this, term, destination);
      case "ensure":
        printEnsure(this, term, destination);
        break;
      default:
        this.deliver(this.value(term), term.type, destination);
    }
    if (destination !== given && !neverEnds(term)) this.deliver(NULL, term.type, given);
  }

  value(term: Term): Code {
    const { chunk, statements } = this;
    const { args, type } = term;
    switch (term.op) {
      case "read": {
        const name = this.names.get(term.detail);
        if (!name) throw new Error(`BUG: '${term.detail.name}' is read before it is declared, in ${this.method}`);
        // Any call can change a register that a proc sets.
        return term.detail.assigned && term.detail.captured ? name.text : name;
      }
      case "field":
        return `${this.holder(term, this.value(args[0]))}.${term.detail}`;
      case "peekField":
        return `(${this.holder(term, this.value(args[0]))}?.${term.detail})`;
      case "peekGlobal":
        return `${this.surroundings.slotOf(term.detail)}.value`;
      case "number":
        return new Atom(numberLiteral(term.detail));
      case "arithmetic":
        return this.shallow(arithmeticValue(this, term));
      case "toNumber":
        return conversionValue(this, term);
      case "call": {
        const operands = this.values(args).join(", ");
        const call = `${this.mark(term.origin)}${this.surroundings.nameOf(term.detail)}(${operands})`;
        return this.shallow(this.surroundings.suspends(term.detail) ? `(yield* ${call})` : call);
      }
      case "intrinsic":
        return this.shallow(intrinsicValue(this, term));
      case "convert": {
        const value = this.value(args[0]);
        // Code for the other members of a union may read a property, and `1.name` does not parse.
        return convert(chunk, args[0].op === "number" ? new Atom(`(${value})`) : value, args[0].type, type);
      }
      case "nil":
        return NULL;
      case "bool":
        return new Atom(String(term.detail));
      case "string":
        return new Atom(chunk.text(term.detail));
      case "symbol":
        return new Atom(chunk.symbol(term.detail));
      case "class":
        return new Atom(chunk.classValue(term.detail));
      case "blank":
        return new Atom(blankCode(type));
      case "zero":
        return zeroCode(chunk, type);
      case "concat":
        return this.concatenation(args);
      case "construct":
        return `new ${chunk.classOf(type)}(${this.values(args).join(", ")})`;
      case "storage":
        return storageLiteral(this, term);
      case "global":
        return readGlobal(this, term.detail);
      case "cell": {
        const name = this.names.get(term.detail);
        return `(${this.value(args[0])} ??= new ${chunk.support("Cell")}(() => ${name}, (value) => { ${name} = value; }))`;
      }
      case "fieldCell":
        return `${chunk.support("fieldCell")}(${this.holder(term, this.value(args[0]))}, ${stringLiteral(term.detail)})`;
      case "globalCell":
        return `${chunk.support("fieldCell")}(${readyGlobal(this, term.detail)}, "value")`;
      case "copy":
        return copyCode(this.surroundings, this.value(args[0]), type);
      case "move":
        return this.value(args[0]);
      case "machine":
        return machineValue(this, term);
      case "truthy":
        return truthTest(chunk, statements.hold(this.value(args[0])), args[0].type);
      case "not":
        return `(!${condition(this, args[0])})`;
      case "and":
      case "or":
        return logicalValue(this, term);
      case "isA":
        return typeTest(chunk, statements.hold(this.value(args[0])), args[0].type, term.detail);
      case "firstPassed":
        return firstPassed(chunk, this.value(args[0]), args[0].type, term.detail);
      case "sequence":
        for (let index = 0; index < args.length - 1; index++) this.into(args[index], DISCARD);
        return this.value(args[args.length - 1]);
      case "proc":
        return this.proc(term);
      case "callProc":
        return procCall(this, term);
      case "unmatched": {
        const operands = [this.value(args[0]), chunk.type(args[0].type), stringLiteral(term.detail)];
        return `${this.mark(term.origin)}${chunk.support("unmatched")}(${operands.join(", ")})`;
      }
      default:
        return term.op === "if" && !givesNothing(type) ? ifValue(this, term) : this.viaResult(term);
    }
  }

  private name(register: Register): Atom {
    const name = new Atom(this.statements.freshName(register.name), register.assigned);
    this.names.set(register, name);
    return name;
  }

  private declare({ detail: register, args }: TermOf<"let">): void {
    const code = register.assigned ? this.stored(args[0]) : this.value(args[0]);
    this.statements.add(`${register.assigned ? "let" : "const"} ${this.name(register)} = ${code};`);
  }

  /** The code of the object whose field a term uses. */
  private holder({ detail, args }: TermOf<"field" | "peekField" | "setField" | "fieldCell">, object: Code): Code {
    return this.chunk.layouts.canPredate(args[0].type, detail) ? `${this.chunk.support("withLateFields")}(${object})` : object;
  }

  private stored(value: Term): Code {
    const code = this.value(value);
    const isEvident = value.op === "number" || value.op === "blank" || value.op === "arithmetic" || value.op === "machine";
    return isEvident ? code : unboxed(code, value.type);
  }

  private shallow(code: Code): Code {
    return typeof code === "string" && code.length > LONGEST_EXPRESSION ? this.statements.hold(code) : code;
  }

  private viaResult(term: Term): Code {
    if (givesNothing(term.type)) {
      this.into(term, DISCARD);
      return NULL;
    }
    const result = this.resultVariable(term.type);
    this.into(term, { kind: "assign", name: result.text });
    return result;
  }

  private concatenation(parts: readonly Term[]): Code {
    if (parts.length === 0) return '""';
    const join = this.chunk.support("concat");
    return this.values(parts).reduce((left, right) => this.shallow(`${join}(${left}, ${right})`));
  }

  private proc({ detail: { params, literal }, args }: TermOf<"proc">): Code {
    const { chunk } = this;
    const { head, block } = this.functionParts(params, args[0], literal.type);
    if (!this.surroundings.suspends(literal)) return `(${head} => ${block})`;
    return `${chunk.support("suspendingProc")}(${chunk.context}, function* ${head} ${block})`;
  }
}

export function printRoutine(surroundings: Surroundings, { instance, params, body }: Routine, name: string): string {
  const { head, block } = new RoutinePrinter(surroundings, instance.name).functionParts(params, body, instance.type);
  // A stack overflow happens on entry, which must not be taken for the last site of the function before.
  const start = surroundings.chunk.mark(undefined);
  return `${start}function${surroundings.suspends(instance) ? "*" : ""} ${name}${head} ${block}\n`;
}
