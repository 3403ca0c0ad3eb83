/** The C functions that `ruby/vm/threads/` calls, and the signal that stops a busy thread when its alarm is due or its call overdue. */
import { type Conversation, Reference, refusal, type Value, WholeFloat } from "../exchange/index.js";
import { Interrupt } from "../exchange/interruption.js";
import type { Extension } from "./extension.js";
import type { Machine, VALUE } from "./machine.js";
import type { RubyThread } from "./outer-call.js";
import type { RubyObject, RubyPeer } from "./requests.js";
import type { Threads } from "./threads.js";
import type { OuterLimit } from "./time-limit.js";
import { NIL, TRUE } from "./wasm/constants.js";
import type { Workers } from "./workers.js";

const SIGALRM = 14;
/** A C function that calls no other keeps its locals this far below the stack pointer. */
const RED_ZONE = 128;

/** Nil is for ever. */
function millisecondsIn(seconds: Value): number {
  const number = seconds instanceof WholeFloat ? seconds.value : seconds;
  return typeof number === "number" && !Number.isNaN(number) ? number * 1000 : Infinity;
}

// eslint-disable-next-line require-yield -- only a conversation can throw through Ruby
function* interrupted(): Conversation {
  throw new Interrupt();
}

export function defineThreadPrimitives(
  ruby: Extension,
  peer: RubyPeer,
  threads: Threads,
  workers: () => Workers,
  outerLimit?: OuterLimit,
): void {
  const { reader, talks, calls, timeLimit } = ruby;
  ruby.machine.c.rb_gc_disable_no_rest(); // a definition could not be rewound
  const current = (): RubyThread => timeLimit.call?.thread ?? threads.main;
  ruby.definePrimitive("current_thread", () => {
    const thread = current();
    return thread === threads.main ? TRUE : ((thread.object as RubyObject | undefined)?.address ?? NIL);
  });
  const handleOf = (thread: VALUE): RubyObject => {
    const handle = reader.read(thread);
    if (handle instanceof Reference && peer.owns(handle)) return handle;
    throw refusal("TypeError", "a thread must be an object of this interpreter", "ruby");
  };
  ruby.definePrimitive("adopt_thread", (thread) => (current().object = handleOf(thread)).address);
  ruby.definePrimitive("start_thread", (thread) => {
    const object = handleOf(thread);
    threads.start(object, (started) => workers().runThread(object, started));
    return NIL;
  });
  ruby.definePrimitive("wait", (id, seconds) => {
    const { call } = timeLimit;
    // A call wakes at its deadline, to be stopped.
    const left = call && !call.isBackground ? call.deadline - performance.now() + 1 : Infinity;
    return talks.converse(talks.create(threads.wait(id, Math.min(millisecondsIn(reader.read(seconds)), left))), calls.reply);
  });
  ruby.definePrimitive("wake", (id) => (threads.wake(id), NIL));
  ruby.definePrimitive("set_alarm", (seconds) => {
    current().alarm = performance.now() + millisecondsIn(reader.read(seconds));
    return NIL;
  });
  ruby.definePrimitive("stop_if_overdue", (place) => {
    const location = reader.read(place);
    if (!outerLimit?.stopOverdue(typeof location === "string" ? location : undefined)) return NIL;
    return talks.converse(talks.create(interrupted()), calls.reply);
  });
  ruby.machine.c.rb_gc_enable();
}

/** Ruby runs the handler at its next safe point. Like any signal, this may come anywhere in its C code. */
export function sendAlarm(machine: Machine): void {
  if (machine.unwinding || machine.rewinding) return;
  const { c, memory, layout } = machine;
  c.stackPointer.value -= RED_ZONE;
  c.raise(SIGALRM);
  c.rb_threadptr_check_signal(memory.word(machine.context + layout.context.thread));
  c.stackPointer.value += RED_ZONE;
}
