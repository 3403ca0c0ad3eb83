/** Gives each class and module a name that is unique on one connection, for clients that asked for types by name. */
import { StaleHandleError, type TypeReference } from "../src/exchange/index.js";

export class TypeNames {
  private readonly names = new Map<TypeReference, string>();
  private readonly types = new Map<string, TypeReference>();

  /** Two programs may each have a `Point`. The second to cross is `Point#2`. */
  nameOf(type: TypeReference): string {
    let name = this.names.get(type);
    if (name !== undefined) return name;
    const own = (name = type.describe().name);
    for (let rank = 2; this.types.has(name); rank++) name = `${own}#${rank}`;
    this.names.set(type, name);
    this.types.set(name, type);
    return name;
  }

  get(name: string): TypeReference {
    const type = this.types.get(name);
    if (!type) throw new StaleHandleError(`no type named ${name} has crossed this connection`);
    return type;
  }
}
