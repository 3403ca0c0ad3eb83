/** Counts the user's declarations, by which a caller can tell whether some code has added to the program. */
import type * as ast from "../../syntax/ast.js";
import type { Program } from "../model/program.js";
import { isUserCode } from "./records.js";

const DECLARATIONS: ReadonlySet<ast.Node["kind"]> = new Set([
  "Def",
  "Macro",
  "ClassDef",
  "ModuleDef",
  "EnumDef",
  "AnnotationDef",
  "Alias",
  "Include",
  "Extend",
  "Require",
] as const);

const counts = new WeakMap<Program, number>();

export const declarationCount = (program: Program): number => counts.get(program) ?? 0;

export function countDeclaration(program: Program, node: ast.Node): void {
  const declares = DECLARATIONS.has(node.kind) || (node.kind === "Assign" && node.target.kind === "Path");
  if (declares && isUserCode(node)) counts.set(program, declarationCount(program) + 1);
}
