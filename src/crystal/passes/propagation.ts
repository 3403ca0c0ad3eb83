/**
 * Puts what is known of a register in the place of its reads, and works out what that makes constant.
 *
 * A register that never changes may be known to be a literal, another such register, or an immutable struct of known
 * fields. A struct whose fields are all that is read of it is then never built.
 */
import { folded } from "./folding.js";
import { isImmutable } from "./pass.js";
import type { Pass } from "./pass.js";
import { changeLast, declare, field, mapArgs, nil, read, sequence, withArgs } from "./terms/build.js";
import type { Shapes } from "./terms/lower.js";
import { isStable, newRegister } from "./terms/term.js";
import type { Register, Term, TermOf } from "./terms/term.js";

class Propagation {
  private readonly values = new Map<Register, Term>();
  private readonly fields = new Map<Register, readonly Term[]>();

  constructor(private readonly shapes: Shapes) {}

  readonly visit = (term: Term): Term => {
    if (term.op === "read") return this.values.get(term.detail) ?? term;
    return term.args.length === 0 ? term : changeLast(mapArgs(term, this.visit), term.op, this.simplify);
  };

  private readonly simplify = (term: Term): Term => {
    if (term.op === "let") return this.bind(term);
    return term.op === "field" ? this.load(term) : folded(term);
  };

  private bind(term: TermOf<"let">): Term {
    const register = term.detail;
    const value = term.args[0].op === "move" ? term.args[0].args[0] : term.args[0];
    if (register.assigned || value.type !== register.type) return term;
    if (isStable(value)) {
      if (value.op === "read") {
        value.detail.captured ||= register.captured;
        value.detail.filled ||= register.filled;
      }
      this.values.set(register, value);
      return nil(term.type.program);
    }
    if (value.op !== "construct" || register.filled || register.captured || !isImmutable(value.type, this.shapes)) return term;
    const steps: Term[] = [];
    const fields = this.held(value, steps);
    this.fields.set(register, fields);
    return steps.length === 0 ? term : sequence([...steps, declare(register, withArgs(value, fields))]);
  }

  private held({ args }: Term, steps: Term[]): Term[] {
    return args.map((arg) => {
      if (isStable(arg)) return arg;
      const register = newRegister("t", arg.type);
      steps.push(changeLast(declare(register, arg), "let", this.simplify));
      return this.visit(read(register));
    });
  }

  private load(term: TermOf<"field">): Term {
    const object = term.args[0];
    if (object.op === "move" || (object.op === "copy" && !this.mayChange(term))) return field(object.args[0], term.detail, term.type);
    const known = object.op === "read" ? this.fields.get(object.detail) : undefined;
    if (!known && object.op !== "construct") return term;
    const steps: Term[] = [];
    const index = this.shapes.fieldsOf(object.type).findIndex(({ property }) => property === term.detail);
    const value = (known ?? this.held(object, steps))[index];
    return sequence([...steps, value]);
  }

  /** Whether what is loaded is part of its struct, as a mutable struct and the storage of a StaticArray are. */
  private mayChange({ type }: Term): boolean {
    return this.shapes.needsCopy(type) || (type.kind === "instance" && type.declaration === type.program.storage);
  }
}

export const propagation: Pass = ({ body }, { facts }) => new Propagation(facts).visit(body);
