/**
 * Keeps a union that may hold a float or an immutable struct, such as `Float64?` or an iterator's `Vec | Stop`, as a flag and a
 * register for that member. In the union a float would be allocated, and a struct could not be split.
 */
import { isFloat } from "../representation/number-kinds.js";
import { admits, passesTest } from "../representation/type-answers.js";
import { membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { isImmutable } from "./pass.js";
import type { Pass } from "./pass.js";
import { assign, blank, bool, branch, changeLast, convert, declare, forEachTerm, hold, mapArgs, mapTails } from "./terms/build.js";
import { nil, read, sequence, tailsOf, withArgs } from "./terms/build.js";
import type { Shapes } from "./terms/lower.js";
import { BINDS, ENSURES, WIDENS, make, newRegister } from "./terms/term.js";
import type { Register, Term, TermOf } from "./terms/term.js";

interface Parts {
  has: Register;
  /** The member, while `has` is true. */
  value: Register;
  /** The union's value at other times. Undefined if that can only be nil. */
  rest: Register | undefined;
}

class Optionals {
  readonly parts = new Map<Register, Parts>();
  private readonly declared = new Set<Register>();
  /** For each `rest`, the member that it never holds. */
  private readonly rests = new Map<Register, Type>();

  constructor(private readonly shapes: Shapes) {}

  survey({ op, detail: register, args }: TermOf<"let" | "set">): void {
    const { name, type, captured } = register;
    if (type.kind !== "union" || captured || this.parts.has(register) || this.shapes.needsCopy(type)) return;
    if (op === "let") this.declared.add(register);
    const member = this.declared.has(register) && this.memberOf(args[0]);
    if (!member || !type.members.includes(member)) return;
    const part = (suffix: string, of: Type): Register => ({ ...newRegister(`${name}_${suffix}`, of), assigned: true });
    const rest = type.members.every((each) => each === member || each === type.program.nil) ? undefined : part("rest", type);
    if (rest) this.rests.set(rest, member);
    this.parts.set(register, { has: part("has", type.program.bool), value: part("value", member), rest });
  }

  /** The member that is put in the union here, if it is worth keeping out. */
  private memberOf(value: Term): Type | undefined {
    for (const tail of tailsOf(value)) {
      const source = tail.op === "convert" ? tail.args[0] : tail;
      if (source.op === "read" && this.parts.has(source.detail)) return this.parts.get(source.detail)!.value.type;
      if (tail.op !== "convert") continue;
      if (isFloat(source.type) || (isImmutable(source.type, this.shapes) && this.shapes.fieldsOf(source.type).length > 0))
        return source.type;
    }
    return undefined;
  }

  readonly visit = (term: Term): Term => {
    const { op, type, args } = term;
    const subject = op === "read" ? term : op === "convert" || op === "isA" || op === "truthy" ? args[0] : undefined;
    const parts = subject?.op === "read" ? this.parts.get(subject.detail) : undefined;
    if (!parts) {
      const visited = mapArgs(term, this.visit);
      return (term.op === "let" || term.op === "set") && this.parts.has(term.detail) ? changeLast(visited, op, this.write) : visited;
    }
    const [value, rest] = [read(parts.value), parts.rest ? read(parts.rest) : nil(type.program)];
    if (op === "truthy" || op === "isA") {
      const ofValue =
        term.op === "isA" ? bool(type.program, passesTest(value.type, term.detail.target, term.detail.exact)) : withArgs(term, [value]);
      return branch(type, read(parts.has), ofValue, withArgs(term, [rest]));
    }
    if (type === value.type) return value;
    if (!admits(type, value.type) && value.type.kind === "declared") return convert(rest, type);
    return branch(type, read(parts.has), convert(value, type), convert(rest, type));
  };

  private readonly write = (term: Term): Term => {
    const { op, detail, args } = term as TermOf<"let" | "set">;
    const parts = this.parts.get(detail)!;
    const { program } = detail.type;
    const declared = op === "let" ? [parts.value, parts.rest].flatMap((part) => (part ? [declare(part, blank(part.type))] : [])) : [];
    if (op === "let") declared.push(declare(parts.has, bool(program, false)));
    // An `ensure` on the way out of the value may still read the old one.
    const value = args[0].traits & ENSURES ? hold(args[0], declared) : args[0];
    return sequence([...declared, mapTails(value, program.nil, (tail) => this.put(parts, tail))]);
  };

  private put({ has, value, rest }: Parts, tail: Term): Term {
    const { program } = tail.type;
    const present = (term: Term): Term => sequence([assign(value, term), assign(has, bool(program, true))]);
    const absent = (term: Term): Term => sequence([rest ? assign(rest, term) : term, assign(has, bool(program, false))]);
    const source = tail.op === "convert" ? tail.args[0] : tail;
    if (source.type === value.type) return present(source);
    const isPlain = membersOf(source.type).every((member) => member.kind === "declared" || member.kind === "virtual");
    const isAbsent = source.op === "blank" || (source.op === "read" && this.rests.get(source.detail) === value.type);
    if (isAbsent || (isPlain && !admits(source.type, value.type))) return absent(tail);
    const steps: Term[] = [];
    const held = hold(tail, steps);
    const test = make("isA", program.bool, { target: value.type, exact: true }, [held]);
    return sequence([...steps, branch(program.nil, test, present(convert(held, value.type)), absent(held))]);
  }
}

export const optionals: Pass = ({ body }, { facts }) => {
  if (!(body.traits & WIDENS)) return body;
  const pass = new Optionals(facts);
  forEachTerm(body, BINDS, (term) => (term.op === "let" || term.op === "set") && pass.survey(term));
  return pass.parts.size === 0 ? body : pass.visit(body);
};
