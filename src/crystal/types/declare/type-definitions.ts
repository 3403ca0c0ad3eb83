/** Creating and reopening classes, structs, modules and annotations; declaring aliases and constants; mixing in modules. */
import { fail } from "../../../source/diagnostic.js";
import { spanOf } from "../../../source/source.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { addExtend, addInclude, ancestorFor, setSuperclass } from "../model/hierarchy.js";
import type { Alias, Constant, TypeScope } from "../model/members.js";
import { qualifiedName } from "../model/type-names.js";
import { DeclaredType, TypeParameter, devirtualize, isModule, isNominal, isUninstantiated } from "../model/types.js";
import type { Form, NominalType, Type } from "../model/types.js";
import { resolveAlias } from "./aliases.js";
import { inheritedName, lookupPath, ownName, pathText } from "./names.js";
import type { Named } from "./names.js";
import { fileScope, homeOf, isTopLevel, isUserCode, programRecord } from "./records.js";
import { applyArguments, describeKind, resolveType, scopeOf } from "./type-expressions.js";

/** Where a definition puts its name, and what has that name already. */
export interface Slot {
  namespace: DeclaredType;
  name: string;
  visibility: ast.Visibility;
  existing: Named | undefined;
}

/** A path may start with the name of the type that it is written in, or with a type that is private to the file. */
function firstNamespace(scope: DeclaredType, name: string, span: Span): Named | undefined {
  if (isTopLevel(scope)) return fileScope(scope.program, span)?.names.get(name);
  return scope.name === name && !ownName(scope, name) ? scope : undefined;
}

/** The namespace of `A::B::C`. It is not looked for in the namespaces around; parts that do not exist become modules. */
function namespaceFor(path: ast.Path, scope: DeclaredType): DeclaredType {
  let namespace = path.global ? scope.program.top : scope;
  for (let length = 1; length < path.names.length; length++) {
    const prefix = { ...path, names: path.names.slice(0, length) };
    const name = path.names[length - 1];
    const named: Named | undefined = (length === 1 ? firstNamespace(namespace, name, path) : undefined) ?? inheritedName(namespace, name);
    const found = named?.kind === "alias" ? resolveAlias(named) : named;
    if (found?.kind === "constant") fail(path, `${pathText(prefix)} is not a type, it's a constant`);
    if (found && !isNominal(found)) fail(path, `${found} can't be used as a namespace`);
    if (found) namespace = found.declaration;
    else namespace = opened(createType({ namespace, name, visibility: "public", existing: undefined }, "module", path), path);
  }
  return namespace;
}

export function slotFor(path: ast.Path, scope: DeclaredType, visibility: ast.Visibility): Slot {
  if (visibility === "protected") fail(path, "can only use 'private' for types");
  const outer = namespaceFor(path, scope);
  const name = path.names[path.names.length - 1];
  const namespace = homeOf(outer, visibility, path);
  const filePrivate = namespace === scope.program.top ? fileScope(scope.program, path)?.names.get(name) : undefined;
  return { namespace, name, visibility, existing: filePrivate ?? ownName(namespace, name) };
}

export function createType({ namespace, name, visibility }: Slot, form: Form, span: Span): DeclaredType {
  if (namespace.form === "enum" || namespace.form === "annotation") fail(span, `can't declare type inside ${namespace.form} ${namespace}`);
  const type = new DeclaredType(namespace.program, form, name, namespace);
  type.visibility = visibility;
  namespace.names.set(name, type);
  return type;
}

/** The type that a definition reopens, or undefined if it defines a new one. */
export function reopenedType({ existing, name }: Slot, form: Form, span: Span): DeclaredType | undefined {
  if (!existing) return undefined;
  if (existing.kind === "constant") fail(span, `${name} is not a ${form}, it's a constant`);
  const type = existing.kind === "alias" ? resolveAlias(existing) : existing;
  if (type.kind === "declared" && (type.form === form || (form === "class" && type === type.program.class))) return type;
  return fail(span, `${name} is not a ${form}, it's a ${type.kind === "declared" ? type.form : describeKind(type)}`);
}

/** Notes one more place that opens the type. */
export function opened(type: DeclaredType, node: Span & { doc?: string }): DeclaredType {
  type.spans.push(spanOf(node));
  type.doc = node.doc ?? type.doc;
  if (isUserCode(node)) programRecord(type.program).userTypes.add(type);
  return type;
}

function setTypeParams(type: DeclaredType, node: ast.ClassDef | ast.ModuleDef): void {
  type.typeParams = node.typeParams?.map((name) => new TypeParameter(type, name));
  type.splatIndex = node.splatIndex;
}

function checkSameTypeParams(type: DeclaredType, node: ast.ClassDef | ast.ModuleDef): void {
  if (!node.typeParams) return;
  if (!type.typeParams) fail(node.name, `${type} is not a generic ${type.form}`);
  const list = (names: string[], splatIndex?: number): string =>
    names.map((name, at) => (at === splatIndex ? `*${name}` : name)).join(", ");
  const [before, now] = [
    list(
      type.typeParams.map(({ name }) => name),
      type.splatIndex,
    ),
    list(node.typeParams, node.splatIndex),
  ];
  if (before !== now) fail(node.name, `type var${type.typeParams.length > 1 ? "s" : ""} must be ${before}, not ${now}`);
}

/** A superclass is looked up around the class, but may use the class's own type parameters. */
function resolveSuperclass(node: ast.Node, scope: DeclaredType, type?: DeclaredType, head?: NominalType): NominalType {
  const freeVars = new Map<string, Type>(type?.typeParams?.map((param) => [param.name, param]));
  const around: TypeScope = { owner: scope, self: scope, freeVars };
  const superclass = devirtualize(head && node.kind === "Generic" ? applyArguments(head, node, around) : resolveType(node, around));
  if (!isNominal(superclass) || !/class|struct/.test(superclass.declaration.form)) {
    fail(node, `${superclass} is not a class, it's a ${describeKind(superclass)}`);
  }
  if (node.kind === "Generic") {
    const outer = node.args.find(
      (arg) => arg.kind === "Path" && !freeVars.has(arg.names[0]) && lookupPath(arg, around)?.kind === "parameter",
    );
    if (outer) fail(outer, `undefined constant ${pathText(outer as ast.Path)}`);
  }
  return superclass;
}

function checkInheritable(superclass: NominalType, node: ast.ClassDef, name: string): void {
  const { declaration, program } = superclass;
  const [form, at] = [node.struct ? "struct" : "class", node.superclass];
  if (isUninstantiated(superclass)) fail(at, `generic type arguments must be specified when inheriting ${superclass}`);
  if (declaration === program.enum) fail(at, "can't inherit Enum. Use the enum keyword to define enums");
  if (declaration.form !== form) fail(at, `can't make ${form} '${name}' inherit ${declaration.form} '${superclass}'`);
  if (node.struct && !declaration.abstract) fail(at, `can't extend non-abstract struct ${superclass}`);
}

export function declareClass(node: ast.ClassDef, scope: DeclaredType, visibility: ast.Visibility): { type: DeclaredType; isNew: boolean } {
  const form = node.struct ? "struct" : "class";
  const slot = slotFor(node.name, scope, visibility);
  const existing = reopenedType(slot, form, node.name);
  if (existing) {
    checkSameTypeParams(existing, node);
    const superclass = node.superclass && resolveSuperclass(node.superclass, scope, existing);
    if (superclass && String(superclass) !== String(existing.superclass)) {
      fail(node.superclass, `superclass mismatch for class ${existing} (${superclass} for ${existing.superclass})`);
    }
    return { type: opened(existing, node), isNew: false };
  }

  // The superclass's name must not find the new class, but its arguments may: `class Node < Tree(Node)`.
  const written = node.superclass;
  const head = written && resolveSuperclass(written.kind === "Generic" ? written.name : written, scope);
  const type = createType(slot, form, node.name);
  type.abstract = node.abstract;
  setTypeParams(type, node);
  try {
    let superclass = head ?? (node.struct ? scope.program.struct : scope.program.reference);
    if (written?.kind === "Generic") superclass = resolveSuperclass(written, scope, type, head);
    checkInheritable(superclass, node, slot.name);
    setSuperclass(type, superclass);
    // Resolving the arguments may have asked for the ancestors of the class while it had none.
    if (written?.kind === "Generic") scope.program.hierarchyVersion++;
  } catch (error) {
    slot.namespace.names.delete(slot.name);
    throw error;
  }
  return { type: opened(type, node), isNew: true };
}

export function declareModule(node: ast.ModuleDef, scope: DeclaredType, visibility: ast.Visibility): DeclaredType {
  const slot = slotFor(node.name, scope, visibility);
  let type = reopenedType(slot, "module", node.name);
  if (type) checkSameTypeParams(type, node);
  else setTypeParams((type = createType(slot, "module", node.name)), node);
  return opened(type, node);
}

export function declareAnnotation(node: ast.AnnotationDef, scope: DeclaredType, visibility: ast.Visibility): DeclaredType {
  const slot = slotFor(node.name, scope, visibility);
  const existing = reopenedType(slot, "annotation", node.name);
  return existing ?? opened(createType(slot, "annotation", node.name), node);
}

export function declareAlias(node: ast.Alias, scope: DeclaredType, visibility: ast.Visibility): void {
  const { namespace, name, existing } = slotFor(node.name, scope, visibility);
  if (existing?.kind === "alias") fail(node, `alias ${name} is already defined`);
  if (existing) {
    fail(
      node,
      `can't alias ${name} because it's already defined as a ${existing.kind === "constant" ? "constant" : describeKind(existing)}`,
    );
  }
  const alias: Alias = { kind: "alias", name, owner: namespace, value: node.value, visibility, span: spanOf(node), doc: node.doc };
  namespace.names.set(name, alias);
  if (isUserCode(node) && !scope.foreign) programRecord(scope.program).userAliases.push(alias);
}

export function declareConstant(node: ast.Assign, target: ast.Path, scope: DeclaredType, visibility: ast.Visibility): Constant {
  if (visibility === "protected") fail(node, "can only use 'private' for constants");
  const { namespace: owner, name, existing } = slotFor(target, scope, visibility);
  if (existing) fail(target, `already initialized constant ${isTopLevel(owner) ? name : `${qualifiedName(owner)}::${name}`}`);
  const constant: Constant = { kind: "constant", name, owner, scope, value: node.value, visibility, span: spanOf(target), doc: node.doc };
  owner.names.set(name, constant);
  return constant;
}

/** Carries out an `include` or an `extend`, and gives the module. */
export function mixIn(node: ast.Include | ast.Extend, type: DeclaredType): NominalType {
  const module = resolveType(node.name, scopeOf(type));
  if (!isNominal(module) || !isModule(module)) fail(node.name, `${module} is not a module, it's a ${describeKind(module)}`);
  if (isUninstantiated(module)) fail(node.name, `generic type arguments must be specified when including ${module}`);
  // The top level is its own class, so there the two words mean the same.
  if (node.kind === "Extend" && !isTopLevel(type)) addExtend(type, module);
  else if (type.form === "module" && ancestorFor(module, type)) fail(node, "cyclic include detected");
  else addInclude(type, module);
  return module;
}
