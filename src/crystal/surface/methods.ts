/** Which methods of a type others see, and under what names. Signatures are worked out on first use. */
import type { SurfaceOptions } from "../../image/surface.js";
import { ancestorsOf } from "../types/model/hierarchy.js";
import type { Method } from "../types/model/members.js";
import type { Program } from "../types/model/program.js";
import { declarationOf, isEnum, isModule, isNominal, isUninstantiated } from "../types/model/types.js";
import type { DeclaredType, NominalType, Type } from "../types/model/types.js";
import { MethodAnnotations, isAnnotated, useFor } from "./annotations.js";
import type { Side } from "./annotations.js";
import { findAll, isLibraryMethod, narrowed, ownMethods, signatureOf, specialization, squeezed, withoutOverridden } from "./definitions.js";
import type { Found } from "./definitions.js";
import { isFlags } from "./members.js";
import type { Parameter, Signature } from "./signature.js";

export interface MethodGroup {
  signatures(): Signature[];
  /** Inherited from Enumerable and its kin, so a peer's own method of that name wins. */
  yielding?: boolean;
  /** All from the standard library, so there is nothing to check before its first call. */
  library?: boolean;
  /** From `Object` or `Enum`, so any other method of that name hides it. */
  fromRoot?: boolean;
}

export type VisibleMethods = Map<string, MethodGroup>;

const COLLECTION_MODULES = new Set(["Enumerable", "Iterable", "Iterator", "Indexable"]);
const SKIPPED: Record<Side, RegExp> = { instance: /^(initialize|dup|clone|pretty_print)$/, class: /^(new|allocate|<=|dup|clone)$/ };
const SKIPPED_UNLESS_SPECIALIZED = /^(rb_.*|finalize|to_unsafe)$/;
/** Defined with an IO or a hasher, and called without. */
const PRINTERS = ["to_s", "inspect", "hash"];
/** A class method of `Object`, and the first parameter of the constructor that it needs. */
const READERS = [
  ["from_json", "JSON::PullParser"],
  ["from_yaml", "YAML::ParseContext"],
];
const ENUM_CLASS_METHODS = ["names", "values", "each", "parse", "parse?", "from_value", "from_value?", "valid?"];

function lineageOf(type: Type): DeclaredType[] {
  return ancestorsOf(type).flatMap((ancestor) => (isNominal(ancestor) ? [ancestor.declaration] : []));
}

function isCollectionModule(declaration: DeclaredType): boolean {
  const outer = declaration.namespace === declaration.program.top ? declaration : declaration.namespace;
  return outer !== undefined && COLLECTION_MODULES.has(outer.name) && outer.namespace === outer.program.top;
}

/** The ancestors whose methods are copied: not the roots, nor what only the roots include. */
function sourcesOf(type: NominalType, side: Side, options: SurfaceOptions): Type[] {
  if (side === "class") {
    const extended = ancestorsOf(type.metaclass).filter((each) => isNominal(each) && isModule(each));
    return [type.metaclass, ...extended.filter((each) => !ancestorsOf(type.program.object.metaclass).includes(each))];
  }
  if (options.ignoreAncestors || isAnnotated(type.declaration, "IgnoreAncestorMethods")) return [type];
  const all = ancestorsOf(type);
  const root = all.findIndex(
    (each) => each !== type && each.kind === "declared" && each.root && !(options.enumMethods && each === type.program.enum),
  );
  return all.slice(0, root < 0 ? undefined : root);
}

function visible(found: Found, side: Side): boolean {
  const { method, annotations } = found;
  if (method.visibility !== "public" || annotations.excluded) return false;
  if (side === "class") return true;
  const { name } = method.def;
  if (
    PRINTERS.includes(name) &&
    method.def.params.some((param) => /^(io|hasher)$/.test(param.name) || squeezed(param.restriction) === "IO")
  )
    return false;
  return !SKIPPED_UNLESS_SPECIALIZED.test(name) || specialization(found) !== undefined;
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** The table for one side of a type. `accepts` narrows it to some defs, as for the top level of a library. */
function methodTable(type: NominalType, side: Side, options: SurfaceOptions, accepts?: (method: Method) => boolean): VisibleMethods {
  const lineage = lineageOf(type);
  const owners = sourcesOf(type, side, options);
  const exclusions = (side === "class" ? options.classExclusions : options.instanceExclusions) ?? [];
  const annotated = lineage.some(({ annotations }) => annotations.length > 0);
  const table: VisibleMethods = new Map();
  const add = (name: string, list: () => Found[], traits: Omit<MethodGroup, "signatures">): void => {
    const earlier = table.get(name);
    const signatures = once(() => [...(earlier?.signatures() ?? []), ...list().map((found) => signatureOf(found, type, lineage))]);
    table.set(name, { signatures, ...traits });
  };
  for (const name of new Set(owners.flatMap((owner) => [...ownMethods(owner).keys()]))) {
    if (SKIPPED[side].test(name) || exclusions.includes(name)) continue;
    const having = owners.filter((owner) => ownMethods(owner).has(name));
    const methods = having.flatMap((owner) => ownMethods(owner).get(name)!).filter((method) => accepts?.(method) ?? true);
    if (methods.length === 0 || (name.startsWith("unsafe_") && methods.every(isLibraryMethod))) continue;
    const yielding = name !== "each" && having.every((owner) => isCollectionModule(declarationOf(owner)!));
    const list = once(() =>
      narrowed(withoutOverridden(findAll(having, name, side, lineage))).filter(
        (found) => methods.includes(found.method) && visible(found, side),
      ),
    );
    // Ordering overloads parses them, so the library's many methods are listed by name alone.
    const plain = !annotated && methods.every(isLibraryMethod) && !SKIPPED_UNLESS_SPECIALIZED.test(name) && !PRINTERS.includes(name);
    if (plain) {
      if (methods.some(({ visibility }) => visibility === "public")) add(name, list, { yielding, library: true });
    } else {
      for (const exposed of new Set(list().map(({ annotations }) => annotations.exposedName))) {
        add(exposed, () => list().filter(({ annotations }) => annotations.exposedName === exposed), { yielding });
      }
    }
  }
  return table;
}

/** A module's instance methods are seen only on the types that include it. */
export function instanceTable(type: NominalType, options: SurfaceOptions): VisibleMethods {
  if (isModule(type)) return new Map();
  const table = methodTable(type, "instance", options);
  addHabits(table, type, (name) => options.instanceExclusions?.includes(name) === true || isExcluded(lineageOf(type), name));
  for (const sign of ["+", "-"]) {
    const unary =
      table
        .get(sign)
        ?.signatures()
        .filter(({ params }) => params.length === 0) ?? [];
    if (unary.length > 0) table.set(`${sign}@`, { signatures: () => unary });
  }
  return table;
}

/** The class methods of `Object` and `Enum` that mean something for this type, each with its owner. */
function rootClassMethods(type: NominalType): [string, Type][] {
  const { program } = type;
  const constructors = ancestorsOf(type).flatMap((each) => {
    const declaration = declarationOf(each);
    if (!declaration || declaration.root) return [];
    return [...(declaration.methods.get("initialize") ?? []), ...(declaration.classMethods.get("new") ?? [])];
  });
  const reads = (parser: string): boolean =>
    isEnum(type) || constructors.some(({ def }) => squeezed(def.params[0]?.restriction).endsWith(parser));
  const isDefinite = !isModule(type) && !isUninstantiated(type);
  const readers = READERS.filter(([name, parser]) => isDefinite && program.object.classMethods.has(name) && reads(parser));
  return [
    ...readers.map(([name]): [string, Type] => [name, program.object.metaclass]),
    ...(isEnum(type) ? ENUM_CLASS_METHODS : []).map((name): [string, Type] => [name, program.enum.metaclass]),
  ];
}

/** A type's own class methods over its parent's. As in Crystal, the parent's other overloads of a name stay callable. */
export function overlaid(inherited: Iterable<[string, MethodGroup]>, own: VisibleMethods): VisibleMethods {
  const table = new Map(inherited);
  const keyOf = ({ params, block }: Signature): string =>
    [...params.map(({ name, restriction }) => `${name}:${squeezed(restriction)}`), block !== undefined].join();
  for (const [name, group] of own) {
    const above = table.get(name);
    if (!above || above.fromRoot) table.set(name, group);
    else if (!group.fromRoot) {
      const signatures = once(() => {
        const keys = group.signatures().map(keyOf);
        return [...group.signatures(), ...above.signatures().filter((signature) => !keys.includes(keyOf(signature)))];
      });
      table.set(name, { signatures });
    }
  }
  return table;
}

export function classTable(type: NominalType, options: SurfaceOptions): VisibleMethods {
  const table = methodTable(type, "class", options);
  for (const [name, owner] of rootClassMethods(type)) {
    const lineage = lineageOf(type);
    if (table.has(name) || ownMethods(type.metaclass).has(name) || !ownMethods(owner).has(name)) continue;
    if (options.classExclusions?.includes(name) || useFor(lineage, "ExcludeClassMethod", name)) continue;
    const signatures = once(() => findAll([owner], name, "class", lineage).map((found) => signatureOf(found, type, lineage)));
    table.set(name, { signatures, library: true, fromRoot: true });
  }
  const constructors = constructorsOf(type, options);
  return constructors.length > 0 ? table.set("new", { signatures: () => constructors }) : table;
}

/** The top-level methods that the user's files define. */
export const functionTable = (program: Program): VisibleMethods =>
  methodTable(program.top, "instance", {}, (method) => !isLibraryMethod(method));

function isExcluded(lineage: DeclaredType[], name: string): boolean {
  if (useFor(lineage, "ExcludeInstanceMethod", name)) return true;
  const own = lineage.find((type) => type.methods.has(name))?.methods.get(name) ?? [];
  return own.length > 0 && own.every((method) => new MethodAnnotations(method, "instance", []).excluded);
}

/** Whether its annotations leave it `dup` and `clone`. */
export const isCopyable = (type: NominalType): boolean => !["dup", "clone"].some((name) => isExcluded(lineageOf(type), name));

/** What every object has from the roots: printing, and equality wherever it is more than identity. */
function addHabits(table: VisibleMethods, type: NominalType, excluded: (name: string) => boolean): void {
  const scope = { owner: type, self: type };
  const add = (name: string, params: Parameter[]): void => {
    if (excluded(name)) return;
    const own = table.get(name);
    const signatures = once(() => {
      const written = own?.signatures() ?? [];
      const covered = params.length === 0 && written.some((signature) => signature.params.length === 0);
      return covered ? written : [...written, { target: name, params, scope, positionalCount: params.length }];
    });
    table.set(name, { signatures });
  };
  const other = [{ name: "other", type }];
  const byValue = type.declaration.form !== "class";
  const defines = (name: string): boolean => lineageOf(type).some((each) => !each.root && each.methods.has(name));
  add("to_s", []);
  add("inspect", []);
  for (const format of ["to_json", "to_yaml"]) if (table.has(format) && type.program.object.methods.has(format)) add(format, []);
  // Ruby's JSON generator passes its state to `to_json`.
  if (table.has("to_json") && type.program.object.methods.has("to_json")) {
    add("to_json", [{ name: "state", type: type.program.nil, dropped: true }]);
  }
  if (byValue || defines("hash")) add("hash", []);
  if (byValue && !table.has("==")) add("==", other);
  if (isEnum(type)) {
    if (!table.has("value")) add("value", []);
    if (!table.has("<=>")) add("<=>", other);
    if (isFlags(type.declaration)) {
      for (const name of ["|", "&", "^", "includes?"]) if (!table.has(name)) add(name, other);
    }
  }
}

/** The ways to make an instance: the nearest `initialize`s, private ones too, and any `self.new`. None for an abstract type. */
function constructorsOf(type: NominalType, options: SurfaceOptions): Signature[] {
  const { declaration, program } = type;
  const scope = { owner: type, self: type };
  if (declaration.form === "module" || options.instanceExclusions?.includes("initialize")) return [];
  if (isEnum(type)) return [{ target: "new", params: [{ name: "value", type: program.numbers[declaration.numberKind ?? "i32"] }], scope }];
  const lineage = lineageOf(type);
  const ancestors = ancestorsOf(type).filter((each) => !declarationOf(each)?.root);
  const nearest = ancestors.findIndex((each) => ownMethods(each).has("initialize"));
  const owners =
    nearest < 0
      ? []
      : ancestors.filter((each, index) => index === nearest || (isModule(each) && declaration.includes.includes(each as NominalType)));
  const initializers = declaration.abstract ? [] : narrowed(findAll(owners, "initialize", "instance", lineage));
  // A parent's `self.new` is inherited as far as its `initialize` is.
  const heirs = ancestors.slice(0, nearest < 0 ? undefined : nearest + 1).filter((each) => !isModule(each));
  const makers = [...new Set([type, ...heirs])].map(({ metaclass }) => metaclass);
  const factories = withoutOverridden(findAll(makers, "new", "class", lineage)).filter(({ method }) => method.visibility === "public");
  const specialized = initializers.some(specialization);
  const found = [...initializers, ...(specialized ? [] : factories)].filter(({ annotations }) => !annotations.excluded);
  const signatures = found.map((each) => signatureOf(each, type, lineage));
  const implicit = nearest < 0 && !declaration.abstract && !useFor(lineage, "ExcludeInstanceMethod", "initialize");
  return implicit ? [...signatures, { target: "new", params: [], scope }] : signatures;
}
