/** What an object of a peer's subclass carries, and how Crystal's own calls reach the peer through it. */
import { Jump, Reference, settle } from "../../exchange/index.js";
import type { Value } from "../../exchange/index.js";
import type { Suspendable } from "../../runtime/context.js";
import { Fault } from "../../runtime/fault.js";
import { toText } from "../../runtime/strings.js";
import type { Str } from "../../runtime/strings.js";
import { typeOfClassValue } from "../../runtime/values.js";
import type { CrystalObject } from "../../runtime/values.js";
import { imported } from "./mismatch.js";
import type { View } from "./view.js";

/** An object that a peer has made of a subclass of its own. */
export interface Linked extends CrystalObject {
  /** Takes a method's name, its arguments, its keywords and its block. It holds the peer's object. */
  $link?: unknown;
  $overrides?: Overrides;
  /** For a module's carrier, the peer's object that it stands for. */
  $standsFor?: Reference;
}

/** The methods that one subclass, or one object with methods of its own, overrides. */
export class Overrides {
  /** By each method's name in Crystal, the name that the peer knows. */
  methods = new Map<string, string>();
  /** The list that `methods` was made from. */
  names: string | undefined;
  /** The call that is just starting came from the peer, through `super`, and is for Crystal's own method. */
  passed: { object: object; name: string } | undefined;

  constructor(
    readonly view: View,
    readonly className: string,
  ) {}

  takes(object: Linked, name: Str): boolean {
    const shown = this.methods.get(toText(name));
    // A finalizer sees a rebuilt object, which has no way back to the peer.
    if (shown === undefined || !(object.$link instanceof Reference)) return false;
    const isPassed = this.passed?.object === object && this.passed.name === shown;
    this.passed = undefined;
    return !isPassed;
  }

  has(name: string): boolean {
    for (const shown of this.methods.values()) if (shown === name) return true;
    return false;
  }
}

/** The fields of an `Anyolite::Loan`. */
interface Loan {
  over: boolean;
  leaving: boolean;
}

/** Ends an override whose block has been left by a `break` or a `return`. */
export function unwind(): never {
  throw new Jump();
}

export function* callOverride(crossing: unknown, object: Linked, target: Str, operands: CrystalObject, loan: Loan | null): Suspendable {
  const { view, methods, className } = object.$overrides!;
  const [result] = typeOfClassValue(crossing).args;
  const name = methods.get(toText(target))!;
  try {
    const [positional, splat, named, doubleSplat, block] = view.exporters.items(operands) as [Value[], Value[]?, ...Map<Value, Value>[]];
    const keywords = doubleSplat ? new Map([...named, ...doubleSplat]) : named;
    const call = (object.$link as Reference).call([name, positional.concat(splat ?? []), keywords, block], view.importers.depthOf(result));
    const value = yield* settle(call);
    return loan?.leaving ? undefined : imported(view, () => `the result of ${className}#${name}`, value, result);
  } catch (error) {
    if (loan?.leaving && error instanceof Jump) return undefined;
    throw view.frames.failures.inward(view, error);
  } finally {
    if (loan) loan.over = true;
  }
}

export function missingOverride({ $overrides }: Linked, label: Str): never {
  throw new Fault(
    "NotImplementedError",
    `${$overrides?.className ?? "a copy of a peer's object"} must implement the abstract ${toText(label)}`,
  );
}
