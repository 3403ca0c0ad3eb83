/** The constants and nested types that others see in a namespace. */
import type { Span } from "../../crystal/source.js";
import { resolveType } from "../../crystal/types/declare/index.js";
import type { Constant } from "../../crystal/types/model/members.js";
import { isUninstantiated } from "../../crystal/types/model/types.js";
import type { DeclaredType, NominalType } from "../../crystal/types/model/types.js";
import { nameIn, useFor, usesOf } from "./annotations.js";

export type Member =
  { kind: "type"; name: string; type: NominalType; doc?: string } | { kind: "constant"; name: string; constant: Constant; doc?: string };

export const isUserCode = (span: Span): boolean =>
  !span.source.library && (!span.source.expansion || isUserCode(span.source.expansion.call));

/** The last segment of a type's name, or what an annotation makes it. */
export function exposedTypeName(type: NominalType): string {
  const { annotations, name } = type.declaration;
  const [renamed] = usesOf(annotations, "RenameClass")[0] ?? usesOf(annotations, "RenameModule")[0] ?? [];
  return renamed ? nameIn(renamed) : name;
}

interface MemberOptions {
  exclusions?: readonly string[];
  /** Without this, a generic type appears only through aliases of its instances, which name them. */
  generics?: boolean;
}

/** In order of definition. */
export function membersIn(namespace: DeclaredType, { exclusions = [], generics = false }: MemberOptions = {}): Member[] {
  const members: Member[] = [];
  for (const [written, entry] of [...namespace.names]) {
    if (entry.kind === "noReturn" || entry.visibility !== "public") continue;
    if (exclusions.includes(written) || useFor([namespace], "ExcludeConstant", written)) continue;
    const [renamed] = useFor([namespace], "RenameConstant", written) ?? [];
    const name = renamed ? nameIn(renamed) : written;
    const { doc } = entry;
    if (entry.kind === "constant") {
      if (namespace.namespace || isUserCode(entry.span)) members.push({ kind: "constant", name, constant: entry, doc });
    } else if (entry.kind === "alias") {
      if (!isUserCode(entry.span)) continue;
      const type = entry.resolved ?? resolveType(entry.value, { owner: namespace, self: namespace });
      if (type.kind === "instance" && type.declaration.spans.slice(0, 1).some(isUserCode)) members.push({ kind: "type", name, type, doc });
    } else if (entry.form !== "annotation" && (namespace.namespace || isUserType(entry))) {
      if (isUninstantiated(entry) && !(generics && isUserType(entry))) continue;
      members.push({ kind: "type", name: renamed ? name : exposedTypeName(entry), type: entry, doc });
    }
  }
  return members;
}

/** Whether the user's files define the type, rather than reopen it. */
export function isUserType(type: DeclaredType): boolean {
  return type.spans.length > 0 && type.spans.every(isUserCode) && !type.root;
}

export const isFlags = (type: DeclaredType): boolean => type.annotations.some((use) => use.type.name === "Flags");
