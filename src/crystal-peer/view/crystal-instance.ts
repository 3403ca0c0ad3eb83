/** A Crystal object, struct or enum member in the hands of a peer. */
import type { Type } from "../../runtime/types.js";
import { Reference } from "../../exchange/index.js";
import type { Keywords, Outcome, Value } from "../../exchange/index.js";
import type { CrystalType } from "./crystal-type.js";

export class CrystalInstance extends Reference {
  readonly language = "crystal";

  /** `value` is in the representation of `crystalType`, which is concrete. */
  constructor(
    protected readonly exposed: CrystalType,
    readonly crystalType: Type,
    readonly value: unknown,
  ) {
    super();
  }

  get className(): string {
    return this.exposed.className;
  }

  override get type(): CrystalType {
    return this.exposed.shownAs;
  }

  send(name: string, args: Value[], keywords?: Keywords, block?: Reference): Outcome {
    return this.exposed.instanceMethod(name).invoke(this, args, keywords, block);
  }
}

/** Where an RbRef may be wanted, Ruby sends a handle that pins its proxy. This gives what the proxy stands for. */
export function ownObject(value: Value): Value {
  const isHandle = value instanceof Reference && value.language !== "crystal" && (value.kind === "object" || value.kind === "type");
  return isHandle ? value.copy(1) : value;
}
