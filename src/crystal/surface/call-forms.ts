/** The parameters of a method as plain data, for a peer whose calls do not mark their keywords or their block. */
import type { CallForms, OverloadDescription, ParameterDescription } from "../../image/surface.js";
import { isUserType } from "../types/model/ownership.js";
import { qualifiedName } from "../types/model/type-names.js";
import { devirtualize, isNominal, membersOf } from "../types/model/types.js";
import type { Type } from "../types/model/types.js";
import { expectationOf } from "./expectations.js";
import type { Expectation } from "./expectations.js";
import type { MethodGroup } from "./methods.js";
import type { Parameter, Signature } from "./signature.js";
import { callableIn } from "./tables.js";

const HASH_HOLDERS = new Set(["Hash", "NamedTuple", "JSON::Any", "YAML::Any"]);

const nameOf = (type: Type): string => (isNominal(type) ? qualifiedName(type.declaration) : "");
const isUserStruct = (type: Type): boolean => isNominal(type) && type.declaration.form === "struct" && isUserType(type.declaration);
const holdsHash = (type: Type): boolean => HASH_HOLDERS.has(nameOf(type)) || isUserStruct(type);

export function hashUse(expectation: Expectation): ParameterDescription["hash"] {
  switch (expectation.kind) {
    case "exact": {
      const members = membersOf(expectation.type).map(devirtualize);
      return members.some(holdsHash) ? "wanted" : members.some((member) => nameOf(member) === "Anyolite::RbRef") ? "allowed" : "refused";
    }
    case "open":
      return expectation.within && holdsHash(expectation.within) ? "wanted" : "allowed";
    case "generic":
      return holdsHash(expectation.declaration) ? "wanted" : "allowed";
    case "either": {
      const uses = expectation.options.map(hashUse);
      return uses.includes("wanted") ? "wanted" : uses.includes("allowed") ? "allowed" : "refused";
    }
  }
}

function overloadOf(signature: Signature): OverloadDescription {
  const { params, splatIndex = params.length, doubleSplat, block, storesBlock } = signature;
  const described = (param: Parameter): ParameterDescription => ({
    name: param.name,
    optional: param.defaultValue !== undefined,
    hash: hashUse(expectationOf(param, signature)),
  });
  const positional = params.slice(0, splatIndex).map(described);
  return {
    positional,
    splat: Boolean(params[splatIndex]?.name),
    named: [...positional, ...params.slice(splatIndex + 1).map(described)],
    doubleSplat: doubleSplat !== undefined,
    block: block ? "required" : storesBlock ? "optional" : "none",
  };
}

/** A def whose body is a variable, one that `getter` or its kin wrote, or the `value` of an enum. */
function isGetter({ params, block, origin, target }: Signature): boolean {
  if (params.length > 0 || block) return false;
  if (!origin) return target === "value";
  const { body, source } = origin.def;
  return body.kind === "InstanceVar" || body.kind === "ClassVar" || source.expansion?.macroName === "accessors";
}

/** Enumerable has hundreds of overloads, and its calls need no help: it takes no hashes, and a last function is its block. */
export const isFromEnumerable = (group: MethodGroup): boolean => group.library === true && group.yielding === true;

export function callFormsOf(group: MethodGroup): CallForms {
  if (isFromEnumerable(group)) return {};
  const signatures = callableIn(group);
  return {
    overloads: signatures.map(overloadOf),
    isGetter: signatures.length > 0 && signatures.every(isGetter),
    hasGetter: signatures.some(isGetter),
  };
}
