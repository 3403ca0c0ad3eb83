/**
 * Sends the yields of a call that only reads in batches, by running it ahead of its block.
 *
 * What it yields stays true only while nothing else happens in the program. So the block's owner says how far it has come
 * before it does anything else, and the call is run again up to that yield. From there it goes on one yield at a time.
 */
import { Reference, UNUSED } from "../../exchange/index.js";
import type { Conversation, CopyDepth, Outcome, Value } from "../../exchange/index.js";
import { BatchedBlock } from "../../exchange/batches.js";
import type { Compiled, RuntimeContext, Suspendable } from "../../runtime/context.js";

const FIRST_BATCH = 16;
const LARGEST_BATCH = 16_384;
const GROWTH = 4;
const PAUSE = {};

type Step = IteratorResult<unknown, unknown>;

function* pause(): Conversation {
  yield PAUSE;
  return null;
}

/** Stands in for the block. It collects or skips yields, and pauses the call at the one numbered `until`. */
class Collector extends Reference {
  readonly language = "ruby";
  readonly className = "Proc";
  count = 0;
  until = 0;
  yields: Value[][] | undefined;
  isDirect = false;

  constructor(private readonly block: Reference) {
    super();
  }

  send(_name: string, args: Value[]): Outcome {
    return this.call(args);
  }

  override call(args: Value[], result?: CopyDepth): Outcome {
    if ((this.isDirect ||= result !== UNUSED)) return this.block.call(args, result);
    this.yields?.push(args);
    return ++this.count < this.until ? null : pause();
  }
}

function* goOn(code: Suspendable, first: Step): Suspendable {
  let step = first;
  while (!step.done) {
    let answer: unknown;
    try {
      answer = yield step.value;
    } catch (error) {
      step = code.throw(error);
      continue;
    }
    step = code.next(answer);
  }
  return step.value;
}

function* runAhead(start: (block: Reference) => Suspendable, block: BatchedBlock): Suspendable {
  let collector = new Collector(block);
  let code = start(collector);
  const rewind = (taken: number): void => {
    collector = new Collector(block);
    collector.until = taken;
    code = start(collector);
    if (taken > 0) code.next();
    collector.isDirect = true;
  };
  for (let size = FIRST_BATCH; ; size = Math.min(LARGEST_BATCH, size * GROWTH)) {
    const yields: Value[][] = (collector.yields = []);
    collector.until = collector.count + size;
    let ending: (() => Suspendable) | undefined;
    try {
      const step = code.next();
      if (step.value !== PAUSE) ending = () => goOn(code, step);
    } catch (error) {
      ending = () => {
        throw error;
      };
    }
    try {
      if (yields.length > 0) yield* block.callEach(yields, rewind);
    } catch (error) {
      // Where the client has not said which yield failed, none has run: the batch could not be sent, or it is gone.
      if (!block.isRewound) rewind(collector.count - yields.length + 1);
      return yield* goOn(code, code.throw(error));
    }
    if (block.isRewound) return yield* goOn(code, code.next());
    if (ending) return yield* ending();
  }
}

/** The same code, running ahead of any block that allows it. A timer or a socket could wake a fiber that changes what it reads. */
export function runningAhead({ host }: RuntimeContext, compiled: Compiled): Compiled {
  const run = (self: unknown, block: unknown, ...rest: unknown[]): unknown =>
    block instanceof BatchedBlock && !block.isRewound && !host.loop.isBusy
      ? runAhead((collector) => compiled.run(self, collector, ...rest) as Suspendable, block)
      : compiled.run(self, block, ...rest);
  return { ...compiled, run };
}
