/**
 * The native module behind `require "anyolite"`.
 *
 * Crystal passes operands as one tuple, which knows the static type of each item, and names the result's
 * type by the class `Crossing(Result)`. So a few natives convert everything, and the operations between
 * them see only values of the exchange.
 */
import type { Type } from "../../runtime/types.js";
import { itemName } from "../../image/escape.js";
import type { RuntimeContext } from "../../runtime/context.js";
import { toText } from "../../runtime/strings.js";
import type { Str } from "../../runtime/strings.js";
import { typeOfClassValue } from "../../runtime/values.js";
import type { CrystalObject } from "../../runtime/values.js";
import { BY_REFERENCE, WholeFloat, isConversation, refusal, settle } from "../../exchange/index.js";
import type { Conversation, Language, Reference, Value } from "../../exchange/index.js";
import { Frames } from "../view/frames.js";
import { imported } from "../view/mismatch.js";
import type { InterpreterFactory } from "../machine.js";
import { heldHash, holdsEqual } from "../view/held-equality.js";
import { isReleased, makeRbRef, release, viewOf } from "../view/rb-ref.js";
import { TableOptions } from "../view/table-options.js";
import { View } from "../view/view.js";
import { leave, untilLeft } from "./breaks.js";
import { capturedOutput } from "./captured-output.js";
import { Interpreters, type Opened } from "./interpreters.js";
import { QUESTIONS } from "./questions.js";
import { RUBY_CALLS, subjectOf } from "./ruby-calls.js";
import type { Operation } from "./ruby-calls.js";
import { WRAPPING, defineWaiting } from "./wrapping.js";
import { callOverride, missingOverride, unwind } from "../view/overrides.js";

const OPERATIONS: Record<string, Operation> = { ...RUBY_CALLS, ...WRAPPING };

const FIRST_OPERAND = itemName(0);

const resultTypeOf = (crossing: unknown): Type => typeOfClassValue(crossing).args[0];

/** A call goes to the interpreter of its first operand, if that is an RbRef. */
const viewFor = (context: RuntimeContext, operands: CrystalObject): View =>
  viewOf(operands[FIRST_OPERAND]) ?? context.state(Interpreters).current();

/** By the rule of the language that gave the value. */
function isTruthy(value: Value, language: Language): boolean {
  return language === "javascript" ? Boolean(value instanceof WholeFloat ? value.value : value) : value !== null && value !== false;
}

function* callBlock(
  crossing: unknown,
  view: View,
  block: Reference,
  items: CrystalObject | null,
  subject: Str,
  scope?: CrystalObject,
): Conversation<unknown> {
  const result = resultTypeOf(crossing);
  try {
    if (view.waiting.length > 0) yield* defineWaiting(view);
    const args = items ? view.exporters.items(items) : [];
    const isPredicate = result === view.builtins.bool;
    const depth = isPredicate ? BY_REFERENCE : view.importers.depthOf(result);
    const within = scope ? view.exporters.items(scope)[0] : null;
    let value: Value;
    if (within !== null && block.callWithin) value = yield* settle(block.callWithin(within, args, depth));
    else value = block.callRequest ? ((yield block.callRequest(args, depth)) as Value) : yield* settle(block.call(args, depth));
    return isPredicate ? isTruthy(value, block.language) : imported(view, toText(subject), value, result);
  } catch (error) {
    throw view.frames.failures.inward(view, error, true);
  }
}

function* perform(context: RuntimeContext, crossing: unknown, operation: Str, operands: CrystalObject): Conversation<unknown> {
  const result = resultTypeOf(crossing);
  let view: View | undefined;
  try {
    view = viewFor(context, operands);
    const name = toText(operation);
    if (view.waiting.length > 0 && name !== "wrap") yield* defineWaiting(view);
    const values = view.exporters.items(operands);
    const outcome = OPERATIONS[name](view, values, view.importers.depthOf(result));
    return imported(view, () => subjectOf(name, values), isConversation(outcome) ? yield* outcome : outcome, result);
  } catch (error) {
    throw context.state(Frames).failures.inward(view, error);
  }
}

function ask(context: RuntimeContext, crossing: unknown, question: Str, operands: CrystalObject): unknown {
  let view: View | undefined;
  try {
    view = viewFor(context, operands);
    return imported(view, "the value", QUESTIONS[toText(question)](view, view.exporters.items(operands)), resultTypeOf(crossing));
  } catch (error) {
    throw context.state(Frames).failures.inward(view, error);
  }
}

function* close(context: RuntimeContext, anchor: CrystalObject): Conversation<null> {
  const view = viewOf(anchor)!;
  const ruby = view.options.ruby();
  try {
    if (!ruby.closed) yield* defineWaiting(view);
    if (!ruby.closed && !view.options.library) yield* ruby.finish();
    return null;
  } catch (error) {
    throw view.frames.failures.inward(view, error);
  } finally {
    context.state(Interpreters).closed(view);
  }
}

/** Gives the RbRef that ties an `RbInterpreter` to its view. */
function open(
  factory: InterpreterFactory | undefined,
  context: RuntimeContext,
  interpreter: unknown,
  settings: CrystalObject,
): CrystalObject {
  try {
    if (!factory) throw refusal("NotImplementedError", "this program may not open Ruby interpreters of its own");
    const reader = new View(context, { library: false, ruby: () => context.state(Interpreters).current().options.ruby() });
    const [sandbox, timeLimitMs, memoryLimitMb, ruby, stdout, stderr, ...lists] = reader.exporters.items(settings) as [boolean, ...Value[]];
    const [read, write, env, loadPaths] = lists.map((list) => list ?? []) as string[][];
    const optional = {
      timeLimitMs: (timeLimitMs as number | null) ?? undefined,
      memoryLimitMb: (memoryLimitMb as number | null) ?? undefined,
      ruby: (ruby as string | null) ?? undefined,
      stdout: stdout === null ? undefined : capturedOutput(context, stdout as Reference),
      stderr: stderr === null ? undefined : capturedOutput(context, stderr as Reference),
    };
    const view = context.state(Interpreters).open(factory, { sandbox, ...optional, read, write, env, loadPaths });
    view.interpreter = interpreter;
    return makeRbRef(view, null);
  } catch (error) {
    throw context.state(Frames).failures.inward(undefined, error);
  }
}

/** The module to register on a program under the name "anyolite". Without a factory, `RbInterpreter.new` raises. */
export function anyoliteNatives(factory?: InterpreterFactory): object {
  return {
    callBlock,
    callBlockWithin: callBlock,
    callOverride,
    missingOverride,
    perform,
    ask,
    close,
    leave,
    untilLeft,
    unwind,
    heldHash,
    isReleased,
    release,
    open: open.bind(undefined, factory),
    holdsEqual,
    earlierFrames: (context: RuntimeContext, exception: CrystalObject) => context.state(Frames).failures.earlierFrames(exception),
    isOptionActive: (context: RuntimeContext, option: symbol) => context.state(TableOptions).has(option.description!),
    switchOption: (context: RuntimeContext, option: symbol, on: boolean) => context.state(TableOptions).switch(option.description!, on),
    choose: (context: RuntimeContext, anchor: CrystalObject) => context.state(Interpreters).choose(viewOf(anchor)!),
    unchoose: (context: RuntimeContext, choice: Opened) => context.state(Interpreters).unchoose(choice),
    anchorOf: (view: View) => makeRbRef(view, null),
    interpreterOf: (view: View) => view.interpreter ?? null,
    hasInterpreter: (context: RuntimeContext) => context.state(Interpreters).find() !== undefined,
    currentView(context: RuntimeContext): View {
      try {
        return context.state(Interpreters).current();
      } catch (error) {
        throw context.state(Frames).failures.inward(undefined, error);
      }
    },
  };
}
