/** Turns the typed code of one method instance into terms. This is no optimisation, and always runs. */
import { fieldName, itemName } from "../../../image/escape.js";
import { fail } from "../../../source/diagnostic.js";
import type { Field } from "../../representation/layouts.js";
import { isFloat } from "../../representation/number-kinds.js";
import { isBoxedIn, shapeOf } from "../../representation/shapes.js";
import { isOpen } from "../../representation/type-answers.js";
import type { Span } from "../../../source/source.js";
import type { Expr, FunctionBody, Instance, Label, Place } from "../../types/ir.js";
import { virtualOf } from "../../types/model/hierarchy.js";
import type { Program } from "../../types/model/program.js";
import { asInstanceOf, membersOf } from "../../types/model/types.js";
import type { GenericInstance, Type } from "../../types/model/types.js";
import { bool, branch, build, convert, copy, declare, discard, exit, field, givesNothing } from "./build.js";
import { loop, newLabel, nil, read, scope, sequence, setField } from "./build.js";
import { Registers } from "./registers.js";
import { make, neverEnds, newRegister } from "./term.js";
import type { Expansion, Origin, Register, Handler, Routine, Term } from "./term.js";

/** What lowering asks about types. */
export interface Shapes {
  /** Whether a value of this static type can be a mutable struct. */
  needsCopy(type: Type): boolean;
  fieldsOf(type: Type): readonly Field[];
}

type ExprOf<Name extends Expr["op"]> = Expr & { op: Name };

/** Where a value goes: to a place of some type, or nowhere. A place that `owns` its value holds a copy of a mutable struct. */
interface Want {
  type: Type | undefined;
  owns: boolean;
}

const NOWHERE: Want = { type: undefined, owns: false };

const OPERATOR_ALIASES = new Map([
  ["unsafe_shl", "<<"],
  ["unsafe_shr", ">>"],
  ["unsafe_div", "tdiv"],
  ["unsafe_mod", "remainder"],
  ["fdiv", "/"],
]);

const elementOf = (storage: Type): Type => (storage as GenericInstance).args[0];

class Lowering {
  private readonly registers = new Registers();
  private readonly exits = new Map<Label, { label: Label; want: Want }>();
  private inlined: Expansion | undefined;

  constructor(
    private readonly program: Program,
    private readonly shapes: Shapes,
  ) {}

  function(code: FunctionBody): { params: Register[]; body: Term } {
    const { registers } = this;
    let params: Register[] = [];
    const want = givesNothing(code.type) ? NOWHERE : { type: code.type, owns: true };
    const body = registers.inScope(code.params, code.locals, () => {
      params = code.params.map((param) => registers.use(param));
      return this.labelled(code.label, code.body, want, code.type);
    });
    return { params, body: convert(body, code.type) };
  }

  private value(expr: Expr, type = expr.type): Term {
    return this.into(expr, { type, owns: false });
  }

  private owned(expr: Expr, type: Type): Term {
    return this.into(expr, { type, owns: true });
  }

  private into(expr: Expr, want: Want): Term {
    const isControl = expr.op === "if" || expr.op === "scope" || expr.op === "try" || expr.op === "sequence";
    if (!isControl) return this.deliver(this.plain(expr, want.type !== undefined), want);
    if (!want.type || !(givesNothing(expr.type) || givesNothing(want.type))) return this.control(expr, want);
    const effects = this.control(expr, NOWHERE);
    return neverEnds(effects) ? effects : sequence([effects, convert(nil(this.program), want.type)]);
  }

  private deliver(term: Term, { type, owns }: Want): Term {
    if (!type) return discard(term);
    return convert(owns && this.shapes.needsCopy(term.type) ? copy(term) : term, type);
  }

  private control(expr: ExprOf<"if" | "scope" | "try" | "sequence">, want: Want): Term {
    const { program, registers } = this;
    const type = expr.type.kind === "noReturn" ? expr.type : (want.type ?? program.nil);
    switch (expr.op) {
      case "sequence":
        if (expr.items.length === 0) return nil(program);
        return sequence(expr.items.map((item, index) => this.into(item, index === expr.items.length - 1 ? want : NOWHERE)));
      case "if":
        return branch(type, this.condition(expr.condition), this.region(expr.then, want), this.region(expr.else, want));
      case "scope": {
        const outer = this.inlined;
        if (expr.inlined) this.inlined = { name: expr.inlined.name, call: expr.inlined.call, outer };
        const term = registers.inScope([], expr.locals, () => this.labelled(expr.label, expr.body, want, type));
        this.inlined = outer;
        return term;
      }
      case "try": {
        if (!expr.ensure) return this.rescues(expr, want, type);
        const body = registers.inRegion(() => this.rescues(expr, want, type));
        return make("ensure", type, undefined, [body, this.region(expr.ensure, NOWHERE)]);
      }
    }
  }

  private region(expr: Expr, want: Want): Term {
    return this.registers.inRegion(() => this.into(expr, want));
  }

  private labelled(original: Label, body: Expr, want: Want, type: Type): Term {
    if (!original.used) return this.into(body, want);
    const outer = this.exits.get(original);
    const label = newLabel();
    this.exits.set(original, { label, want });
    const term = scope(type, label, this.region(body, want));
    if (outer) this.exits.set(original, outer);
    return term;
  }

  /** The body runs in a `guard`, which it leaves by an exit. So the clauses, and `else`, stand outside the guard. */
  private rescues(expr: ExprOf<"try">, want: Want, type: Type): Term {
    const { program, registers } = this;
    if (expr.rescues.length === 0)
      return expr.else ? sequence([this.into(expr.body, NOWHERE), this.into(expr.else, want)]) : this.into(expr.body, want);
    const [done, passed] = [newLabel(), newLabel()];
    const body = registers.inRegion(() => exit(passed, this.into(expr.body, expr.else ? NOWHERE : want)));
    const error = newRegister("error", virtualOf(program.exception));
    const clauses: Handler[] = [];
    const handlers = expr.rescues.map(({ accepts, variable, body: handler }) =>
      registers.inRegion(() => {
        const steps = variable ? [registers.write(variable, convert(read(error), variable.type))] : [];
        clauses.push({ accepts, register: variable && registers.use(variable) });
        return sequence([...steps, this.into(handler, want)]);
      }),
    );
    const handled = handlers.reduceRight(
      (otherwise, handler, index) => {
        const { accepts } = clauses[index];
        if (accepts === program.exception || accepts === error.type) return handler;
        return branch(type, make("isA", program.bool, { target: accepts, exact: false }, [read(error)]), handler, otherwise);
      },
      make("raise", program.noReturn, undefined, [read(error)]),
    );
    const caught = declare(error, make("guard", error.type, clauses, [body]));
    if (!expr.else) return scope(type, passed, sequence([caught, handled]));
    return scope(type, done, sequence([scope(program.nil, passed, sequence([caught, exit(done, handled)])), this.region(expr.else, want)]));
  }

  private condition(expr: Expr): Term {
    if (expr.op !== "and" && expr.op !== "or") return this.truth(this.value(expr));
    return build(expr.op, this.program.bool, undefined, [
      this.condition(expr.left),
      this.registers.inRegion(() => this.condition(expr.right)),
    ]);
  }

  private truth(value: Term): Term {
    const { program } = this;
    if (value.type === program.bool || neverEnds(value)) return value;
    return givesNothing(value.type) ? sequence([value, bool(program, false)]) : build("truthy", program.bool, undefined, [value]);
  }

  private logical(expr: ExprOf<"and" | "or">, isUsed: boolean): Term {
    const { type } = expr;
    if (!isUsed) {
      const [test, right, nothing] = [this.condition(expr.left), this.region(expr.right, NOWHERE), nil(this.program)];
      return expr.op === "and" ? branch(nothing.type, test, right, nothing) : branch(nothing.type, test, nothing, right);
    }
    if (expr.left.type === this.program.bool && expr.right.type === this.program.bool) return this.condition(expr);
    const steps: Term[] = [];
    const held = newRegister("left", expr.left.type);
    steps.push(declare(held, this.value(expr.left)));
    const [test, left, right] = [this.truth(read(held)), convert(read(held), type), this.region(expr.right, { type, owns: false })];
    return sequence([...steps, expr.op === "and" ? branch(type, test, right, left) : branch(type, test, left, right)]);
  }

  private origin(span: Span): Origin {
    return { span, inlined: this.inlined };
  }

  /** A term of the expression's own type. If its value is not used, only its effects count. */
  private plain(expr: Exclude<Expr, { op: "if" | "scope" | "try" | "sequence" }>, isUsed: boolean): Term {
    const { program, registers } = this;
    const { type } = expr;
    switch (expr.op) {
      case "read":
        return isUsed ? convert(read(registers.use(expr.variable)), type) : nil(program);
      case "call":
        return convert(this.call(expr), type);
      case "intrinsic":
        return this.intrinsic(expr);
      case "write": {
        const { variable } = expr;
        const write = registers.write(variable, this.into(expr.value, { type: variable.type, owns: !expr.alias }));
        return isUsed ? sequence([write, convert(read(registers.use(variable)), type)]) : write;
      }
      case "field":
        return field(this.value(expr.object), fieldName(expr.name), type);
      case "nil":
      case "zero":
        return make(expr.op, type, undefined);
      case "bool":
        return make("bool", type, expr.value);
      case "number":
        if (!isFloat(type)) return make("number", type, BigInt(expr.value));
        return make("number", type, type === program.numbers.f32 ? Math.fround(Number(expr.value)) : Number(expr.value));
      case "string":
      case "symbol":
        return make(expr.op, type, expr.value);
      case "class":
        return make("class", type, expr.value);
      case "allocate":
        return this.allocation(type);
      case "concat":
        return build("concat", type, undefined, this.values(expr.parts));
      case "tuple": {
        const items = expr.items.map((item, index) => this.owned(item, (type as GenericInstance).args[index]));
        return build("construct", type, undefined, items);
      }
      case "storage": {
        const items = expr.items.map((item) => this.owned(item, elementOf(type)));
        return build("storage", type, undefined, items);
      }
      case "element":
        return convert(
          field(this.value(expr.tuple), itemName(expr.index), (expr.tuple.type as GenericInstance).args?.[expr.index] ?? type),
          type,
        );
      case "cell":
        return this.cell(expr.place, type);
      case "global":
        return convert(make("global", expr.global.type, expr.global), type);
      case "setField":
      case "setGlobal":
        return this.store(expr, isUsed);
      case "and":
      case "or":
        return this.logical(expr, isUsed);
      case "not":
        return build("not", type, undefined, [this.condition(expr.value)]);
      case "while": {
        const term = registers.inRegion(() => loop(this.condition(expr.condition), this.into(expr.body, NOWHERE)), "loop");
        return type.kind === "noReturn" ? sequence([term, make("zero", type, undefined)]) : term;
      }
      case "exit": {
        const { label, want } = this.exits.get(expr.label)!;
        return exit(label, this.into(expr.value, want));
      }
      case "proc":
        return this.proc(expr);
      case "isA":
        return build("isA", type, { target: expr.target, exact: expr.exact === true }, [this.value(unnarrowed(expr.value))]);
      case "cast":
        if (!isUsed) return this.into(expr.value, NOWHERE);
        if (shapeOf(type) !== "number" || shapeOf(expr.value.type) !== "number") return this.value(expr.value, type);
        return build("toNumber", type, false, [this.value(expr.value)]);
      case "unmatched":
        return build("unmatched", type, expr.method, [this.value(expr.value)], this.origin(expr.span));
    }
  }

  private values(exprs: readonly Expr[]): Term[] {
    return exprs.map((expr) => this.value(expr));
  }

  private allocation(type: Type): Term {
    if (shapeOf(type) !== "object" || asInstanceOf(type, this.program.staticArray)) return make("zero", type, undefined);
    const zeros = this.shapes.fieldsOf(type).map((each) => make("zero", each.type, undefined));
    return make("construct", type, undefined, zeros);
  }

  private cell(place: Place, type: Type): Term {
    if (place.op === "field") return build("fieldCell", type, fieldName(place.name), [this.value(place.object)]);
    if (place.op === "global") return make("globalCell", type, place.global);
    return make("cell", type, this.registers.use(place.variable), [read(this.registers.cellOf(place.variable))]);
  }

  private store(expr: ExprOf<"setField" | "setGlobal">, isUsed: boolean): Term {
    const steps: Term[] = [];
    const keep = (term: Term): Term => {
      if (!isUsed) return term;
      const register = newRegister("t", term.type);
      steps.push(declare(register, term));
      return read(register);
    };
    let value: Term;
    if (expr.op === "setGlobal") {
      if (isUsed && expr.global.initializer) steps.push(make("global", expr.global.type, expr.global));
      value = keep(this.owned(expr.value, expr.global.type));
      steps.push(make("setGlobal", this.program.nil, expr.global, [value]));
    } else {
      const given = this.value(expr.object);
      if (expr.initializing) this.registers.noteFilled(given);
      const object = keep(given);
      if (expr.initializing) this.registers.noteFilled(object);
      value = keep(this.owned(expr.value, expr.fieldType));
      steps.push(setField(object, fieldName(expr.name), value));
    }
    return sequence(isUsed ? [...steps, convert(value, expr.type)] : steps);
  }

  private call({ target, args, span }: ExprOf<"call">): Term {
    const operands = args.map((arg, index) => this.into(arg, { type: target.params[index].type, owns: index > 0 || !target.hasSelf }));
    if (target.initializes && target.hasSelf) this.registers.noteFilled(operands[0]);
    return build("call", target.type, target, operands, this.origin(span));
  }

  private proc({ type, function: literal }: ExprOf<"proc">): Term {
    const { inlined } = this;
    let params: Register[] = [];
    this.inlined = undefined;
    const body = this.registers.inRegion(() => {
      const lowered = this.function(literal);
      params = lowered.params;
      return lowered.body;
    }, "proc");
    this.inlined = inlined;
    return make("proc", type, { params, literal }, [body]);
  }

  private intrinsic({ intrinsic, args, type, span }: ExprOf<"intrinsic">): Term {
    const origin = this.origin(span);
    if (intrinsic.kind !== "primitive") return build("intrinsic", type, intrinsic, this.values(args), origin);
    const [first] = args;
    switch (intrinsic.name) {
      case "number": {
        const { method } = intrinsic;
        if (shapeOf(first.type) !== "number" && first.type.kind !== "union") fail(span, `undefined method '${method}' for ${first.type}`);
        // One primitive serves all the conversions, whose names say how they treat a value that does not fit.
        if (method.startsWith("to_")) return build("toNumber", type, !method.endsWith("!"), this.values(args), origin);
        return build("arithmetic", type, OPERATOR_ALIASES.get(method) ?? method, this.values(args), origin);
      }
      case "raise":
        return build("raise", type, undefined, this.values(args));
      case "proc_call": {
        const inputs = (first.type as GenericInstance).args;
        const operands = args.map((arg, index) => (index === 0 ? this.value(arg) : this.owned(arg, inputs[index - 1])));
        return build("callProc", type, undefined, operands, origin);
      }
      case "storage_set":
      case "storage_push": {
        const operands = args.map((arg, index) => (index === args.length - 1 ? this.owned(arg, elementOf(first.type)) : this.value(arg)));
        return build("intrinsic", type, intrinsic, operands, origin);
      }
      case "class":
        if (first.type.kind === "union" || isOpen(first.type)) break;
        return sequence([this.into(first, NOWHERE), make("class", type, type.kind === "metaclass" ? type.instance : first.type)]);
      default:
    }
    return build("intrinsic", type, intrinsic, this.values(args), origin);
  }
}

/** Narrowing a union of numbers unboxes them, which a type test has no use for. */
function unnarrowed(expr: Expr): Expr {
  if (expr.op !== "read" || expr.type.kind !== "union") return expr;
  const members = membersOf(expr.variable.type);
  const unboxes =
    expr.type.members.every((member) => members.includes(member)) && members.some((member) => isBoxedIn(member, expr.variable.type));
  return unboxes ? { ...expr, type: expr.variable.type } : expr;
}

export function lower(instance: Instance, shapes: Shapes): Routine {
  return { instance, ...new Lowering(instance.type.program, shapes).function(instance) };
}
