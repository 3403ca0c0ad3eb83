/** Ending a program. `exit` unwinds with an exception, so that a guest never ends the process that hosts it. */
import type { RuntimeContext } from "../context.js";
import { Exit } from "../fault.js";

class ExitHandlers {
  any = false;
}

/** Whether `Zoisite.run_exit_handlers` is worth compiling when the program ends. */
export function hasExitHandlers(context: RuntimeContext): boolean {
  return context.state(ExitHandlers).any;
}

export function noteExitHandler(context: RuntimeContext): void {
  context.state(ExitHandlers).any = true;
}

export function exit(context: RuntimeContext, status: number): never {
  context.host.stdout.flush();
  throw new Exit(status);
}
