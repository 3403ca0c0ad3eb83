/** The constants and nested types that others see in a namespace. */
import type { Member, MemberOptions } from "../../image/surface.js";
import { resolveType } from "../types/declare/index.js";
import { isUserType, isWhollyUsers } from "../types/model/ownership.js";
import { isUninstantiated } from "../types/model/types.js";
import type { DeclaredType, NominalType, Type } from "../types/model/types.js";
import { nameIn, useFor, usesOf } from "./annotations.js";

/** The last segment of a type's name, or what an annotation makes it. */
export function exposedTypeName(type: NominalType): string {
  const { annotations, name } = type.declaration;
  const [renamed] = usesOf(annotations, "RenameClass")[0] ?? usesOf(annotations, "RenameModule")[0] ?? [];
  return renamed ? nameIn(renamed) : name;
}

/** In order of definition. */
export function membersIn(namespace: DeclaredType, { exclusions = [], generics = false }: MemberOptions = {}): Member<Type>[] {
  const members: Member<Type>[] = [];
  for (const [written, entry] of [...namespace.names]) {
    if (entry.kind === "noReturn" || entry.visibility !== "public") continue;
    if (exclusions.includes(written) || useFor([namespace], "ExcludeConstant", written)) continue;
    const [renamed] = useFor([namespace], "RenameConstant", written) ?? [];
    const name = renamed ? nameIn(renamed) : written;
    const { doc } = entry;
    if (entry.kind === "constant") {
      const enumValue = entry.enumValue?.toString();
      if (namespace.namespace || isWhollyUsers(entry.span)) members.push({ kind: "constant", name, written, enumValue, doc });
    } else if (entry.kind === "alias") {
      if (!isWhollyUsers(entry.span)) continue;
      const type = entry.resolved ?? resolveType(entry.value, { owner: namespace, self: namespace });
      if (type.kind === "instance" && type.declaration.spans.slice(0, 1).some(isWhollyUsers))
        members.push({ kind: "type", name, type, doc });
    } else if (entry.form !== "annotation" && (namespace.namespace || isUserType(entry))) {
      if (isUninstantiated(entry) && !(generics && isUserType(entry))) continue;
      const isHome = !renamed && entry.namespace === namespace;
      members.push({ kind: "type", name: renamed ? name : exposedTypeName(entry), type: entry, doc, isHome });
    }
  }
  return members;
}

export const isFlags = (type: DeclaredType): boolean => type.annotations.some((use) => use.type.name === "Flags");
