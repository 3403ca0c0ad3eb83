/** The annotations that the compiler knows, and resolving a use of any annotation. */
import { path } from "../../../host/system.js";
import { fail } from "../../../source/diagnostic.js";
import { writtenSpan } from "../../../source/source.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import type { AnnotationUse, MacroMethod, Method } from "../model/members.js";
import type { Program } from "../model/program.js";
import { DeclaredType } from "../model/types.js";
import { programRecord } from "./records.js";
import { describeKind, resolveType } from "./type-expressions.js";

const PUBLIC = [
  "Flags",
  "Deprecated",
  "Experimental",
  "AlwaysInline",
  "NoInline",
  "Raises",
  "ReturnsTwice",
  "ThreadLocal",
  "TargetFeature",
  "Link",
  "Extern",
  "Packed",
  "Naked",
  "CallConvention",
  "Primitive",
];
const LIBRARY_ONLY = ["Primitive", "Native", "NativeCode", "QuotesUndefinedConstant"];

export function declareBuiltinAnnotations(program: Program): void {
  const annotation = (name: string): DeclaredType => new DeclaredType(program, "annotation", name, program.top);
  for (const name of PUBLIC) program.top.names.set(name, annotation(name));
  for (const name of LIBRARY_ONLY) programRecord(program).libraryAnnotations.set(name, annotation(name));
}

export const isBuiltin = ({ type }: AnnotationUse, name: string): boolean => type.name === name && type.spans.length === 0;

export function resolveAnnotation(node: ast.Annotation, owner: DeclaredType): AnnotationUse {
  const { library } = node.source;
  const internal = library ? programRecord(owner.program).libraryAnnotations.get(node.path.names[0]) : undefined;
  const type = internal ?? resolveType(node.path, { owner, self: owner });
  if (type.kind !== "declared" || type.form !== "annotation") fail(node, `${type} is not an annotation, it's a ${describeKind(type)}`);
  const use = { type, node };
  if (library) return use;
  if (isBuiltin(use, "Extern") && node.namedArgs?.some(({ name }) => name === "union")) {
    fail(node, "@[Extern(union: true)] is not supported: the fields of a struct cannot share their bytes");
  }
  if (isBuiltin(use, "Deprecated") || isBuiltin(use, "Experimental")) checkMessageArgument(use);
  return use;
}

export const deprecationOf = ({ annotations }: Method | MacroMethod): AnnotationUse | undefined =>
  annotations.find((use) => isBuiltin(use, "Deprecated"));

/** Only a use in the program's own files is reported, not one in the library or in a shard. */
export function warnDeprecated({ type: { program }, node }: AnnotationUse, name: string, use: Span): void {
  const { source } = writtenSpan(use);
  if (source.library || program.options.loader.shardRoots.some((root) => source.path.startsWith(root + path.sep))) return;
  const [advice] = node.args;
  program.options.warn(use, `Deprecated ${name}.${advice?.kind === "StringLiteral" ? ` ${advice.value}` : ""}`);
}

function checkMessageArgument({ type, node }: AnnotationUse): void {
  const name = type.name.toLowerCase();
  if (node.namedArgs?.length) fail(node, `too many named arguments (given ${node.namedArgs.length}, expected maximum 0)`);
  if (node.args.length > 1) fail(node, `wrong number of ${name} annotation arguments (given ${node.args.length}, expected 1)`);
  if (node.args.some(({ kind }) => kind !== "StringLiteral")) fail(node, "first argument must be a String");
}
