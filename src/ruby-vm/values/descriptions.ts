import type { MethodDescription, TypeReference, Value } from "../../exchange/index.js";

/** A description as `definer.rb` reads it, less the constants. */
export function describeForRuby(type: TypeReference, tokenOf: (type: TypeReference) => number): Value {
  const { name, kind, superclass, modules = [], enumerable, comparable, fields, copyable, instanceMethods, classMethods } = type.describe();
  const record = (fields: Record<string, Value>): Value => new Map(Object.entries(fields));
  const methods = (list: MethodDescription[]): Value => list.map(({ name, enumerates }) => record({ name, enumerates }));
  return record({
    ...{ name, kind, enumerable, comparable, fields, copyable },
    habit: type.traits?.habit ?? null,
    members: type.traits?.members ?? null,
    superclass: superclass && tokenOf(superclass),
    modules: modules.map(tokenOf),
    instanceMethods: methods(instanceMethods),
    classMethods: methods(classMethods),
  });
}
