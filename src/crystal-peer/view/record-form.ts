/** Lets the instances of a plain record or an enum cross by value. */
import { refusal } from "../../exchange/index.js";
import type { RecordField, RecordForm, Reference, Value } from "../../exchange/index.js";
import { fieldName } from "../../image/escape.js";
import type { Type } from "../../runtime/types.js";
import { layoutOf } from "../../runtime/values.js";
import type { CrystalObject } from "../../runtime/values.js";
import { dataKindOf } from "./data-kinds.js";
import { NEVER } from "./importer.js";
import { mismatch } from "./mismatch.js";
import { integerRange } from "./scalars.js";
import type { View } from "./view.js";
import { CrystalInstance } from "./crystal-instance.js";
import type { CrystalType } from "./crystal-type.js";

/** Undefined unless a value of the type comes back from its exchange value as the same. */
function fieldOf(view: View, name: string, declared: Type): RecordField | undefined {
  const [type, ...others] = declared.members.filter((member) => member !== view.builtins.nil);
  if (!type || others.length > 0) return undefined;
  const field = { name, nilable: type !== declared };
  const kind = dataKindOf(type);
  if (kind === "string" || kind === "char" || kind === "symbol" || kind === "bool") return { ...field, kind };
  if (kind === "float") return { ...field, kind: type.numberKind === "f32" ? "float32" : "float" };
  if (kind === "integer") return { ...field, kind, range: integerRange(type.numberKind!).map(String) as [string, string] };
  const inner = type.kind === "declared" && type.form !== "class" ? view.typeFor(type) : undefined;
  return inner?.recordForm && { ...field, kind: "record", type: inner };
}

/** A value outlasts its process, so the next must be able to find the type by its name. */
function hasPublicName(type: CrystalType): boolean {
  const { view, facts, exposed } = type;
  const outer = view.typeFor(facts.namespace ?? view.builtins.top);
  const isListed = outer.members(true).some((member) => member.kind === "type" && member.type === exposed);
  return isListed && (outer.isTopLevel || hasPublicName(outer));
}

export function recordFormOf(type: CrystalType): RecordForm | undefined {
  const { view, exposed, className } = type;
  const facts = exposed.kind === "declared" && exposed.isUsers && exposed.form !== "class" ? type.recordFacts : null;
  if (!facts?.immutable || type.facts.initializes || type.facts.finalizes || !hasPublicName(type)) return undefined;
  const fields = facts.fields.map(([name, declared]) => fieldOf(view, name, declared));
  if (!fields.every((field) => field !== undefined)) return undefined;
  const names = fields.map(({ name }) => name);
  const properties = names.map((name) => fieldName(`@${name}`));
  const exporters = facts.fields.map(([, declared]) => view.exporters.of(declared));
  const importers = facts.fields.map(([, declared]) => view.importers.of(declared));
  const converted = (value: Value, index: number): unknown => {
    if (importers[index].cost(value) !== NEVER) return importers[index].convert(value);
    throw mismatch(view, `${className}: field ${names[index]}`, value, facts.fields[index][1]);
  };
  const shape = { fields, names, constructs: facts.constructs, comparesFields: facts.comparesFields };
  if (exposed.form === "enum") {
    return {
      ...shape,
      read: (member) => [(member as CrystalInstance).value as Value],
      make: ([value]) => type.referenceTo(converted(value, 0)),
    };
  }
  let order: number[] | undefined;
  return {
    ...shape,
    read(record: Reference): Value[] {
      const struct = (record as CrystalInstance).value as CrystalObject;
      return properties.map((property, index) => exporters[index](struct[property], 0));
    },
    make(values: Value[]): Reference {
      const layout = layoutOf(exposed);
      if (layout.fields.length !== names.length) throw refusal("TypeError", `${className} has gained fields since it was described`);
      order ??= layout.fields.map(([property]) => properties.indexOf(property));
      return new CrystalInstance(type, exposed, new layout.construct(...order.map((index) => converted(values[index], index))));
    },
  };
}
