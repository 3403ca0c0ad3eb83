/**
 * Keeps a struct, a tuple or an object that stays in its routine as one register for each field. Whole, it would be
 * allocated at every write, as by `sum += step` on each turn of a loop, with one more allocation for each float.
 *
 * An immutable struct is built again wherever it is needed whole, so it is split if that is rarer than its writes. Anything
 * else has an identity, and is split only if no other register or call ever sees it.
 */
import { shapeOf } from "../representation/shapes.js";
import { asInstanceOf, isNominal } from "../types/model/types.js";
import { isImmutable } from "./pass.js";
import type { Pass } from "./pass.js";
import {
  assign,
  blank,
  changeLast,
  copy,
  declare,
  field,
  hold,
  isFresh,
  mapArgs,
  mapTails,
  move,
  read,
  sequence,
  tailsOf,
} from "./terms/build.js";
import type { Shapes } from "./terms/lower.js";
import { BUILDS, make, neverEnds, newRegister } from "./terms/term.js";
import type { Register, Term, TermOf } from "./terms/term.js";

const MOST_FIELDS = 12;

/** A module may have fields too, but its value is of some includer, which has more. */
const hasKnownFields = (type: Register["type"]): boolean =>
  isNominal(type) && type.declaration.form !== "module" && shapeOf(type) === "object";
/** Guesses of how often a loop's body and a branch run, for each time that they are reached. */
const [TURNS, BRANCH] = [8, 0.5];

/** The numbers are guesses of how often each thing happens. */
interface Usage {
  /** It is given a struct that is allocated for the purpose. */
  builds: number;
  /** It is needed whole. */
  wholes: number;
  /** It is read other than for a field or a copy. */
  escapes: boolean;
  /** It is given something that others may hold too. */
  shares: boolean;
  /** Its one value is a `construct`, whose fields `propagation` reads with no help. */
  isKnown: boolean;
  /** Its fields change after it is declared. */
  changes: boolean;
}

const isBranching = ({ op }: Term): boolean => op === "if" || op === "scope";

class Survey {
  readonly usages = new Map<Register, Usage>();

  constructor(private readonly shapes: Shapes) {}

  visit(term: Term, often: number): void {
    const { op, args } = term;
    const subject = op === "read" ? term : op === "field" || op === "setField" || op === "copy" || op === "move" ? args[0] : undefined;
    const usage = subject?.op === "read" ? this.usages.get(subject.detail) : undefined;
    if (usage) {
      if (op === "read" || op === "move") usage.wholes += often;
      usage.escapes ||= op === "read";
      usage.changes ||= op === "setField";
    }
    for (let index = usage ? 1 : 0; index < args.length; index++) {
      this.visit(args[index], op === "while" ? often * TURNS : op === "if" && index > 0 ? often * BRANCH : often);
    }
    if (term.op === "let" || term.op === "set") this.noteWrite(term, often);
  }

  private noteWrite({ op, detail: register, args: [value] }: TermOf<"let" | "set">, often: number): void {
    if (op === "let" && !register.captured && hasKnownFields(register.type)) {
      const isKnown = value.op === "construct" && !register.assigned;
      this.usages.set(register, {
        builds: 0,
        wholes: 0,
        escapes: false,
        shares: false,
        isKnown,
        changes: register.assigned || isBranching(value),
      });
    }
    const usage = this.usages.get(register);
    if (!usage) return;
    const tails = tailsOf(value);
    for (const tail of tails) {
      const source = tail.op === "read" || tail.op === "move" ? this.usageOf(tail) : undefined;
      if (source) source.wholes -= often / tails.length;
      if (tail.op === "construct" || tail.op === "copy" || source?.builds) usage.builds += often / tails.length;
      const isNew = tail.op === "construct" || tail.op === "blank" || (isFresh(tail) && this.shapes.needsCopy(register.type));
      usage.shares ||= !isNew;
    }
  }

  private usageOf(term: Term): Usage | undefined {
    return term.op === "move" ? this.usageOf(term.args[0]) : term.op === "read" ? this.usages.get(term.detail) : undefined;
  }

  pays(register: Register, { builds, wholes, escapes, shares, isKnown }: Usage): boolean {
    const { type } = register;
    if (builds === 0 || asInstanceOf(type, type.program.staticArray)) return false;
    const { length } = this.shapes.fieldsOf(type);
    if (length === 0 || length > MOST_FIELDS) return false;
    if (register.filled || !isImmutable(type, this.shapes)) return !escapes && !shares && (wholes <= builds || !isKnown);
    return isKnown ? wholes > 0 && wholes < builds : wholes < builds || (wholes === builds && !shares);
  }
}

class Splitter {
  constructor(
    private readonly shapes: Shapes,
    private readonly parts: ReadonlyMap<Register, readonly Register[]>,
  ) {}

  readonly visit = (term: Term): Term => {
    const { op, args, type } = term;
    const subject = op === "read" ? term : args[0];
    const parts = subject?.op === "read" ? this.parts.get(subject.detail) : undefined;
    if (parts) {
      const partAt = (): Register => parts[this.shapes.fieldsOf(subject.type).findIndex(({ property }) => property === term.detail)];
      if (op === "field") return read(partAt());
      if (op === "setField") return assign(partAt(), this.visit(args[1]));
      if (op === "read" || op === "copy" || op === "move") {
        return make(
          "construct",
          type,
          undefined,
          parts.map((part) => this.handedOn(read(part), op)),
        );
      }
    }
    const visited = mapArgs(term, this.visit);
    return (term.op === "let" || term.op === "set") && this.parts.has(term.detail) ? changeLast(visited, op, this.write) : visited;
  };

  private handedOn(part: Term, op: Term["op"]): Term {
    return !this.shapes.needsCopy(part.type) ? part : op === "copy" ? copy(part) : move(part);
  }

  private readonly write = (term: Term): Term => {
    const { op, detail, args } = term as TermOf<"let" | "set">;
    const parts = this.parts.get(detail)!;
    const value = args[0];
    const steps: Term[] = [];
    if (!isBranching(value)) {
      if (op === "set") return this.assignAll(parts, value);
      this.fieldsOf(value, parts, steps).forEach((each, index) => steps.push(declare(parts[index], each)));
      return sequence(steps);
    }
    // An `ensure` on the way out of the value may still read the old fields.
    const targets = op === "let" ? parts : parts.map((part) => ({ ...part }));
    for (const target of targets) steps.push(declare(target, blank(target.type)));
    steps.push(mapTails(value, value.type.program.nil, (tail) => this.assignAll(targets, tail)));
    if (op === "set") parts.forEach((part, index) => steps.push(assign(part, this.handedOn(read(targets[index]), "move"))));
    return sequence(steps);
  };

  /** Each new field may depend on any old one, so all are worked out before the first is set. */
  private assignAll(parts: readonly Register[], value: Term): Term {
    const steps: Term[] = [];
    const fields = this.fieldsOf(value, parts, steps).map((each) => this.handedOn(hold(each, steps), "move"));
    return sequence([...steps, ...parts.map((part, index) => assign(part, fields[index]))]);
  }

  private fieldsOf(value: Term, parts: readonly Register[], steps: Term[]): readonly Term[] {
    const { op } = value;
    if (op === "construct") return value.args;
    if (op === "blank" || op === "zero" || neverEnds(value)) {
      steps.push(value);
      return parts.map(({ type }) => (op === "zero" ? make("zero", type, undefined) : blank(type)));
    }
    const source = op === "copy" || op === "move" ? value.args[0] : value;
    const object = source.op === "read" ? source : hold(source, steps);
    return this.shapes.fieldsOf(value.type).map(({ property, type }) => this.handedOn(field(object, property, type), op));
  }
}

export const splitting: Pass = ({ body }, { facts }) => {
  if (!(body.traits & BUILDS)) return body;
  const survey = new Survey(facts);
  survey.visit(body, 1);
  const parts = new Map<Register, Register[]>();
  for (const [register, usage] of survey.usages) {
    if (!survey.pays(register, usage)) continue;
    const fields = facts.fieldsOf(register.type);
    const assigned = usage.changes;
    parts.set(
      register,
      fields.map(({ property, type }) => ({ ...newRegister(`${register.name}_${property}`, type), assigned })),
    );
  }
  return parts.size === 0 ? body : new Splitter(facts, parts).visit(body);
};
