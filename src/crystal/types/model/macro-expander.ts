/** What declaring and typing ask of the macro language. Macros look at types in turn, so they are given to a program, not imported. */
import type * as ast from "../../syntax/ast.js";
import type { MacroMethod, TypeScope } from "./members.js";
import type { Program } from "./program.js";
import type { Type } from "./types.js";

/** Where an expansion is set in a program. */
export interface MacroContext {
  program: Program;
  /** The receiver's type or metaclass; `program.top` at the top level. */
  type: Type;
  scope: TypeScope;
  def?: ast.Def;
  locals: Iterable<string>;
  mode?: "normal" | "enum" | ast.LibDef["form"];
}

export interface MacroExpander {
  /** `context` is where the call stands, and `receiver` the type that it names, if it names one. */
  expandCall(method: MacroMethod, call: ast.Call, context: MacroContext, receiver?: Type): ast.Node;
  /** Expands a `{{ }}` or `{% %}` that stands in ordinary code. */
  expandInline(node: ast.Node, context: MacroContext): ast.Node;
  /** Why the macro cannot take this call, in Crystal's words, or undefined if it can. */
  mismatch(macro: ast.Macro, call: ast.Call): string | undefined;
}

/** Thrown by `skip_file`. */
export class SkipFile extends Error {}
