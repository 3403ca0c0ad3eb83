/**
 * The calls of a guest that is not trusted. It can rewrite the bridge's own Ruby code, so every rule about
 * what it may call is kept here, outside its memory, or with the owner of the object.
 */
import {
  BY_COPY,
  type Conversation,
  type Keywords,
  type Method,
  type Outcome,
  Reference,
  refusal,
  settle,
  type TypeReference,
  type Value,
} from "../exchange/index.js";
import { RubyObject, type RubyPeer } from "./requests.js";

/** Gives what the guest is to hold in place of a Reference, which may show it more than it was granted. Nothing refuses it. */
export type Admit = (reference: Reference) => Reference | undefined;

export function notAdmitted({ className }: Reference): Error {
  return refusal("TypeError", `a ${className} of another program cannot be handed to a sandboxed interpreter`);
}

function descendsFrom(type: TypeReference | null | undefined, ancestor: TypeReference): boolean {
  if (!type || type === ancestor) return type === ancestor;
  const { superclass, modules = [] } = type.describe();
  return modules.includes(ancestor) || descendsFrom(superclass, ancestor);
}

export class UntrustedCalls {
  /** For an object that has no type. The first argument is the method's name. */
  readonly byName: Method = {
    invoke: (receiver, [name, ...args], keywords, block) => {
      if (typeof name !== "string") throw refusal("TypeError", "the name of a method must be a String", "ruby");
      const isPlainCall = name === "call" && receiver.kind === "callable" && !keywords && !block;
      return isPlainCall ? receiver.call(args) : this.send(receiver, name, args, keywords, block);
    },
  };

  constructor(
    private readonly guest: RubyPeer,
    private readonly admit: Admit,
  ) {}

  /** Ruby can bind a method to any object. A stranger answers with its own method of that name, if it shows one. */
  instanceMethod(type: TypeReference, name: string): Method {
    const method = type.instanceMethod(name);
    const descendants = new Set<TypeReference | undefined>();
    return {
      copyDepth: method.copyDepth,
      borrowsBlock: method.borrowsBlock,
      isBrief: (receiver, args) => (receiver.type === type || descendants.has(receiver.type)) && method.isBrief?.(receiver, args) === true,
      invoke: (receiver, args, keywords, block) => {
        const actual = receiver.type;
        if (actual === type || descendants.has(actual)) return method.invoke(receiver, args, keywords, block);
        if (!descendsFrom(actual, type)) return receiver.sendOffered(name, args, keywords, block);
        descendants.add(actual);
        return method.invoke(receiver, args, keywords, block);
      },
    };
  }

  private send(receiver: Reference, name: string, args: Value[], keywords?: Keywords, block?: Reference): Outcome {
    if (receiver instanceof RubyObject) return this.sendToNeighbour(receiver, name, args, keywords, block);
    return receiver.sendOffered(name, args, keywords, block);
  }

  /** What the owner does not offer, the guest may still do to its own copy of data, or to its own view of a Crystal object. */
  private *sendToNeighbour(receiver: RubyObject, name: string, args: Value[], keywords?: Keywords, block?: Reference): Conversation {
    const symbol = Symbol.for(name);
    const isOffered = (yield* receiver.sendOffered("respond_to?", [symbol])) === true;
    const inner = isOffered ? receiver : receiver.copy(BY_COPY);
    if (inner === receiver) return yield* receiver.sendOffered(name, args, keywords, block);
    if (!(inner instanceof Reference)) return yield* this.guest.callHelper("send_to_copy", [inner, symbol, ...args], keywords, block);
    const admitted = this.admit(inner);
    if (!admitted) throw notAdmitted(inner);
    if (this.guest.owns(admitted)) return yield* admitted.send(name, args, keywords, block);
    return yield* settle(this.send(admitted, name, args, keywords, block));
  }
}
