/** The parameters of a type's methods as plain data, for a peer whose calls do not mark their keywords or their block. */
import { instanceVariables } from "../../crystal/types/declare/index.js";
import { qualifiedName } from "../../crystal/types/model/type-names.js";
import { devirtualize, isNominal, isUninstantiated, membersOf } from "../../crystal/types/model/types.js";
import type { Type } from "../../crystal/types/model/types.js";
import type { MethodDescription, OverloadDescription, ParameterDescription, TypeDescription } from "../../exchange/index.js";
import { obstacleIn } from "../calls/crystal-method.js";
import { dataKindOf } from "../convert/data-kinds.js";
import type { CrystalType } from "../objects/crystal-type.js";
import type { Side } from "../surface/annotations.js";
import { expectationOf } from "../surface/expectations.js";
import type { Expectation } from "../surface/expectations.js";
import { isUserType } from "../surface/members.js";
import type { MethodGroup } from "../surface/methods.js";
import type { Parameter, Signature } from "../surface/signature.js";

const HASH_HOLDERS = new Set(["Hash", "NamedTuple", "JSON::Any", "YAML::Any"]);

const isUserStruct = (type: Type): boolean => isNominal(type) && type.declaration.form === "struct" && isUserType(type.declaration);
const holdsHash = (type: Type): boolean => isNominal(type) && (HASH_HOLDERS.has(qualifiedName(type.declaration)) || isUserStruct(type));

export function hashUse(expectation: Expectation): ParameterDescription["hash"] {
  switch (expectation.kind) {
    case "exact": {
      const members = membersOf(expectation.type).map(devirtualize);
      return members.some(holdsHash) ? "wanted" : members.some((member) => dataKindOf(member) === "rbRef") ? "allowed" : "refused";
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

export function callFormsOf(group: MethodGroup): Pick<MethodDescription, "overloads" | "isGetter"> {
  if (isFromEnumerable(group)) return {};
  const signatures = group.signatures().filter((signature) => !obstacleIn(signature));
  return { overloads: signatures.map(overloadOf), isGetter: signatures.length > 0 && signatures.every(isGetter) };
}

/** The getters of a struct of the user's that has one for each of its variables. */
export function recordFieldsOf(type: CrystalType): string[] | undefined {
  const { exposed } = type;
  if (!isNominal(exposed) || !isUserStruct(exposed) || exposed.declaration.abstract) return undefined;
  const names = [...instanceVariables(isUninstantiated(exposed) ? exposed.declaration : exposed).keys()].map((name) => name.slice(1));
  const hasGetter = (name: string): boolean => type.table("instance").get(name)?.signatures().some(isGetter) ?? false;
  return names.length > 0 && names.every(hasGetter) ? names : undefined;
}

export function describeWithCallForms(type: CrystalType): TypeDescription {
  const description = type.describe();
  const withForms = (side: Side, methods: MethodDescription[]): MethodDescription[] =>
    methods.map(({ name, enumerates }) => ({ name, enumerates, signatures: [], ...callFormsOf(type.table(side).get(name)!) }));
  return {
    ...description,
    isRecord: recordFieldsOf(type) !== undefined,
    instanceMethods: withForms("instance", description.instanceMethods),
    classMethods: withForms("class", description.classMethods),
    enumerableMethods: [...type.table("instance")].filter(([, group]) => isFromEnumerable(group)).map(([name]) => name),
  };
}
