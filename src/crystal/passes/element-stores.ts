/**
 * Stores a mutable struct in a storage by setting the fields of the one that is there, which nothing else refers to.
 * A new one would be an allocation for the struct and for each of its floats, and the collector would have to move them all.
 */
import { isConcreteStruct } from "../representation/shapes.js";
import { asInstanceOf } from "../types/model/types.js";
import type { Pass } from "./pass.js";
import { branch, copy, field, hold, machine, move, rewrite, sequence, setField, withArgs } from "./terms/build.js";
import type { Shapes } from "./terms/lower.js";
import { BUILDS, isPrimitive, make } from "./terms/term.js";
import type { Term } from "./terms/term.js";

const MOST_FIELDS = 12;

function inPlace(term: Term, shapes: Shapes): Term {
  if (!isPrimitive(term, "storage_set")) return term;
  const value = term.args[2];
  const { type } = value;
  if ((value.op !== "construct" && value.op !== "copy") || !isConcreteStruct(type) || !shapes.needsCopy(type)) return term;
  const fields = shapes.fieldsOf(type);
  if (fields.length > MOST_FIELDS || asInstanceOf(type, type.program.staticArray)) return term;
  const steps: Term[] = [];
  const [storage, index] = [hold(term.args[0], steps), hold(term.args[1], steps)];
  const source = value.op === "copy" ? hold(value.args[0], steps) : undefined;
  const given = fields.map((each, at) => {
    if (!source) return hold(value.args[at], steps);
    const loaded = field(source, each.property, each.type);
    return hold(shapes.needsCopy(each.type) ? copy(loaded) : loaded, steps);
  });
  const old = hold(machine("element", type, [storage, index]), steps, "old");
  const stores = fields.map(({ property }, at) => setField(old, property, given[at]));
  const whole = withArgs(term, [storage, index, move(make("construct", type, undefined, given))]);
  return sequence([...steps, branch(term.type, machine("isThere", type.program.bool, [old]), sequence([...stores, old]), whole)]);
}

export const elementStores: Pass = ({ body }, { facts }) => rewrite(body, BUILDS, (term) => inPlace(term, facts));
