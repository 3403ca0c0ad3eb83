/** The result of `describe`. */
import {
  type Conversation,
  type MethodDescription,
  type Reference,
  refusal,
  settle,
  type TypeDescription,
  TypeReference,
  type Value,
} from "../src/exchange/index.js";
import type { Link } from "./link.js";
import type { Result } from "./schemas.js";

function ancestorsOf(type: TypeReference): string[] {
  if ("ancestors" in type) return [...(type.ancestors as Iterable<string>)];
  const { superclass } = type.describe();
  return superclass ? [superclass.describe().name, ...ancestorsOf(superclass)] : [];
}

/** The values of the constants are included only for a client that takes types by name: others would have handles to release. */
function describeType(type: TypeReference, link: Link): Result<"describe"> {
  const { superclass, modules = [], constants, ...description } = type.describe();
  const { typeNames } = link;
  const nameOf = (other: TypeReference): string => typeNames?.nameOf(other) ?? other.describe().name;
  return {
    ...description,
    ancestors: ancestorsOf(type),
    superclass: superclass && nameOf(superclass),
    modules: modules.map(nameOf),
    constants: [...constants.keys()],
    type: typeNames?.nameOf(type),
    values: typeNames && Array.from(constants.values(), link.encode),
    ...(typeNames?.programs && rubyDetails(type, description, link)),
  };
}

/** What the gem needs besides. */
function rubyDetails(type: TypeReference, description: Pick<TypeDescription, "instanceMethods" | "classMethods">, link: Link): object {
  const { traits, recordForm } = type;
  const { recordTypes } = link.bulk;
  const withParameters = (side: "instance" | "class", methods: MethodDescription[]): object[] =>
    methods.map(({ name, enumerates }) => ({ name, enumerates, signatures: [], parameters: type.parametersOf?.(side, name) }));
  const record = recordTypes &&
    recordForm && {
      fields: recordForm.fields.map((field) => ({ ...field, type: field.type && recordTypes.nameOf(field.type) })),
      constructs: recordForm.constructs,
      comparesFields: recordForm.comparesFields,
    };
  return {
    ...traits,
    members: traits?.members && link.encode(traits.members),
    record,
    instanceMethods: withParameters("instance", description.instanceMethods),
    classMethods: withParameters("class", description.classMethods),
  };
}

/** Ruby's objects have no description of their own, so they are asked. */
function* describeRubyObject(object: Reference): Conversation<Result<"describe">> {
  const ask = (receiver: Value, name: string, ...args: Value[]): Conversation => settle((receiver as Reference).send(name, args));
  function* names(receiver: Value, name: string, ...args: Value[]): Conversation<string[]> {
    const found: string[] = [];
    for (const item of (yield* ask(receiver, name, ...args)) as Value[]) {
      found.push(typeof item === "symbol" ? (item.description ?? "") : ((yield* ask(item, "to_s")) as string));
    }
    return found;
  }
  const isModule = object.className === "Class" || object.className === "Module";
  const mod = isModule ? object : yield* ask(object, "class");
  const isClass = (mod as Reference).className === "Class";
  const [name, ...ancestors] = [(yield* ask(mod, "to_s")) as string, ...(yield* names(mod, "ancestors"))];
  const parent = isClass ? yield* ask(mod, "superclass") : null;
  const undescribed = (method: string) => ({ name: method, signatures: [], enumerates: false });
  return {
    name,
    kind: isClass ? "class" : "module",
    ancestors: ancestors.filter((ancestor) => ancestor !== name),
    superclass: parent === null ? null : ((yield* ask(parent, "to_s")) as string),
    enumerable: ancestors.includes("Enumerable"),
    comparable: ancestors.includes("Comparable"),
    copyable: isClass,
    fields: [],
    constants: yield* names(mod, "constants", false),
    instanceMethods: (yield* names(mod, "instance_methods", false)).map(undescribed),
    classMethods: (yield* names(mod, "singleton_methods")).map(undescribed),
  };
}

export function* describeObject(object: Reference, link: Link): Conversation<Result<"describe">> {
  const type = object instanceof TypeReference ? object : object.type;
  if (type) return describeType(type, link);
  if (object.language === "ruby") return yield* describeRubyObject(object);
  throw refusal("TypeError", `a ${object.className} has no description`);
}
