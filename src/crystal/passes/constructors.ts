/**
 * Folds the first stores to a new object into its construction: `new Point(x, y)`, not `new Point(0, 0)` and two stores.
 * V8 then sees fields that keep one kind of value from the start, and the other passes see a struct's fields.
 */
import type { Pass } from "./pass.js";
import { declare, hold, mapArgs, nil, sequence, withArgs } from "./terms/build.js";
import type { Shapes } from "./terms/lower.js";
import { BUILDS, STORES, isStable } from "./terms/term.js";
import type { Register, Term } from "./terms/term.js";

/** An object that is put off until something needs it whole. */
interface Unbuilt {
  construct: Term;
  fields: Term[];
  /** The items so far of the sequence that it belongs in. */
  items: Term[];
  /** How many loops and procs surround it. */
  repeats: number;
}

class Constructors {
  private readonly unbuilt = new Map<Register, Unbuilt>();
  private repeats = 0;

  constructor(private readonly shapes: Shapes) {}

  readonly visit = (term: Term): Term => {
    if (this.unbuilt.size === 0 && !(term.traits & BUILDS && term.traits & STORES)) return term;
    if (term.op === "sequence") return this.visitSequence(term);
    if (term.op === "read") this.build(term.detail);
    const object = term.op === "field" ? this.unbuiltOf(term.args[0]) : undefined;
    // In a loop or a proc, the read could come round again after a store.
    const known = object?.repeats === this.repeats ? object.fields[this.indexOf(object, term)] : undefined;
    if (known && isStable(known)) return known;
    const repeats = term.op === "while" || term.op === "proc" ? 1 : 0;
    this.repeats += repeats;
    const visited = mapArgs(term, this.visit);
    this.repeats -= repeats;
    return visited;
  };

  private visitSequence(term: Term): Term {
    const items: Term[] = [];
    const own: Register[] = [];
    let last = term;
    for (const item of term.args) {
      if (last !== term) items.push(last);
      last = this.visitItem(item, items, own);
    }
    for (const register of own) this.build(register);
    return sequence([...items, last]);
  }

  private visitItem(item: Term, items: Term[], own: Register[]): Term {
    const nothing = nil(item.type.program);
    if (item.op === "let" && item.detail.filled && !item.detail.assigned && item.args[0].op === "construct") {
      const construct = item.args[0];
      const fields = construct.args.map((arg) => (arg.op === "zero" ? arg : hold(this.visit(arg), items)));
      this.unbuilt.set(item.detail, { construct, fields, items, repeats: this.repeats });
      own.push(item.detail);
      return nothing;
    }
    const object = item.op === "setField" ? this.unbuiltOf(item.args[0]) : undefined;
    if (object?.items !== items) return this.visit(item);
    const value = this.visit(item.args[1]);
    if (!this.unbuiltOf(item.args[0])) return withArgs(item, [item.args[0], value]);
    object.fields[this.indexOf(object, item)] = hold(value, items);
    return nothing;
  }

  private unbuiltOf(term: Term): Unbuilt | undefined {
    return term.op === "read" ? this.unbuilt.get(term.detail) : undefined;
  }

  private indexOf({ construct }: Unbuilt, { detail }: Term): number {
    return this.shapes.fieldsOf(construct.type).findIndex(({ property }) => property === detail);
  }

  /** The item that is being visited joins the sequence later, so this comes before it. */
  private build(register: Register): void {
    const object = this.unbuilt.get(register);
    if (!object) return;
    this.unbuilt.delete(register);
    object.items.push(declare(register, withArgs(object.construct, object.fields)));
  }
}

export const constructors: Pass = ({ body }, { facts }) => (body.traits & STORES ? new Constructors(facts).visit(body) : body);
