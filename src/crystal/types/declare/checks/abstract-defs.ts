/** Checks that a concrete type implements each abstract def above it, accepting every call that the abstract def promises. */
import { fail } from "../../../../source/diagnostic.js";
import type * as ast from "../../../syntax/ast.js";
import { toSource } from "../../../syntax/index.js";
import { parameterTexts, takesBlock } from "../../../syntax/signatures.js";
import { someNode } from "../assignments.js";
import { overloadsOf } from "../overloads.js";
import { isUserCode, typeRecord } from "../records.js";
import { resolveType, selfTypeOf, unlessInvalid } from "../type-expressions.js";
import { ancestorsOf, isSubtype } from "../../model/hierarchy.js";
import { declarationOf, isNominal, isUnbound } from "../../model/types.js";
import type { DeclaredType, NominalType, Type } from "../../model/types.js";

/** A def, with the ancestor that holds it as the implementing type sees that ancestor. */
interface Placed {
  def: ast.Def;
  owner: NominalType;
  self: Type;
}

export function checkAbstractDefs(type: DeclaredType): void {
  if (type.abstract || type.form === "module" || type.root) return;
  const self = selfTypeOf(type);
  const ancestors = ancestorsOf(self).filter(isNominal);
  const isUserType = type.spans.every(isUserCode) && type.spans.length > 0;
  for (const owner of ancestors.toReversed()) {
    for (const method of typeRecord(owner.declaration).abstractMethods) {
      if (!isUserType && !isUserCode(method.def)) continue;
      // What the abstract def's owner inherits is what it asks to have replaced.
      const above = ancestorsOf(owner.declaration).slice(1).map(declarationOf);
      const holders = ancestors.filter(({ declaration }) => !above.includes(declaration));
      checkImplemented(type, { def: method.def, owner, self }, holders);
    }
  }
}

function checkImplemented(type: DeclaredType, promised: Placed, holders: NominalType[]): void {
  const { def, self } = promised;
  const offers = holders.flatMap((owner) =>
    overloadsOf(owner.declaration, def.name)
      .filter((method) => !method.def.abstract)
      .map((method) => ({ def: method.def, owner, self })),
  );
  // Our library may word an abstract def differently from Crystal's, so there the name is enough.
  if (!isUserCode(def) && offers.length > 0) return;
  const found = offers.find((offer) => implementsDef(offer, promised));
  if (!found) {
    const at = type.spans.find(isUserCode) ?? def;
    fail(at, `abstract \`def ${fullName(promised)}\` must be implemented by ${type}`);
  }
  if (def.returnType && isUserCode(found.def)) checkReturnType(found, promised, def.returnType);
}

const restrictionText = (node: ast.Node): string => (node.kind === "ProcNotation" ? `(${toSource(node)})` : toSource(node));

function fullName({ def, owner }: Placed): string {
  return `${owner.declaration}#${def.name}(${parameterTexts(def, restrictionText).join(", ")})`;
}

/** Undefined for a restriction that is no single type, such as one with a free variable. */
function typeIn({ def, owner, self }: Placed, node: ast.Node): Type | undefined {
  if (someNode(node, (part) => part.kind === "TypeOf" || (part.kind === "Path" && def.freeVars?.includes(part.names[0]) === true))) {
    return undefined;
  }
  return unlessInvalid(() => resolveType(node, { owner, self }));
}

const fits = (type: Type, target: Type): boolean =>
  isSubtype(type, target) || isUnbound(type) || isUnbound(target) || String(type) === String(target);

function parametersOf({ params, splatIndex }: ast.Def): { positional: ast.Arg[]; splat?: ast.Arg; named: ast.Arg[] } {
  if (splatIndex === undefined) return { positional: params, named: [] };
  return {
    positional: params.slice(0, splatIndex),
    splat: params[splatIndex].name ? params[splatIndex] : undefined,
    named: params.slice(splatIndex + 1),
  };
}

function implementsDef(offer: Placed, promised: Placed): boolean {
  if (takesBlock(offer.def) !== takesBlock(promised.def)) return false;
  const admits = (given: ast.Arg | undefined, wanted: ast.Arg): boolean => {
    if (!given) return false;
    if (!given.restriction || given.restriction.kind === "Underscore") return true;
    const target = typeIn(offer, given.restriction);
    if (!target) return true;
    if (!wanted.restriction) return target === target.program.object;
    const type = typeIn(promised, wanted.restriction);
    return !type || fits(type, target) || toSource(given.restriction) === toSource(wanted.restriction);
  };
  const replaces = (given: ast.Arg, wanted: ast.Arg): boolean =>
    admits(given, wanted) &&
    (!wanted.defaultValue || (given.defaultValue !== undefined && toSource(given.defaultValue) === toSource(wanted.defaultValue)));

  const [has, wants] = [parametersOf(offer.def), parametersOf(promised.def)];
  const sameName = (params: ast.Arg[], param: ast.Arg): ast.Arg | undefined =>
    params.find(({ externalName }) => externalName === param.externalName);
  const extraPositional = has.positional.slice(wants.positional.length).filter((param) => !sameName(wants.named, param));
  const extraNamed = has.named.filter((param) => !sameName(wants.named, param));
  const { doubleSplat } = promised.def;
  const takes = (wanted: ast.Arg, given: ast.Arg | undefined, rest: ast.Arg | undefined): boolean =>
    given ? replaces(given, wanted) : admits(rest, wanted);
  const nameable = [...has.named, ...has.positional.slice(wants.positional.length)];
  return (
    wants.positional.every((wanted, index) => takes(wanted, has.positional[index], has.splat)) &&
    wants.named.every((wanted) => takes(wanted, sameName(nameable, wanted), offer.def.doubleSplat)) &&
    [...extraPositional, ...extraNamed].every(({ defaultValue }) => defaultValue) &&
    (!wants.splat || [has.splat, ...extraPositional].every((given) => admits(given, wants.splat!))) &&
    (!doubleSplat || [offer.def.doubleSplat, ...extraNamed].every((given) => admits(given, doubleSplat)))
  );
}

function checkReturnType(found: Placed, promised: Placed, written: ast.Node): void {
  const resolve = (placed: Placed, node: ast.Node): Type | undefined => {
    const type = typeIn(placed, node);
    if (!type && node.kind === "Path" && !placed.def.freeVars) fail(node, `can't resolve return type ${toSource(node)}`);
    return type;
  };
  const wanted = resolve(promised, written);
  const { returnType } = found.def;
  if (!returnType) {
    fail(
      found.def,
      `this method overrides ${fullName(promised)} which has an explicit return type of ${toSource(written)}.`,
      `Please add an explicit return type (${wanted ?? toSource(written)} or a subtype of it) to this method as well.`,
    );
  }
  const given = resolve(found, returnType);
  if (!wanted || !given || fits(given, wanted) || (written.kind === "Self" && returnType.kind === "Self")) return;
  if (written.kind === "Self" && isSubtype(given, promised.owner)) return;
  const origin = `which is the return type of the overridden method ${fullName(promised)}`;
  fail(returnType, `this method must return ${wanted}, ${origin}, or a subtype of it, not ${given}`);
}
