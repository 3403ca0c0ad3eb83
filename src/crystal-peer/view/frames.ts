/**
 * Runs Crystal on a peer's behalf, and knows meanwhile who is calling and with what block.
 *
 * Conversations can resume in any order, so there is no stack here: each puts its own caller and block
 * in place whenever it runs, and the earlier ones back whenever it stops.
 */
import type { Compiled, RuntimeContext } from "../../runtime/context.js";
import { runToEnd } from "../../runtime/main.js";
import type { Conversation, Outcome, Reference, Value } from "../../exchange/index.js";
import type { Exporter } from "./exporters.js";
import type { View } from "./view.js";
import { FIRST_ARGUMENT } from "../../image/call-text.js";
import type { Receiver } from "./crystal-method.js";
import { Failures } from "./failures.js";
import type { Plan } from "./overload.js";

/** null where a method that stores blocks got none; undefined where no such method is running. */
type GivenBlock = Reference | null | undefined;

export class Frames {
  caller: View | undefined;
  block: GivenBlock;
  readonly failures: Failures;

  constructor(private readonly context: RuntimeContext) {
    this.failures = new Failures(context);
  }

  run(view: View, plan: Plan, receiver: Receiver, values: readonly Value[], block: Reference | undefined): Outcome {
    const { signature, importers, blockImporter } = plan;
    const args = new Array<unknown>(FIRST_ARGUMENT + values.length);
    args[0] = (plan.self ?? receiver).value;
    args[1] = blockImporter ? blockImporter.convert(block!) : block;
    args[2] = view;
    try {
      for (let index = 0; index < values.length; index++) args[FIRST_ARGUMENT + index] = importers[index].convert(values[index]);
    } catch (error) {
      throw this.failures.outward(view, error);
    }
    return this.enter(view, plan.compiled, args, plan.exporter, signature.block === "stored" ? (block ?? null) : this.block);
  }

  /** `run` for a plan that never suspends, and takes its numbers as they are. */
  runWithNumbers(view: View, { compiled, exporter, self }: Plan, receiver: Receiver, numbers: readonly Value[]): Value {
    const outerCaller = this.caller;
    const { length } = numbers;
    const { value } = self ?? receiver;
    this.caller = view;
    try {
      if (length === 0) return exporter(compiled.run(value, undefined, view), 0);
      if (length === 1) return exporter(compiled.run(value, undefined, view, numbers[0]), 0);
      if (length === 2) return exporter(compiled.run(value, undefined, view, numbers[0], numbers[1]), 0);
      return exporter(compiled.run(value, undefined, view, ...numbers), 0);
    } catch (error) {
      throw this.failures.outward(view, error);
    } finally {
      this.caller = outerCaller;
    }
  }

  enter(view: View, compiled: Compiled, args: unknown[], exporter: Exporter, block: GivenBlock = this.block): Outcome {
    if (compiled.suspends) {
      const code = compiled.run(...args) as Conversation<unknown>;
      return this.converse(view, view.options.library ? runToEnd(this.context, code) : code, exporter, block);
    }
    const { caller: outerCaller, block: outerBlock } = this;
    this.caller = view;
    this.block = block;
    try {
      return exporter(compiled.run(...args), 0);
    } catch (error) {
      throw this.failures.outward(view, error);
    } finally {
      this.caller = outerCaller;
      this.block = outerBlock;
    }
  }

  private *converse(view: View, code: Conversation<unknown>, exporter: Exporter, block: GivenBlock): Conversation {
    let answer: unknown;
    let failed = false;
    for (;;) {
      const { caller: outerCaller, block: outerBlock } = this;
      this.caller = view;
      this.block = block;
      let request: unknown;
      try {
        const step = failed ? code.throw(answer) : code.next(answer);
        if (step.done) return exporter(step.value, 0);
        request = step.value;
      } catch (error) {
        throw this.failures.outward(view, error);
      } finally {
        this.caller = outerCaller;
        this.block = outerBlock;
      }
      try {
        answer = yield request;
        failed = false;
      } catch (error) {
        answer = error;
        failed = true;
      }
    }
  }
}
