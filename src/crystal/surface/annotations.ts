/** Reads Anyolite's annotations, which stand either on a def or, naming the method, on its type. */
import type { Side } from "../../image/surface.js";
import type * as ast from "../syntax/ast.js";
import { toSource } from "../syntax/index.js";
import type { AnnotationUse, Method } from "../types/model/members.js";
import type { DeclaredType } from "../types/model/types.js";

export type { Side };

const SUFFIXES: Record<Side, string> = { instance: "InstanceMethod", class: "ClassMethod" };

/** The arguments of each use of `Anyolite::name`. */
export function usesOf(annotations: readonly AnnotationUse[], name: string): ast.Node[][] {
  return annotations
    .filter(({ type }) => type.name === name && type.namespace?.name === "Anyolite")
    .map(({ node }) => [...node.args, ...(node.namedArgs ?? []).map(({ value }) => value)]);
}

export const isAnnotated = (type: DeclaredType, name: string): boolean => usesOf(type.annotations, name).length > 0;

/** A name given bare, as a string or as a symbol. */
export function nameIn(node: ast.Node): string {
  return node.kind === "StringLiteral" || node.kind === "SymbolLiteral" ? node.value : toSource(node);
}

export function numberIn(node: ast.Node | undefined): number | undefined {
  return node?.kind === "NumberLiteral" ? Number(node.value) : undefined;
}

/** The remaining arguments of the first use whose first argument is `subject`. */
export function useFor(types: readonly DeclaredType[], name: string, subject: string): ast.Node[] | undefined {
  for (const type of types) {
    const use = usesOf(type.annotations, name).find(([first]) => first && nameIn(first) === subject);
    if (use) return use.slice(1);
  }
  return undefined;
}

/** The annotations that apply to one method, as seen from a type whose ancestors (itself first) are `lineage`. */
export class MethodAnnotations {
  constructor(
    private readonly method: Method,
    private readonly side: Side,
    private readonly lineage: readonly DeclaredType[],
  ) {}

  onDef(name: string): ast.Node[] | undefined {
    return usesOf(this.method.annotations, name)[0];
  }

  onType(name: string): ast.Node[] | undefined {
    return useFor(this.lineage, name + SUFFIXES[this.side], this.method.def.name);
  }

  get(name: string): ast.Node[] | undefined {
    return this.onDef(name) ?? this.onType(name);
  }

  get excluded(): boolean {
    return this.onDef("Exclude") !== undefined || (this.onType("Exclude") !== undefined && this.get("Include") === undefined);
  }

  get exposedName(): string {
    const [name] = this.get("Rename") ?? [];
    return name ? nameIn(name) : this.method.def.name;
  }
}
