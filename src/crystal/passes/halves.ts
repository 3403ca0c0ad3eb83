/**
 * Does wrapping and bitwise arithmetic on Int64 and UInt64 on pairs of 32-bit halves.
 *
 * Hashes and random generators use all 64 bits, where every intermediate result would be a BigInt on the heap. As halves
 * they stay in machine registers through a whole expression, and through the variables and fields that such expressions
 * are stored in. Only a value that leaves is joined.
 */
import { SPREADING_OPERATORS, is64Bit, isInteger, isNarrowInteger, kindOf } from "../representation/number-kinds.js";
import { isNominal } from "../types/model/types.js";
import { combined, compared, halvesOfLiteral, joined, restOf, shifted, split, toNumber } from "./half-arithmetic.js";
import type { Halves } from "./half-arithmetic.js";
import type { Pass } from "./pass.js";
import { arithmetic, assign, blank, declare, field, forEachTerm, hold, int32, machine, mapArgs, mapTails } from "./terms/build.js";
import { read, sequence, setField, tailsOf } from "./terms/build.js";
import type { Shapes } from "./terms/lower.js";
import { WIDE, isPrimitive, neverEnds, newRegister } from "./terms/term.js";
import type { Register, Routine, Term, TermOf } from "./terms/term.js";

const COMBINING = new Set(["&+", "&-", "&*", "&", "|", "^"]);
const COMPARING = new Set(["==", "!=", "<", "<=", ">", ">="]);

const isShift = (term: Term): boolean => term.op === "arithmetic" && (term.detail === "<<" || term.detail === ">>");

const literalOf = (term: Term | undefined): bigint | undefined =>
  term?.op === "number" && typeof term.detail === "bigint" ? term.detail : undefined;

function isLiteralIn(term: Term | undefined, least: number, most: number): boolean {
  const value = literalOf(term);
  return value !== undefined && value >= least && value <= most;
}

/** Whether the term can be worked out on the halves of its operands. */
function worksOnHalves(term: Term): term is TermOf<"arithmetic" | "toNumber"> {
  if ((term.op !== "arithmetic" && term.op !== "toNumber") || !is64Bit(term.type) || !is64Bit(term.args[0].type)) return false;
  if (term.op === "toNumber") return !term.detail;
  const right = term.args[1];
  if (!right) return term.detail === "~";
  if (isShift(term)) return isNarrowInteger(right.type) || isLiteralIn(right, 0, 64);
  return COMBINING.has(term.detail) && (isNarrowInteger(right.type) || is64Bit(right.type));
}

/** Whether the result is a plain number whatever the operand. */
const isShortened = (term: Term): boolean =>
  term.op === "arithmetic" &&
  (term.detail === ">>" ? isLiteralIn(term.args[1], 11, 64) : term.detail === "&" && isLiteralIn(term.args[1], 0, Number.MAX_SAFE_INTEGER));

/** Whether it is this primitive on a storage of UInt64, which may be a typed array. */
const isElementAccess = (term: Term, name: string): boolean => isPrimitive(term, name) && term.type === term.type.program.numbers.u64;

class Halver {
  private readonly halved = new Map<Register, { high: Register; low: Register }>();

  constructor(private readonly shapes: Shapes) {}

  routine({ params, body }: Routine): Term {
    // In a loop, a register can be given the value of one that is found to be halved only further on.
    for (let known = -1, round = 0; known < this.halved.size && round < 3; round++) {
      known = this.halved.size;
      forEachTerm(body, WIDE, (term) => (term.op === "let" || term.op === "set") && this.noteWrite(term.detail, term.args[0]));
    }
    const steps: Term[] = [];
    for (const param of params) if (this.halved.has(param)) this.put("let", param, split(read(param), steps), steps);
    return sequence([...steps, this.whole(body)]);
  }

  private noteWrite(register: Register, value: Term): void {
    if (is64Bit(register.type) && !register.captured && !this.halved.has(register) && this.needsAllBits(value)) this.halve(register);
  }

  private halve(register: Register): Register {
    const { name, type, assigned } = register;
    const half = (which: string): Register => ({ ...newRegister(`${name}_${which}`, type.program.int32), assigned });
    this.halved.set(register, { high: half("high"), low: half("low") });
    return register;
  }

  /** The two properties of a field that is kept as halves. */
  private fieldHalves({ op, args, detail }: Term): { high: string; low: string } | undefined {
    if ((op !== "field" && op !== "setField") || !isNominal(args[0].type)) return undefined;
    return this.shapes.fieldsOf(args[0].type).find(({ property }) => property === detail)?.halves;
  }

  /** Whether the value is cheaper to get as halves than whole. */
  private comesAsHalves(term: Term): boolean {
    return tailsOf(term).some((tail) =>
      tail.op === "read"
        ? this.halved.has(tail.detail)
        : worksOnHalves(tail) || this.fieldHalves(tail) || isElementAccess(tail, "storage_get"),
    );
  }

  /** Whether the value, as a whole, would likely be a BigInt. */
  private needsAllBits(term: Term): boolean {
    return tailsOf(term).some((tail) => {
      if (!worksOnHalves(tail)) return is64Bit(tail.type) && this.comesAsHalves(tail);
      if (tail.op === "arithmetic" && SPREADING_OPERATORS.has(tail.detail)) return true;
      return !isShortened(tail) && tail.args.some((arg) => this.needsAllBits(arg));
    });
  }

  private readonly whole = (term: Term): Term => {
    if (!(term.traits & WIDE)) return term;
    const steps: Term[] = [];
    const result = this.throughHalves(term, steps);
    return result ? sequence([...steps, result]) : mapArgs(term, this.whole);
  };

  /** The term's value after the steps, if halves serve it better than wholes. */
  private throughHalves(term: Term, steps: Term[]): Term | undefined {
    switch (term.op) {
      case "read":
      case "field":
        return is64Bit(term.type) && this.comesAsHalves(term) ? joined(this.halvesOf(term, steps), term.type) : undefined;
      case "let":
      case "set":
        if (!this.halved.has(term.detail)) return undefined;
        this.put(term.op, term.detail, this.halvesOf(term.args[0], steps), steps);
        return steps.pop();
      case "setField": {
        const properties = is64Bit(term.args[1].type) ? this.fieldHalves(term) : undefined;
        if (!properties) return undefined;
        const object = hold(this.whole(term.args[0]), steps);
        const { high, low } = this.halvesOf(term.args[1], steps);
        steps.push(setField(object, properties.high, high));
        return setField(object, properties.low, low);
      }
      case "intrinsic": {
        if (!isElementAccess(term, "storage_set") || !this.comesAsHalves(term.args[2])) return undefined;
        const place = this.placeOf(term, steps);
        const value = this.halvesOf(term.args[2], steps);
        steps.push(machine("putHalves", term.type.program.nil, [...place, value.high, value.low]));
        return joined(value, term.type);
      }
      case "toNumber":
        return is64Bit(term.args[0].type) ? this.converted(term, steps) : undefined;
      case "arithmetic":
        return is64Bit(term.args[0].type) ? this.computed(term, steps) : undefined;
      default:
        return undefined;
    }
  }

  /** The storage and the index of an element, and the storage's 32-bit words. */
  private placeOf({ args, type }: Term, steps: Term[]): Term[] {
    const [storage, index] = [hold(this.whole(args[0]), steps), hold(this.whole(args[1]), steps)];
    return [storage, index, hold(machine("wordsOf", type.program.opaque, [storage]), steps, "words")];
  }

  private converted(term: TermOf<"toNumber">, steps: Term[]): Term | undefined {
    const { type, detail: checks } = term;
    const value = term.args[0];
    if (!this.comesAsHalves(value)) return undefined;
    if (is64Bit(type)) return checks ? undefined : joined(this.halvesOf(value, steps), type);
    if (isNarrowInteger(type)) return checks ? undefined : toNumber(this.halvesOf(value, steps).low, type);
    if (type !== type.program.numbers.f64) return undefined;
    const { high, low } = this.halvesOf(value, steps);
    return machine("halvesToFloat", type, [kindOf(value.type) === "u64" ? toNumber(high, type.program.numbers.u32) : high, low]);
  }

  private computed(term: TermOf<"arithmetic">, steps: Term[]): Term | undefined {
    const { type, detail: operator } = term;
    const [left, right] = term.args;
    if (COMPARING.has(operator)) {
      const fits = right.type === left.type || (isInteger(right.type) && isLiteralIn(right, 0, 2 ** 62));
      if (!fits || !this.needsAllBits(left)) return undefined;
      return compared(operator, this.halvesOf(left, steps), this.halvesOf(right, steps), kindOf(left.type) === "u64");
    }
    if (operator === "&" && isLiteralIn(right, 0, 0xffffffff)) {
      const { int32: signed, numbers } = type.program;
      const low = this.comesAsHalves(left) ? this.halvesOf(left, steps).low : machine("lowHalf", signed, [this.whole(left)]);
      const masked = arithmetic("&", signed, low, halvesOfLiteral(right).low);
      return toNumber(isLiteralIn(right, 0, 0x7fffffff) ? masked : toNumber(masked, numbers.u32), type);
    }
    if (operator === "%" && isLiteralIn(right, 1, 2 ** 52 - 1) && this.comesAsHalves(left))
      return restOf(this.halvesOf(left, steps), literalOf(right)!, type);
    if (operator === "%" && isInteger(right.type) && this.needsAllBits(left)) {
      const { high, low } = this.halvesOf(left, steps);
      return machine("moduloOfHalvesByAny", type, [high, low, this.whole(right)], term.origin);
    }
    if (!worksOnHalves(term) || (operator === ">>" && !this.comesAsHalves(left) && !isShortened(term))) return undefined;
    return joined(this.halvesOf(term, steps), type);
  }

  private put(op: "let" | "set", register: Register, value: Halves, steps: Term[]): void {
    const { high, low } = this.halved.get(register)!;
    const write = op === "let" ? declare : assign;
    steps.push(write(high, value.high), write(low, value.low));
  }

  /** Adds the steps that work out an integer of up to 64 bits. Its halves are then stable. */
  private halvesOf(term: Term, steps: Term[]): Halves {
    const { program } = term.type;
    const stable = (high: Term, low: Term): Halves => ({ high: hold(high, steps), low: hold(low, steps) });
    if (term.op === "number") return halvesOfLiteral(term);
    if (term.op === "blank" || neverEnds(term)) {
      steps.push(this.whole(term));
      return stable(int32(program, 0), int32(program, 0));
    }
    if (term.op === "sequence") {
      for (const item of term.args.slice(0, -1)) steps.push(this.whole(item));
      return this.halvesOf(term.args[term.args.length - 1], steps);
    }
    if (term.op === "toNumber" && isNarrowInteger(term.args[0].type) && is64Bit(term.type)) {
      const widens = !term.detail || kindOf(term.type) === "i64" || kindOf(term.args[0].type)[0] === "u";
      if (widens) return this.halvesOf(term.args[0], steps);
    }
    if (!is64Bit(term.type) || !this.comesAsHalves(term)) return split(this.whole(term), steps);
    if (term.op === "read") {
      const { high, low } = this.halved.get(term.detail)!;
      return stable(read(high), read(low));
    }
    if (term.op === "field") {
      const [properties, object] = [this.fieldHalves(term)!, hold(this.whole(term.args[0]), steps)];
      return stable(field(object, properties.high, program.int32), field(object, properties.low, program.int32));
    }
    if (term.op === "intrinsic") {
      const place = this.placeOf(term, steps);
      return stable(machine("elementHigh", program.int32, place), machine("elementLow", program.int32, place));
    }
    if (!worksOnHalves(term)) {
      const result = this.halve({ ...newRegister("result", term.type), assigned: true });
      steps.push(this.whole(declare(result, blank(term.type))), this.whole(mapTails(term, program.nil, (tail) => assign(result, tail))));
      return this.halvesOf(read(result), steps);
    }
    const [first, second] = term.args;
    const left = this.halvesOf(first, steps);
    if (term.op === "toNumber") return left;
    const operator = term.detail as string;
    const { high, low } = isShift(term)
      ? shifted(left, operator === "<<", hold(this.whole(second), steps), kindOf(term.type) === "i64")
      : second
        ? combined(operator, left, this.halvesOf(second, steps))
        : combined("^", left, stable(int32(program, -1), int32(program, -1)));
    return stable(high, low);
  }
}

export const halves: Pass = (routine, { facts }) => (routine.body.traits & WIDE ? new Halver(facts).routine(routine) : routine.body);
