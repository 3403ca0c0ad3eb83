/** Gives each class and module a name that is unique on one connection, for clients that asked for types by name. */
import { StaleHandleError, type TypeReference } from "../src/exchange/index.js";
import type { NumberedPrograms } from "./programs.js";

export class TypeNames {
  private readonly names = new Map<TypeReference, string>();
  private readonly types = new Map<string, TypeReference>();

  constructor(readonly programs?: NumberedPrograms) {}

  /** Two programs may each have a `Point`. Unless they are numbered, the second to cross is `Point#2`. */
  nameOf(type: TypeReference): string {
    let name = this.names.get(type);
    if (name !== undefined) return name;
    const [own, suffix] = this.programs?.partsOfName(type) ?? [type.describe().name, ""];
    name = own + suffix;
    for (let rank = 2; this.types.has(name); rank++) name = `${own}#${rank}${suffix}`;
    this.names.set(type, name);
    this.types.set(name, type);
    return name;
  }

  get(name: string): TypeReference {
    const type = this.types.get(name) ?? this.programs?.find(name);
    if (!type) throw new StaleHandleError(`no type named ${name} has crossed this connection`);
    if (!this.names.has(type)) this.nameOf(type);
    return type;
  }

  /** Lets go of the types of a numbered program. */
  forget(program: number): void {
    for (const [name, type] of this.types) {
      if (!name.endsWith(`@${program}`)) continue;
      this.types.delete(name);
      this.names.delete(type);
    }
  }
}
