/** Turns a guest's `each` inside out, so that it runs only as far as JavaScript has asked. */
import {
  answerBlocking,
  type Conversation,
  Jump,
  BridgeClosedError,
  Reference,
  type ReferenceKind,
  settle,
  UNUSED,
  type Value,
  waitFor,
} from "../exchange/index.js";
import type { Converter } from "./converter.js";

/** A block that hands each element, or the array of several, to `take`. */
class ElementBlock extends Reference {
  readonly language = "javascript";
  readonly className = "Function";

  constructor(private readonly take: (element: Value) => Conversation) {
    super();
  }

  override get kind(): ReferenceKind {
    return "callable";
  }

  send(_name: string, args: Value[]): Conversation {
    return this.take(args.length > 1 ? args : (args[0] ?? null));
  }
}

class Element {
  constructor(readonly value: Value) {}
}

function* each(enumerable: Reference, converter: Converter, take: (element: Value) => Conversation): Conversation {
  const block = new ElementBlock(function* (element) {
    return yield* take(yield* converter.introduce(element));
  });
  yield* settle(enumerable.send("each", [], undefined, block, UNUSED));
  return null;
}

/** Leaving the loop early is a `break` to the guest, whose `ensure` clauses run. */
export function* elementsOf(enumerable: Reference, converter: Converter): Generator<Value, void> {
  const conversation = each(enumerable, converter, function* (element) {
    yield new Element(element);
    return null;
  });
  let step = conversation.next();
  let isPaused = false;
  try {
    while (!step.done) {
      if (!(step.value instanceof Element)) {
        step = answerBlocking(conversation, step.value);
        continue;
      }
      isPaused = true;
      yield step.value.value;
      isPaused = false;
      step = conversation.next();
    }
  } finally {
    if (isPaused) breakOut(conversation);
  }
}

function breakOut(conversation: Conversation): void {
  try {
    let step = conversation.throw(new Jump());
    while (!step.done) step = step.value instanceof Element ? conversation.next() : answerBlocking(conversation, step.value);
  } catch (error) {
    if (!(error instanceof Jump || error instanceof BridgeClosedError)) throw error;
  }
}

interface Offer {
  element: Value;
  resume(): void;
  stop(jump: Jump): void;
}

/** `finish` runs a conversation to its end. */
export async function* asyncElementsOf(
  enumerable: Reference,
  converter: Converter,
  finish: (conversation: Conversation) => Promise<unknown>,
): AsyncGenerator<Value, void> {
  // Not Promise.race against the end, which would keep every element until then.
  let deliver: (offer: Offer | undefined) => void = () => {};
  const nextOffer = (): Promise<Offer | undefined> =>
    hasEnded ? Promise.resolve(undefined) : new Promise((resolve) => (deliver = resolve));
  let [hasEnded, isLeaving] = [false, false];
  let offered = nextOffer();
  const finished = finish(
    each(enumerable, converter, function* (element) {
      if (!isLeaving) yield* waitFor(new Promise<void>((resume, stop) => deliver({ element, resume, stop })));
      return null;
    }),
  );
  const end = (): void => {
    hasEnded = true;
    deliver(undefined);
  };
  finished.then(end, end);
  let paused: Offer | undefined;
  try {
    while ((paused = await offered)) {
      yield paused.element;
      offered = nextOffer();
      paused.resume();
    }
  } finally {
    isLeaving = true;
    paused?.stop(new Jump());
    await finished.catch((error: unknown) => (error instanceof Jump ? undefined : Promise.reject(error)));
  }
}
