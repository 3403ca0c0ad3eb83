/** A callee's body in the place of a call. */
import type { Label } from "../../types/ir.js";
import { asType, declare, field, forEachTerm, newLabel, read, sequence } from "./build.js";
import { BINDS, isLiteral, make } from "./term.js";
import type { Expansion, Origin, Register, Routine, Term, TermOf } from "./term.js";

function assigns(term: Term, register: Register): boolean {
  let found = false;
  forEachTerm(term, BINDS, (inner) => (found ||= inner.op === "set" && inner.detail === register));
  return found;
}

/** Whether an argument keeps its value until the call is over, so that it can stand for its parameter. */
function staysPut(args: readonly Term[], index: number): boolean {
  const arg = args[index];
  if (arg.op !== "read") return isLiteral(arg);
  const register = arg.detail;
  return !register.assigned || (!register.captured && !args.some((later, at) => at > index && assigns(later, register)));
}

/** Copies a body that has no proc and no pointer to a register. */
class Copier {
  readonly reads = new Map<Register, Term>();
  private labels: Map<Label, Label> | undefined;

  constructor(private readonly expansion: Expansion) {}

  fresh(original: Register): Register {
    const register = { ...original };
    this.reads.set(original, read(register));
    return register;
  }

  copy(term: Term): Term {
    if (term.op === "read") return this.reads.get(term.detail)!;
    if (term.args.length === 0 && !term.origin) return term;
    if (term.op === "scope") (this.labels ??= new Map()).set(term.detail, newLabel());
    const args: Term[] = [];
    for (const arg of term.args) args.push(this.copy(arg));
    return make(term.op, term.type, this.detailOf(term), args, term.origin && this.originOf(term.origin));
  }

  private detailOf(term: Term): Term["detail"] {
    switch (term.op) {
      case "let":
        return this.fresh(term.detail);
      case "set":
        return this.reads.get(term.detail)!.detail;
      case "scope":
      case "exit":
        return this.labels!.get(term.detail);
      default:
        return term.detail;
    }
  }

  private originOf({ span, inlined }: Origin): Origin {
    return { span, inlined: this.inside(inlined) };
  }

  private inside(inner: Expansion | undefined): Expansion {
    return inner ? { name: inner.name, call: inner.call, outer: this.inside(inner.outer) } : this.expansion;
  }
}

export function expand({ args, origin, type }: TermOf<"call">, { instance, params, body }: Routine): Term {
  const isGetter = params.length === 1 && body.op === "field" && body.args[0].detail === params[0];
  if (isGetter) return field(args[0], body.detail, type);
  const copier = new Copier({ name: instance.name, call: origin!.span, outer: origin!.inlined });
  const steps: Term[] = [];
  params.forEach((param, index) => {
    if (!param.assigned && staysPut(args, index)) copier.reads.set(param, args[index]);
    else steps.push(declare(copier.fresh(param), args[index]));
  });
  steps.push(asType(copier.copy(body), type));
  return sequence(steps);
}
