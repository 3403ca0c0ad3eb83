/**
 * Finds the `rescue` clauses that keep no hold of their exception, so that it can be neither raised again nor made a cause.
 * Capturing a backtrace is most of what raising costs, and `raise` skips it for an exception that such a clause will take.
 */
import type { FunctionBody, Instance } from "../types/ir.js";
import { membersOf } from "../types/model/types.js";
import type { Pass, ProgramFacts } from "./pass.js";
import { mapArgs } from "./terms/build.js";
import { lower } from "./terms/lower.js";
import { GUARDS, make } from "./terms/term.js";
import type { Register, Term } from "./terms/term.js";

/** How far an exception is followed into the methods that it is given to. */
const DEEPEST_CALL = 2;

/** For each register of a body, the terms that take its value. */
class Uses {
  private readonly users = new Map<Register, { user: Term | undefined; index: number }[]>();

  constructor(
    body: Term,
    private readonly facts: ProgramFacts,
    private readonly depth: number,
  ) {
    this.visit(body, undefined, 0);
  }

  letEscape(first: Register): boolean {
    const holders = new Set([first]);
    for (const holder of holders) {
      for (const { user, index } of this.users.get(holder) ?? []) {
        if (user?.op === "let" || user?.op === "set") holders.add(user.detail);
        else if (!user || !this.onlyLooks(user, index)) return true;
      }
    }
    return false;
  }

  private visit(term: Term, user: Term | undefined, index: number): void {
    if (term.op === "convert") return this.visit(term.args[0], user, index);
    if (term.op === "read" || term.op === "cell") {
      const use = { user: term.op === "read" ? user : term, index };
      if (!this.users.get(term.detail)?.push(use)) this.users.set(term.detail, [use]);
    }
    term.args.forEach((arg, at) => this.visit(arg, term, at));
  }

  private onlyLooks(user: Term, index: number): boolean {
    switch (user.op) {
      case "isA":
      case "truthy":
      case "unmatched":
        return true;
      case "field":
        // An exception keeps its backtrace as an Opaque.
        return !membersOf(user.type).includes(user.type.program.opaque);
      case "call":
        return this.depth < DEEPEST_CALL && !this.calleeKeeps(user.detail, index);
      default:
        return false;
    }
  }

  private calleeKeeps(callee: Instance, index: number): boolean {
    const { params, body } = lower(callee, this.facts);
    this.facts.relyOnBody(callee);
    return new Uses(body, this.facts, this.depth + 1).letEscape(params[index]);
  }
}

export const droppedTraces: Pass = ({ instance, body }, { facts }) => {
  if (!(body.traits & GUARDS)) return body;
  const uses = new Uses(body, facts, 0);
  const visit = (term: Term, within: FunctionBody): Term => {
    if (!(term.traits & GUARDS)) return term;
    const visited = mapArgs(term, (arg) => visit(arg, term.op === "proc" ? term.detail.literal : within));
    // Other fibers would run with what a waiting one had announced.
    if (term.op !== "guard" || facts.suspends(within)) return visited;
    const clauses = term.detail.map(({ accepts, register }) => ({ accepts, drops: !register || !uses.letEscape(register) }));
    return make("dropping", term.type, clauses, [visited]);
  };
  return visit(body, instance);
};
