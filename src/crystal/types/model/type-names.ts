/** How types are written. */
import type { DeclaredType, Type } from "./types.js";

export function qualifiedName(type: DeclaredType): string {
  const { namespace } = type;
  return namespace?.namespace ? `${qualifiedName(namespace)}::${type.name}` : type.name;
}

const keyText = (key: string): string => (/^[\p{L}_][\p{L}\d_]*$/u.test(key) && key !== "_" ? key : JSON.stringify(key));

/** Members in the order Crystal prints them: by name, with Nil last. */
export function orderedMembers(members: readonly Type[]): Type[] {
  const sortKey = (type: Type): string => (type === type.program.nil ? "\uffff" : write(type, false));
  return members
    .map((type) => ({ type, key: sortKey(type) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ type }) => type);
}

function write(type: Type, markVirtual: boolean, bare = false): string {
  switch (type.kind) {
    case "declared": {
      const params = type.typeParams?.map(({ name }, index) => (index === type.splatIndex ? `*${name}` : name));
      return qualifiedName(type) + (params ? `(${params.join(", ")})` : "");
    }
    case "instance": {
      const label = (index: number): string => (type.keys ? `${keyText(type.keys[index])}: ` : "");
      return (type.writtenName ??= `${qualifiedName(type.declaration)}(${type.args.map((arg, index) => label(index) + write(arg, false, true)).join(", ")})`);
    }
    case "union": {
      if (type.aliasName !== undefined && (bare || type.members.length < 2)) return type.aliasName;
      const text = orderedMembers(type.members)
        .map((member) => write(member, markVirtual))
        .join(" | ");
      return bare ? text : `(${text})`;
    }
    case "virtual":
      return write(type.base, false) + (markVirtual ? "+" : "");
    case "metaclass": {
      const { instance } = type;
      if (instance === type.program.object) return "Object.class";
      const isModule = (instance.kind === "declared" || instance.kind === "instance") && instance.declaration.form === "module";
      return write(instance, markVirtual) + (isModule ? ":Module" : ".class");
    }
    case "parameter":
      return (type.isSplat ? "*" : "") + type.name;
    case "number":
      return String(type.value);
    case "noReturn":
      return "NoReturn";
  }
}

export const typeName = (type: Type): string => write(type, false);

/** The name as compile errors give it, where `Shape+` is Shape or any subclass. */
export const compileTimeName = (type: Type): string => write(type, true);
