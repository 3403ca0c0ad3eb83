/** A `break` in a Crystal block, on its way through Ruby to the call that the block was given to. */
import { Jump } from "../../exchange/index.js";
import type { Conversation } from "../../exchange/index.js";

type Proc = (() => unknown) & { g?: () => Conversation<unknown> };

class Break extends Jump {
  constructor(readonly target: object) {
    super();
  }
}

export function leave(target: object): never {
  throw new Break(target);
}

export function* untilLeft(target: object, body: Proc): Conversation<null> {
  try {
    if (body.g) yield* body.g();
    else body();
  } catch (thrown) {
    if (!(thrown instanceof Break && thrown.target === target)) throw thrown;
  }
  return null;
}
