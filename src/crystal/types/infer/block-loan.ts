/**
 * Lends a block that is yielded to, as a proc, for the length of one call of a peer's override.
 *
 * The block is typed as for any `yield`. A `break` or `return` cannot leave a proc, so there it notes which way it goes,
 * unwinds the override, and goes on from the call.
 */
import type * as ast from "../../syntax/ast.js";
import { operandsOf } from "../ir.js";
import type { Expr, Label, Variable } from "../ir.js";
import { procOf } from "../model/generics.js";
import type { Type } from "../model/types.js";
import { merge, nilable } from "../model/unions.js";
import { isPattern } from "./blocks.js";
import { Temporaries, bool, cast, neverReturns, newLabel, newVariable, nil, read, sequence, write } from "./build.js";
import { plainCall } from "./call-site.js";
import { callLibrary } from "./calls.js";
import { callMethod } from "./dispatch.js";
import type { Frame } from "./frame.js";

/** A place outside the block that it may jump to. */
interface WayOut {
  label: Label;
  type: Type;
  isTaken: Variable;
  value: Variable;
}

const shared = (name: string, type: Type): Variable => ({ ...newVariable(name, type), captured: true });

/** Marks the outer variables that the code uses as captured, and gives the type of what it sends to each outer label. */
function reachOutside(code: Expr, params: Variable[]): Map<Label, Type> {
  const own = new Set<Variable | Label>(params);
  const exits = new Map<Label, Type>();
  const use = (variable: Variable | undefined): void => void (variable && !own.has(variable) && (variable.captured = true));
  const visit = (expr: Expr): void => {
    if (expr.op === "scope") for (const each of [expr.label, ...expr.locals]) own.add(each);
    else if (expr.op === "read" || expr.op === "write") use(expr.variable);
    else if (expr.op === "try") for (const { variable } of expr.rescues) use(variable);
    else if (expr.op === "exit" && !own.has(expr.label))
      exits.set(expr.label, merge(code.type.program, [exits.get(expr.label) ?? expr.value.type, expr.value.type]));
    operandsOf(expr).forEach(visit);
  };
  visit(code);
  return exits;
}

export class BlockLoan {
  readonly proc: Expr;
  /** The `Anyolite::Loan` that the proc and the call share. */
  readonly state: Expr;
  private readonly loan: Variable;
  private readonly start: Expr;
  private readonly waysOut: WayOut[];

  /** Undefined unless the method says what its block takes. */
  static of(frame: Frame, def: ast.Def): BlockLoan | undefined {
    const { block } = frame.activation;
    if (!block || !("given" in block) || !block.declaredInputs || block.declaredInputs.some(isPattern)) return undefined;
    const { given, declaredInputs } = block;
    const params = declaredInputs.map((type) => newVariable("given", type));
    const temporaries = new Temporaries();
    const args = params.map((param) => read(param));
    return new BlockLoan(frame, def, params, temporaries.around(given.run(given.unpack(args, temporaries), undefined, def)));
  }

  private constructor(frame: Frame, def: ast.Def, params: Variable[], run: Expr) {
    const { program } = frame;
    const made = callLibrary(frame, def, "Anyolite::Loan", "new", []);
    this.start = write((this.loan = shared("loan", made.type)), made);
    this.state = read(this.loan);
    const tell = (name: string): Expr => callMethod(frame, this.state, plainCall(def, name));
    this.waysOut = Array.from(reachOutside(run, params), ([label, type]) => ({
      label,
      type,
      isTaken: shared("leaves", nilable(program.bool)),
      value: shared("leaving", nilable(type)),
    }));

    const { restriction } = def.blockParam!;
    const type = restriction?.kind === "ProcNotation" && !restriction.output ? program.nil : run.type;
    const returns = { used: true };
    const ordinary = neverReturns(run) ? run : { op: "exit" as const, type: program.noReturn, label: returns, value: run };
    // A scope with the outer label catches the exits to it.
    const body = this.waysOut.reduce((inner: Expr, { label, type: sent, isTaken, value }) => {
      const caught: Expr = { op: "scope", type: sent, locals: [], label, body: inner };
      return sequence([write(value, caught), write(isTaken, bool(program, true)), tell("leave")]);
    }, ordinary);
    const inputs = params.map((param) => param.type);
    const literal = { params, locals: [], label: returns, body: sequence([tell("check"), body]), type };
    this.proc = { op: "proc", type: procOf(inputs, type), function: literal, span: def };
  }

  /** The call, followed by the jump that the block has asked for, if any. */
  around(call: Expr): Expr {
    const { program } = call.type;
    const temporaries = new Temporaries();
    const result = temporaries.hold(call);
    for (const { label, type, isTaken, value } of this.waysOut) {
      const then: Expr = { op: "exit", type: program.noReturn, label, value: cast(read(value), type) };
      temporaries.run({ op: "if", type: program.nil, condition: read(isTaken), then, else: nil(program) });
    }
    const locals = [this.loan, ...this.waysOut.flatMap(({ isTaken, value }) => [isTaken, value])];
    return { op: "scope", type: call.type, locals, label: newLabel(), body: sequence([this.start, temporaries.around(result)]) };
  }
}
