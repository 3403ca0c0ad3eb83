/**
 * Decides which structs are copied on assignment. The rest never change, so sharing one cannot be seen.
 *
 * Code can be compiled after values exist, so a user's struct counts as mutable as soon as one of
 * its methods could change it, whether or not that method has been called.
 */
import type { Layouts } from "../../representation/layouts.js";
import { isConcreteStruct } from "../../representation/shapes.js";
import type * as ast from "../../syntax/ast.js";
import { childrenOf } from "../../syntax/index.js";
import { ancestorsOf } from "../../types/model/hierarchy.js";
import { asInstanceOf, isModule, isNominal } from "../../types/model/types.js";
import type { DeclaredType, Type } from "../../types/model/types.js";

function assignsInstanceVariable(node: ast.Node): boolean {
  const targets = node.kind === "Assign" || node.kind === "OpAssign" ? [node.target] : node.kind === "MultiAssign" ? node.targets : [];
  return targets.some(({ kind }) => kind === "InstanceVar") || childrenOf(node).some(assignsInstanceVariable);
}

function hasUserMutator({ methods, spans }: DeclaredType): boolean {
  if (spans.every(({ source }) => source.library)) return false;
  return methods.known().some(({ def }) => def.name !== "initialize" && !def.source.library && assignsInstanceVariable(def));
}

export class Mutability {
  private readonly mutated = new Set<Type>();
  private readonly verdicts = new Map<Type, boolean>();
  private readonly mutators = new Map<DeclaredType, boolean>();

  constructor(private readonly layouts: Layouts) {}

  /** Records changes to fields. True if a struct that was taken to be immutable no longer is. */
  noteMutated(types: Iterable<Type>): boolean {
    const before = this.mutated.size;
    for (const type of types) {
      const base = type.kind === "virtual" ? type.base : type;
      if (isNominal(base) && base.declaration.form === "struct") this.mutated.add(base);
    }
    if (this.mutated.size === before) return false;
    const immutable = [...this.verdicts].filter(([, mutable]) => !mutable).map(([type]) => type);
    for (const type of immutable) this.verdicts.delete(type);
    return immutable.filter((type) => this.needsCopy(type)).length > 0;
  }

  /** Whether a value of this static type can be a mutable struct. */
  needsCopy(type: Type): boolean {
    if (type.kind === "virtual") return type.base.declaration.form === "struct";
    if (type.kind !== "union" && !isConcreteStruct(type)) return isModule(type);
    let verdict = this.verdicts.get(type);
    if (verdict === undefined) {
      this.verdicts.set(type, false);
      verdict = type.kind === "union" ? type.members.some((member) => this.needsCopy(member)) : this.isMutable(type);
      this.verdicts.set(type, verdict);
    }
    return verdict;
  }

  private isMutable(struct: Type): boolean {
    if (asInstanceOf(struct, struct.program.staticArray)) return true;
    const changes = (ancestor: Type): boolean =>
      this.mutated.has(ancestor) || (isNominal(ancestor) && this.hasMutator(ancestor.declaration));
    const { fields } = this.layouts.of(struct);
    return fields.length > 0 && (ancestorsOf(struct).some(changes) || fields.some((field) => this.needsCopy(field.type)));
  }

  private hasMutator(declaration: DeclaredType): boolean {
    let found = this.mutators.get(declaration);
    if (found === undefined) this.mutators.set(declaration, (found = hasUserMutator(declaration)));
    return found;
  }
}
