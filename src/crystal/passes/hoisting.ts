/**
 * Moves out of an innermost loop the loads that give the same on every turn: an array's storage, a constant, and the row in
 * `table[row][column]`. V8 would repeat each, with a check of its object's class.
 *
 * A row may be out of bounds, and a constant not yet initialized. So those are tested before the loop, and if a test fails the
 * loop runs as it was written.
 */
import { isFloat } from "../representation/number-kinds.js";
import { shapeOf } from "../representation/shapes.js";
import type { Label } from "../types/ir.js";
import { asInstanceOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { isImmutable } from "./pass.js";
import type { Pass } from "./pass.js";
import { arithmetic, branch, exit, hold, machine, mapArgs, newLabel, nil, rewrite, scope, sequence, withArgs } from "./terms/build.js";
import type { Shapes } from "./terms/lower.js";
import { ENSURES, GUARDS, LOOPS, PROCS, isLiteral, isPrimitive, make, neverEnds } from "./terms/term.js";
import type { Register, Term } from "./terms/term.js";

/** The loop may be written twice. */
const LARGEST_LOOP = 600;
/** An index that is this near to another is out of every array's bounds if working it out overflows. */
const FURTHEST_NEIGHBOUR = 1 << 20;

const READERS = ["storage_get", "storage_size", "storage_covers", "storage_is_compact"];

const isPlain = (type: Type): boolean => shapeOf(type) === "number" || shapeOf(type) === "bool" || shapeOf(type) === "string";

/** All that a loop may change. */
class Changes {
  /** The properties and registers that it sets. */
  readonly places = new Set<unknown>();
  /** The first value of each register that it declares. */
  readonly declared = new Map<Register, Term>();
  /** It stores something other than a number, a Bool or a String in a storage, which may be a pointer to a field. */
  storesObjects = false;
  isUnknown = false;

  visit(term: Term): void {
    if (term.op === "let") this.declared.set(term.detail, term.args[0]);
    else if (term.op === "set" || term.op === "setField") this.places.add(term.detail);
    else if (term.op === "setGlobal" || term.op === "globalCell") this.isUnknown = true;
    else if (term.op === "global") this.isUnknown ||= !term.detail.isConstant && term.detail.initializer !== undefined;
    else if (isPrimitive(term, "storage_set")) this.storesObjects ||= !isPlain(term.args[2].type);
    else if ((term.op === "call" || term.op === "intrinsic") && !neverEnds(term)) this.isUnknown ||= !this.changesNothing(term);
    for (const arg of term.args) this.visit(arg);
  }

  /** A native can change only what it is given. */
  private changesNothing(term: Term): boolean {
    if (term.op !== "intrinsic") return false;
    const intrinsic = term.detail;
    if (intrinsic.kind === "primitive") return READERS.includes(intrinsic.name);
    return (intrinsic.kind === "code" || !(intrinsic.context || intrinsic.suspends)) && term.args.every(({ type }) => isPlain(type));
  }
}

class Hoister {
  /** What runs before the loop. */
  readonly steps: Term[] = [];
  /** The scope that a failed test leaves, once there is such a test. */
  failed: Label | undefined;
  /** For a register or a global, what has been loaded from it, by the property or the index. */
  private readonly loaded = new Map<unknown, Map<unknown, Term>>();

  constructor(
    private readonly changes: Changes,
    private readonly shapes: Shapes,
  ) {}

  readonly visit = (term: Term): Term => {
    const { op, type } = term;
    const pays = op === "field" ? !isFloat(type) && shapeOf(type) !== "object" : op === "if" || op === "global";
    return (pays && this.invariant(term)) || mapArgs(term, this.visit);
  };

  /** A term from before the loop that has this one's value on every turn, if there is one. */
  private invariant(term: Term): Term | undefined {
    switch (term.op) {
      case "read": {
        const { detail: register } = term;
        const first = this.changes.declared.get(register);
        if (this.changes.places.has(register) || (register.assigned && register.captured)) return undefined;
        return first ? this.invariant(first) : term;
      }
      case "field": {
        const object = this.staysPut(term) ? this.invariant(term.args[0]) : undefined;
        return object && this.once(object.detail, term.detail, () => hold(make("peekField", term.type, term.detail, [object]), this.steps));
      }
      case "global":
        if (!term.detail.isConstant) return undefined;
        return this.once(term.detail, "value", () => {
          const value = hold(make("peekGlobal", term.type, term.detail), this.steps);
          this.require(machine("isThere", term.type.program.bool, [value]));
          return value;
        });
      case "if":
        return this.element(term);
      default:
        return isLiteral(term) ? term : undefined;
    }
  }

  private staysPut({ type, detail: property, args }: Term): boolean {
    if (this.changes.places.has(property)) return false;
    if (asInstanceOf(type, type.program.storage) || isImmutable(args[0].type, this.shapes)) return true;
    return shapeOf(type) === "object" && !this.changes.storesObjects;
  }

  /** An object in an array, which is loaded as `storage.covers?(index) ? storage[index] : ...`. */
  private element({ type, args: [test, load] }: Term): Term | undefined {
    if (!isPrimitive(test, "storage_covers") || !isPrimitive(load, "storage_get") || shapeOf(type) !== "object") return undefined;
    if (this.changes.storesObjects || test.args[1].op !== load.args[1].op || test.args[1].detail !== load.args[1].detail) return undefined;
    const index = this.index(test.args[1]);
    const storage = index && this.invariant(test.args[0]);
    if (!storage || storage.detail !== this.invariant(load.args[0])?.detail) return undefined;
    return this.once(storage.detail, index.detail, () => {
      this.require(machine("isThere", test.type, [storage]));
      this.require(withArgs(test, [storage, index]));
      return hold(withArgs(load, [storage, index]), this.steps, "row");
    });
  }

  /** As `invariant`, and also for a register that holds `row + 1` or the like. */
  private index(term: Term): Term | undefined {
    const first = term.op === "read" && !term.detail.assigned ? this.changes.declared.get(term.detail) : undefined;
    if (first?.op !== "arithmetic") return term.op === "read" || term.op === "number" ? this.invariant(term) : undefined;
    const [left, right] = first.args;
    const isNear = right?.op === "number" && right.type === first.type && Math.abs(Number(right.detail)) <= FURTHEST_NEIGHBOUR;
    const base = isNear && (first.detail === "+" || first.detail === "-") ? this.invariant(left) : undefined;
    if (!base) return undefined;
    return this.once(base.detail, `${first.detail}${right.detail}`, () =>
      hold(arithmetic(`&${first.detail}`, first.type, base, right), this.steps),
    );
  }

  private require(test: Term): void {
    const nothing = nil(test.type.program);
    this.steps.push(branch(nothing.type, test, nothing, exit((this.failed ??= newLabel()), nothing)));
  }

  private once(source: unknown, key: unknown, load: () => Term): Term {
    if (!this.loaded.has(source)) this.loaded.set(source, new Map());
    const known = this.loaded.get(source)!;
    if (!known.has(key)) known.set(key, load());
    return known.get(key)!;
  }
}

function hoisted(term: Term, shapes: Shapes): Term {
  if (term.op !== "while" || term.size > LARGEST_LOOP) return term;
  if ((term.args[0].traits | term.args[1].traits) & (LOOPS | GUARDS | ENSURES | PROCS)) return term;
  const changes = new Changes();
  changes.visit(term);
  if (changes.isUnknown) return term;
  const hoister = new Hoister(changes, shapes);
  const quick = mapArgs(term, hoister.visit);
  if (!hoister.failed) return sequence([...hoister.steps, quick]);
  const [done, nothing] = [newLabel(), nil(term.type.program)];
  return scope(
    term.type,
    done,
    sequence([scope(term.type, hoister.failed, sequence([...hoister.steps, quick, exit(done, nothing)])), term]),
  );
}

export const hoisting: Pass = ({ body }, { facts }) => rewrite(body, LOOPS, (term) => hoisted(term, facts));
