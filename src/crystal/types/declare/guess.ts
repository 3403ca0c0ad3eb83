/**
 * Guessing the type of an undeclared variable from the expressions assigned to it.
 *
 * Crystal goes by the look of an expression, without typing it: literals, `Type.new`, restricted parameters,
 * constants, and calls whose return type is written down. Anything else gives no guess.
 */
import { CompileFailure } from "../../../source/diagnostic.js";
import { spanOf } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import { childrenOf } from "../../syntax/index.js";
import { acceptsShape } from "../../syntax/signatures.js";
import { methodsByShape } from "./overloads.js";
import { instantiate, namedTupleOf, procOf, tupleOf } from "../model/generics.js";
import { ancestorFor, isSubtype, virtualOf } from "../model/hierarchy.js";
import type { Constant, Method, TypeScope } from "../model/members.js";
import type { Program } from "../model/program.js";
import { asTuple, declarationOf, devirtualize, isNominal, isUninstantiated, membersOf } from "../model/types.js";
import type { DeclaredType, NominalType, Type } from "../model/types.js";
import { merge, nilable } from "../model/unions.js";
import { isMacroCode, previewExpansion, someNode } from "./assignments.js";
import type { Assignment } from "./assignments.js";
import { globalType, lookupPath, undefinedConstant } from "./names.js";
import { fileScope, isUserCode } from "./records.js";
import { instantiateChecked, isStorable, resolveType, scopeOf, unlessInvalid, writtenMembers } from "./type-expressions.js";

/** Where an expression stands. */
interface Setting {
  scope: TypeScope;
  def?: ast.Def;
  /** `self` is the class, as in a class method or a type's body. */
  onClass: boolean;
}

export class Guesser {
  /** The first error met on the way, which says more than that nothing could be guessed. */
  failure: CompileFailure | undefined;
  /** A generic type that was instantiated without its arguments. */
  bareGeneric: DeclaredType | undefined;
  private readonly following = new Set<Constant | Method>();

  /** `variableType` gives the type of another variable of the same owner, if that is known yet. */
  constructor(
    private readonly program: Program,
    private readonly variableType: (name: string) => Type | undefined,
  ) {}

  /** The guess for one assignment in the code of `owner`. */
  assigned({ value, element, method }: Assignment, owner: NominalType): Type | undefined {
    const setting = { scope: scopeOf(owner), def: method?.def, onClass: method?.owner.kind !== "declared" };
    try {
      const type = this.guess(value, setting);
      return element === undefined ? type : type && asTuple(type)?.args[element];
    } catch (error) {
      if (!(error instanceof CompileFailure)) throw error;
      this.failure ??= error;
      return undefined;
    }
  }

  private guess(node: ast.Node, setting: Setting): Type | undefined {
    const { program } = this;
    switch (node.kind) {
      case "Nop":
      case "NilLiteral":
        return program.nil;
      case "BoolLiteral":
      case "Not":
      case "IsA":
      case "RespondsTo":
        return program.bool;
      case "NumberLiteral":
        return program.numbers[node.numberKind];
      case "CharLiteral":
        return program.char;
      case "StringLiteral":
      case "StringInterpolation":
        return program.string;
      case "SymbolLiteral":
        return program.symbol;
      case "RegexLiteral":
        return globalType(program, "Regex");
      case "MagicConstant":
        return node.name.includes("LINE") ? program.int32 : program.string;
      case "SizeOf":
      case "InstanceSizeOf":
      case "AlignOf":
      case "InstanceAlignOf":
      case "OffsetOf":
        return program.int32;
      case "ArrayLiteral":
        return this.collection(node, program.array, node.of && [node.of], [node.elements], setting);
      case "HashLiteral": {
        const columns = [node.entries.map(({ key }) => key), node.entries.map(({ value }) => value)];
        return this.collection(node, program.hash, node.of && [node.of.key, node.of.value], columns, setting);
      }
      case "RangeLiteral":
        return this.ifAll([node.from, node.to], setting, (ends) => instantiate(program.range, ends));
      case "TupleLiteral":
        return this.ifAll(node.elements, setting, (types) => tupleOf(program, types));
      case "NamedTupleLiteral":
        return this.ifAll(
          node.entries.map(({ value }) => value),
          setting,
          (types) =>
            namedTupleOf(
              program,
              node.entries.map(({ key }) => key),
              types,
            ),
        );
      case "ProcLiteral":
        return this.procLiteral(node, setting);
      case "Cast":
        return this.written(node.target, setting);
      case "NilableCast":
        return this.written(node.target, setting, nilable);
      case "UninitializedVar":
        return resolveType(node.declaredType, setting.scope);
      case "Assign":
        return (node.target.kind === "InstanceVar" ? this.guess(node.target, setting) : undefined) ?? this.guess(node.value, setting);
      case "OpAssign":
        return node.op === "||" ? this.guess(node.value, setting) : undefined;
      case "Expressions":
        return this.guess(node.items.at(-1) ?? { ...spanOf(node), kind: "Nop" }, setting);
      case "If":
      case "Unless":
        return this.anyOf([node.then, node.else], setting);
      case "Case":
        return this.anyOf(
          [...node.whens.map(({ body }) => body), ...(node.else ? [node.else] : [])],
          setting,
          !node.else && !node.exhaustive,
        );
      case "And":
        return this.anyOf([node.left, node.right], setting);
      case "Or":
        return this.either(node, setting);
      case "Var":
        return node.name === "self" ? this.self(setting) : this.parameter(node, setting);
      case "InstanceVar":
      case "ClassVar":
        return this.following.size === 0 ? this.variableType(node.name) : undefined;
      case "Path":
        return this.named(node, setting);
      case "Generic":
        return this.written(node, setting, (type) => type.metaclass);
      case "Call":
        return this.call(node, setting) ?? this.expanded(node, setting);
      case "MacroExpression":
      case "MacroIf":
      case "MacroFor":
        return this.expanded(node, setting);
      default:
        return undefined;
    }
  }

  private expanded(node: ast.Node, setting: Setting): Type | undefined {
    const { def, scope } = setting;
    const expansion = isNominal(scope.owner) && !def?.macroDef ? previewExpansion(node, def, scope.owner) : undefined;
    return expansion && this.guess(expansion, setting);
  }

  private ifAll(nodes: ast.Node[], setting: Setting, build: (types: Type[]) => Type): Type | undefined {
    const types = nodes.map((node) => this.guess(node, setting));
    return types.every((type): type is Type => type !== undefined && isStorable(type)) ? build(types.map(virtualOf)) : undefined;
  }

  /** Branches that give no guess are passed over: they may raise, or have the type of the others. */
  private anyOf(nodes: ast.Node[], setting: Setting, orNil = false): Type | undefined {
    const types = nodes.flatMap((node) => this.guess(node, setting) ?? []);
    return types.length > 0 ? merge(this.program, orNil ? [...types, this.program.nil] : types) : undefined;
  }

  private either({ left, right }: ast.Or, setting: Setting): Type | undefined {
    const [first, second] = [this.guess(left, setting), this.guess(right, setting)];
    const types = [...(first ? membersOf(first).filter((type) => type !== this.program.nil) : []), ...(second ? [second] : [])];
    return types.length > 0 ? merge(this.program, types) : undefined;
  }

  /** A type that is written out. It gives no guess if it depends on how the method is called. */
  private written(node: ast.Node, setting: Setting, then = (type: Type): Type => type): Type | undefined {
    if (node.kind === "TypeOf") return this.ifAll(node.values, setting, (types) => then(merge(this.program, types)));
    const freeVars = setting.def?.freeVars ?? [];
    const depends = (part: ast.Node): boolean =>
      part.kind === "Underscore" || part.kind === "TypeOf" || (part.kind === "Path" && freeVars.includes(part.names[0]));
    return someNode(node, depends) ? undefined : then(resolveType(node, setting.scope));
  }

  private collection(
    node: ast.ArrayLiteral | ast.HashLiteral,
    plain: Type,
    of: ast.Node[] | undefined,
    columns: ast.Node[][],
    setting: Setting,
  ): Type | undefined {
    const type = node.name ? this.written(node.name, setting) : plain;
    if (type?.kind !== "declared" || !type.typeParams) return type;
    const args =
      of?.map((arg) => this.written(arg, setting)) ??
      columns.map((column) => this.ifAll(column, setting, (types) => merge(this.program, types)));
    return args.every((arg) => arg !== undefined) ? instantiateChecked(type, args, node) : undefined;
  }

  private procLiteral({ def }: ast.ProcLiteral, setting: Setting): Type | undefined {
    const types = [...def.params.map(({ restriction }) => restriction), def.returnType].map((node) => node && this.written(node, setting));
    return types.every((type) => type !== undefined) ? instantiateChecked(this.program.proc, types, def) : undefined;
  }

  private self({ scope, onClass }: Setting): Type {
    return onClass ? scope.self.metaclass : scope.self;
  }

  private parameter(use: ast.Var, setting: Setting): Type | undefined {
    const { name } = use;
    const { def } = setting;
    if (!def) return undefined;
    const param = [...def.params, def.doubleSplat, def.blockParam].find((each) => each?.name === name);
    const assignsIt = (node: ast.Node): boolean =>
      node.kind === "Assign" &&
      node.target.kind === "Var" &&
      node.target.name === name &&
      (node.source !== use.source || node.end <= use.start);
    if (!param || (!param.assigns && someNode(def.body, assignsIt))) return undefined;
    const { restriction, defaultValue } = param;
    if (param === def.doubleSplat || param === def.params[def.splatIndex ?? -1]) {
      return restriction?.kind === "Splat" || restriction?.kind === "DoubleSplat" ? this.written(restriction.value, setting) : undefined;
    }
    if (restriction) return this.written(restriction, setting);
    if (param === def.blockParam) return procOf([], this.program.nil);
    return defaultValue && this.guess(defaultValue, setting);
  }

  /** Follows a constant or a method to its expression, unless that is where the guess came from. */
  private follow(target: Constant | Method, guess: () => Type | undefined): Type | undefined {
    if (this.following.has(target)) return undefined;
    this.following.add(target);
    try {
      return guess();
    } finally {
      this.following.delete(target);
    }
  }

  private named(path: ast.Path, setting: Setting): Type | undefined {
    if (setting.def?.freeVars?.includes(path.names[0])) return undefined;
    const found = lookupPath(path, setting.scope) ?? undefinedConstant(path, setting.scope);
    if (found.kind === "number") return this.program.numbers[found.numberKind];
    if (found.kind !== "constant") return found.metaclass;
    if (found.enumValue !== undefined) return found.owner;
    const scope = scopeOf(found.scope);
    const guessed = this.follow(found, () => this.guess(found.value, { scope, onClass: true }));
    if (guessed || isUserCode(found.span)) return guessed;
    // Whether a library constant can be guessed must not depend on how our library happens to write it.
    return this.program.typeOfExpression({ ...found.span, kind: "TypeOf", values: [path] }, setting.scope);
  }

  private call(call: ast.Call, setting: Setting): Type | undefined {
    const { program } = this;
    if (!call.receiver) {
      const onOwnClass = setting.onClass && !call.global ? this.callOnClass(call, setting.scope.self, setting) : undefined;
      if (onOwnClass || !(call.global || setting.onClass)) return onOwnClass;
      const file = fileScope(program, call);
      return this.result(call, file?.methods.has(call.name) ? file : program.top, true);
    }
    const receiver = this.guess(call.receiver, setting);
    if (receiver?.kind === "metaclass") return this.callOnClass(call, receiver.instance, setting);
    if (!receiver) return undefined;
    const args = call.args.map((arg) => unlessInvalid(() => this.guess(arg, setting)));
    const results = membersOf(receiver).map((member) => this.result(call, devirtualize(member), false, args));
    return results.every((type) => type !== undefined) ? merge(program, results) : undefined;
  }

  private callOnClass(call: ast.Call, instance: Type, setting: Setting): Type | undefined {
    const type = devirtualize(instance);
    if (type === this.program.pointer && call.name === "malloc" && call.args.length === 2) {
      return this.ifAll([call.args[1]], setting, (element) => instantiate(this.program.pointer, element));
    }
    const isNew = call.name === "new";
    const result = isNew && this.hasInitialize(call, type) ? undefined : this.result(call, type.metaclass, true);
    if (result && isStorable(result)) return result;
    if (!isNew) return undefined;
    if (!isUninstantiated(type)) return type;
    this.bareGeneric ??= declarationOf(type);
    return undefined;
  }

  private hasInitialize(call: ast.Call, type: Type): boolean {
    const declaration = declarationOf(type);
    if (!declaration) return false;
    // The library's own `new` methods give the type itself, bar those of abstract types and modules.
    const isOwn = declaration.spans.length > 0 && isUserCode(declaration.spans[0]);
    if (!isOwn) return !declaration.abstract && declaration.form !== "module";
    return declaration.methods.get("initialize")?.some(({ def }) => acceptsShape(def, call)) ?? false;
  }

  /** The one type that all the methods which the call might reach say they return, or else that of the overload for the guessed `args`. */
  private result(call: ast.Call, receiver: Type, mayReadBody: boolean, args?: (Type | undefined)[]): Type | undefined {
    const methods = methodsByShape(call, receiver);
    const instance = receiver.kind === "metaclass" ? receiver.instance : receiver;
    const results = methods.map((method) => {
      const { def } = method;
      const declaration = declarationOf(method.owner)!;
      const owner = ancestorFor(instance, declaration) ?? ancestorFor(receiver, declaration) ?? declaration;
      const setting = { scope: { owner, self: instance }, def, onClass: true };
      const type = unlessInvalid(() => {
        if (def.returnType) return this.written(def.returnType, setting);
        return mayReadBody && methods.length === 1 ? this.follow(method, () => this.bodyResult(def.body, setting)) : undefined;
      });
      return type && isUninstantiated(instance) && mentionsParameters(type, instance) ? undefined : type;
    });
    if (results.every((type) => type === results[0])) return results[0];
    return args && results[methods.findIndex((method) => takesTypes(method, args))];
  }

  private bodyResult(body: ast.Node, setting: Setting): Type | undefined {
    const results: ast.Node[] = [];
    const findReturns = (node: ast.Node): void => {
      if (node.kind === "Return") results.push(node.value ?? { ...spanOf(node), kind: "Nop" });
      if (node.kind !== "ProcLiteral" && !isMacroCode(node)) childrenOf(node).forEach(findReturns);
    };
    findReturns(body);
    const last = body.kind === "Expressions" ? body.items.at(-1) : body;
    return this.ifAll(last?.kind === "Return" ? results : [...results, body], setting, (types) => merge(this.program, types));
  }
}

function takesTypes({ def, owner }: Method, args: (Type | undefined)[]): boolean {
  const scope = scopeOf(declarationOf(owner)!);
  const admits = (node: ast.Node, type: Type): boolean =>
    writtenMembers(node)?.some((member) => admits(member, type)) ?? unlessInvalid(() => isSubtype(type, resolveType(node, scope))) === true;
  return args.every((type, index) => {
    const restriction = def.params[index]?.restriction;
    return type !== undefined && (!restriction || admits(restriction, type));
  });
}

function mentionsParameters(type: Type, generic: Type): boolean {
  if (type.kind === "parameter") return type.owner === generic;
  if (type.kind === "metaclass") return mentionsParameters(type.instance, generic);
  if (type.kind === "virtual") return mentionsParameters(type.base, generic);
  const parts = type.kind === "instance" ? type.args : type.kind === "union" && !type.aliasName ? type.members : [];
  return parts.some((part) => mentionsParameters(part, generic));
}
