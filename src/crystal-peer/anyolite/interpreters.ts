/** The Ruby interpreters that a program has open, and which of them a call without a receiver means. */
import type { Host } from "../../host/host.js";
import { Backtraces } from "../../runtime/backtrace.js";
import type { RuntimeContext } from "../../runtime/context.js";
import { currentFiber } from "../../runtime/fiber-natives.js";
import { Scheduler } from "../../runtime/fibers/scheduler.js";
import { BridgeClosedError, type Reference } from "../../exchange/index.js";
import { Frames } from "../view/frames.js";
import type { InterpreterFactory, InterpreterOptions } from "../machine.js";
import { View } from "../view/view.js";
import { admitted } from "./admission.js";

type Streams = Pick<Host, "stdout" | "stderr">;

export interface Opened {
  view: View;
  fiber: unknown;
  caller: View | undefined;
}

export class Interpreters {
  /** Where calls go in a loaded library that has opened no interpreter of its own. */
  library: View | undefined;
  private opened: Opened[] = [];
  private readonly frames: Frames;

  constructor(private readonly context: RuntimeContext) {
    this.frames = context.state(Frames);
  }

  open(factory: InterpreterFactory, { stdout, stderr, ...options }: Omit<InterpreterOptions, "host"> & Partial<Streams>): View {
    const own = this.context.host;
    const host = stdout || stderr ? { ...own, stdout: stdout ?? own.stdout, stderr: stderr ?? own.stderr } : own;
    const view: View = new View(this.context, { library: false, guarded: options.sandbox, ruby: () => machine });
    const admit = (reference: Reference): Reference | undefined => admitted(view, reference);
    const scheduler = this.context.state(Scheduler);
    const machine = factory({ ...options, host, group: this, scheduler, admit, checkpoint: () => this.checkpoint() });
    this.choose(view);
    return view;
  }

  /** Makes a view the current one of the running code, until `unchoose` is given the result. */
  choose(view: View): Opened {
    const choice = { view, fiber: currentFiber(this.context), caller: this.frames.caller };
    this.opened.push(choice);
    return choice;
  }

  unchoose(choice: Opened): null {
    this.opened = this.opened.filter((each) => each !== choice);
    return null;
  }

  closed(view: View): void {
    this.opened = this.opened.filter((each) => each.view !== view);
  }

  /** The one that this code opened or chose last, or else the one that called it, or else the latest of all. */
  find(): View | undefined {
    const { caller } = this.frames;
    const fiber = currentFiber(this.context);
    return (
      this.opened.findLast((each) => each.fiber === fiber && each.caller === caller)?.view ??
      caller ??
      this.opened.at(-1)?.view ??
      this.library
    );
  }

  current(): View {
    const view = this.find();
    if (!view) throw new BridgeClosedError("no Ruby interpreter is open: call this inside Anyolite::RbInterpreter.create");
    return view;
  }

  /** What a call from Ruby changes for as long as it runs, and a terminated one never changes back. */
  private checkpoint(): () => boolean {
    const { frames } = this;
    const { caller, block } = frames;
    const backtraces = this.context.state(Backtraces);
    const { dropped } = backtraces;
    return () => {
      const wasInside = frames.caller !== caller;
      Object.assign(frames, { caller, block });
      backtraces.dropped = dropped;
      return wasInside;
    };
  }
}
