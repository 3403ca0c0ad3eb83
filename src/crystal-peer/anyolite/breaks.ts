/** A `break` in a Crystal block, on its way through Ruby to the call that the block was given to. */
import { Jump } from "../../exchange/index.js";
import type { Conversation } from "../../exchange/index.js";

type Proc = (() => unknown) & { g?: () => Conversation<unknown> };

const breaks = new WeakMap<object, Jump>();

export function leave(target: object): never {
  if (!breaks.has(target)) breaks.set(target, new Jump());
  throw breaks.get(target);
}

export function* untilLeft(target: object, body: Proc): Conversation<null> {
  try {
    if (body.g) yield* body.g();
    else body();
  } catch (thrown) {
    if (thrown !== breaks.get(target)) throw thrown;
  } finally {
    const jump = breaks.get(target);
    if (jump) jump.isOver = true;
  }
  return null;
}
