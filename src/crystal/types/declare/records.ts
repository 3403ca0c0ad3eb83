/** What the declaration pass remembers about a program and its types, beyond the type model. */
import { writtenSpan } from "../../../source/source.js";
import type { Span } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";
import type { Alias, AnnotationUse, ClassVariable, InstanceVariable, MacroMethod, Method } from "../model/members.js";
import type { Program } from "../model/program.js";
import { DeclaredType } from "../model/types.js";
import type { NominalType, Type } from "../model/types.js";

export type HookName = "inherited" | "included" | "extended" | "method_added";

/** `@x : T`, `@x = value` or both at once in a type's body; likewise for `@@x`. */
export interface VariableStatement {
  name: string;
  declaredType?: ast.Node;
  value?: ast.Node;
  annotations: readonly AnnotationUse[];
  span: Span;
}

export class TypeRecord {
  readonly variables: VariableStatement[] = [];
  /** What may assign variables, in source order. Library defs other than `initialize` are left out, and so stay unread. */
  readonly code: (VariableStatement | Method)[] = [];
  readonly abstractMethods: Method[] = [];
  readonly hooks: { name: HookName; macro: MacroMethod }[] = [];
  readonly classVariables = new Map<string, ClassVariable>();
}

export class ProgramRecord {
  readonly loadedFiles = new Set<string>();
  readonly fileScopes = new Map<string, DeclaredType>();
  /** Library files not loaded yet, by the last name of each type that they declare. */
  readonly autoloads = new Map<string, { namespace: string; load(): void }[]>();
  /** Annotations that only the library sees, so that their names stay free for users. */
  readonly libraryAnnotations = new Map<string, DeclaredType>();
  /** Lets nearly every call skip the search for a macro. */
  readonly macroNames = new Set<string>();
  readonly types = new Map<DeclaredType, TypeRecord>();
  readonly instanceVariables = new Map<NominalType, ReadonlyMap<string, InstanceVariable>>();
  /** The variables of the types that may have objects. Later files can add to them, but not change them. */
  readonly fixedVariables = new Map<NominalType, ReadonlyMap<string, InstanceVariable>>();
  /** The rest is the work that `declareFiles` has left to do once every file is read. */
  readonly finishedHooks: MacroMethod[] = [];
  readonly userTypes = new Set<DeclaredType>();
  readonly userAliases: Alias[] = [];
  readonly plainCalls: { call: ast.Call; scope: DeclaredType }[] = [];
}

const programs = new WeakMap<Program, ProgramRecord>();

export function programRecord(program: Program): ProgramRecord {
  let record = programs.get(program);
  if (!record) programs.set(program, (record = new ProgramRecord()));
  return record;
}

export function typeRecord(type: DeclaredType): TypeRecord {
  const { types } = programRecord(type.program);
  let record = types.get(type);
  if (!record) types.set(type, (record = new TypeRecord()));
  return record;
}

/** The module that holds the private top-level declarations of the file that a span is in, if there are any. */
export function fileScope(program: Program, span: Span): DeclaredType | undefined {
  const { fileScopes } = programRecord(program);
  return fileScopes.size === 0 ? undefined : fileScopes.get(writtenSpan(span).source.path);
}

/** Where a declaration written in `scope` is kept: a private one at the top level belongs to its file. */
export function homeOf(scope: DeclaredType, visibility: ast.Visibility, span: Span): DeclaredType {
  const { program } = scope;
  if (scope !== program.top || visibility !== "private") return scope;
  let home = fileScope(program, span);
  if (!home) {
    home = new DeclaredType(program, "module", program.top.name, undefined);
    programRecord(program).fileScopes.set(writtenSpan(span).source.path, home);
  }
  return home;
}

/** True for the top level and for the private scope of a file. */
export const isTopLevel = (type: Type): boolean => type.kind === "declared" && type.namespace === undefined;

/** Written in a user's file, or produced by a macro that such a file calls. */
export const isUserCode = (span: Span): boolean => !writtenSpan(span).source.library;

export const hasUserCode = (type: DeclaredType): boolean =>
  typeRecord(type).code.some((code) => isUserCode("def" in code ? code.def : code.span));
