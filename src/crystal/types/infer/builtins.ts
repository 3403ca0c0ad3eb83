/** Methods that only the compiler can supply. */
import { fail } from "../../../source/diagnostic.js";
import { resolveType, scopeOf, unlessInvalid } from "../declare/type-expressions.js";
import type { Expr } from "../ir.js";
import { declarationOf, isEnum, isNominal, isUninstantiated } from "../model/types.js";
import type { DeclaredType, Metaclass, NominalType, Type } from "../model/types.js";
import { fitTo } from "./autocast.js";
import { cast, classValue, sequence } from "./build.js";
import type { CallSite } from "./call-site.js";
import { abstractRefusal, allocate, initializeFields, raiseAbstract } from "./construct.js";
import { canCall } from "./dispatch.js";
import { refusedIfReached } from "./foreign.js";
import type { Frame } from "./frame.js";
import type { Candidate } from "./lookup.js";
import type { ReceiverCase } from "./receivers.js";
import { literalIndexer } from "./tuples.js";

export type Builtin = (receiver: Expr, args: Expr[]) => Expr;

const baseTypeOf = (type: Type): Type => type.program.numbers[(type as DeclaredType).numberKind!];

function isAllocatable(type: Type): type is NominalType {
  return isNominal(type) && (type.declaration.form === "class" || type.declaration.form === "struct");
}

/** Those that take no arguments, and so may be written as a bare name. */
export function hasBuiltin(type: Type, name: string): boolean {
  if (name === "value") return isEnum(type);
  return name === "allocate" && type.kind === "metaclass" && isAllocatable(type.instance);
}

export function builtinCall(frame: Frame, { type, candidates }: ReceiverCase, staticType: Type, site: CallSite): Builtin | undefined {
  if (site.hasBlock) return undefined;
  // Crystal's own library declares most of the C library, which programs then call without declaring it.
  if (candidates.length === 0 && type.kind === "metaclass" && type.instance === frame.program.top.names.get("LibC")) {
    return (_, args) => sequence([...args, refusedIfReached(frame, site.span, `the C function 'LibC.${site.name}'`)]);
  }
  switch (site.name) {
    case "[]":
    case "[]?":
      return literalIndexer(type, site);
    case "class":
      if (site.args.length > 0 || candidates.some(({ method }) => !method.def.source.library)) return undefined;
      return (self) => (type.kind === "metaclass" ? sequence([self, classValue(frame.program.class)]) : classOf(self, site));
    case "value":
      return isEnum(type) && site.args.length === 0 ? (self) => cast(self, baseTypeOf(type)) : undefined;
    case "new":
      if (type.kind !== "metaclass" || !isEnum(type.instance)) return undefined;
      return redefinesFromValue(frame, type, candidates, site) ? undefined : enumFromValue(type.instance, site);
    case "allocate":
      if (type.kind !== "metaclass" || !isAllocatable(type.instance) || site.args.length > 0 || candidates.length > 0) return undefined;
      return allocator(frame, type.instance, type === staticType, site);
    case "initialize_fields":
      // For `pre_initialize`, which prepares an object that already exists.
      if (type !== frame.program.internals.metaclass || !site.span.source.library) return undefined;
      return (_, [object]) =>
        initializeFields(frame, object, object.type.kind === "virtual" ? object.type.base : (object.type as NominalType));
    default:
      return undefined;
  }
}

function classOf(value: Expr, { span }: CallSite): Expr {
  return {
    op: "intrinsic",
    type: value.type.metaclass,
    intrinsic: { kind: "primitive", name: "class", method: "class" },
    args: [value],
    span,
  };
}

/** Whether the enum has a `new` of its own that takes the value. For the base type, the built-in one beats any that is less strict. */
function redefinesFromValue(frame: Frame, type: Metaclass, candidates: Candidate[], site: CallSite): boolean {
  const base = baseTypeOf(type.instance);
  const own = candidates.filter(({ method }) => {
    const restriction = method.owner === type && method.def.params[0]?.restriction;
    if (!restriction) return false;
    return site.args[0]?.type !== base || unlessInvalid(() => resolveType(restriction, scopeOf(type.instance as NominalType))) === base;
  });
  return own.length > 0 && canCall(frame, classValue(type.instance), site, own);
}

/** What `new` is in an enum that does not define it. */
export function enumFromValue(type: Type, { args, names }: CallSite): Builtin | undefined {
  if (args.length !== 1 || names.some((name) => name !== "value")) return undefined;
  if (args[0].type === type || (args[0].op === "symbol" && fitTo(args[0], type)))
    return (self, [member]) => sequence([self, fitTo(member, type)!]);
  if (!fitTo(args[0], baseTypeOf(type))) return undefined;
  return (self, [value]) => sequence([self, cast(fitTo(value, baseTypeOf(type))!, type)]);
}

function allocator(frame: Frame, type: NominalType, direct: boolean, { span }: CallSite): Builtin {
  const { abstract, form } = declarationOf(type)!;
  if (type.declaration === frame.program.pointer && !span.source.library) fail(span, "can't create instance of a pointer type");
  if (isUninstantiated(type)) fail(span, `can't create instance of generic ${form} ${type.toString()} without specifying its type vars`);
  if (abstract && direct) fail(span, `can't ${abstractRefusal(type)}`);
  return (self) => sequence([self, abstract ? raiseAbstract(frame, span, type) : allocate(frame, type, span)]);
}
