/** `zoisite repl`: reads Ruby or Crystal, runs each complete entry, and prints its value. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { GuestExit } from "../exchange/index.js";
import { exitStatus, STACK_FLAGS } from "../sandbox/node-process.js";
import type { Arguments } from "./arguments.js";
import { crystalEvaluator, type Evaluator, rubyEvaluator } from "./repl-languages.js";
import { interruptibly, openLines } from "./repl-terminal.js";
import { describeError, print, warn } from "./report.js";
import { requireFile } from "./sources.js";

/** Both languages would accept this at the end of a text, where here it asks for another line. */
const CONTINUED = /\\\n$/;

/** The terminal belongs to the main thread, whose stack can only be sized as Node starts. */
async function restartWithDeepStack(): Promise<number> {
  const child = spawn(process.execPath, [...STACK_FLAGS, ...process.argv.slice(1)], { stdio: "inherit" });
  // The terminal sends Ctrl-C to both processes.
  process.on("SIGINT", () => {});
  for (const signal of ["SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, "exit");
  return exitStatus(code, signal);
}

/** Gathers lines into entries, and runs them. */
class Entries {
  pending = "";
  private evaluator: Evaluator;

  constructor(private readonly start: () => Evaluator) {
    this.evaluator = start();
  }

  /** Gives the exit status if the entry ends the session. */
  take(line: string): number | undefined {
    const entry = `${this.pending}${line}\n`;
    this.pending = "";
    try {
      const complete = entry.trim() === "" || (!CONTINUED.test(entry) && interruptibly(() => this.evaluator.run(entry)));
      if (complete === false) this.pending = entry;
      if (complete === undefined) {
        warn("\nInterrupted. The libraries are loaded again, and earlier entries are forgotten.");
        this.evaluator = this.start();
      }
    } catch (error) {
      if (error instanceof GuestExit) return error.status;
      warn(describeError(error));
    }
    return undefined;
  }

  /** Runs the `at_exit` hooks. */
  finish(): void {
    this.evaluator.finish();
  }
}

export default async function repl(given: Arguments): Promise<number> {
  if (!STACK_FLAGS.every((flag) => process.execArgv.includes(flag))) return restartWithDeepStack();
  const [language, evaluator] = given.flag("crystal") ? ["crystal", crystalEvaluator] : ["ruby", rubyEvaluator];
  const libraries = [...given.operands, ...given.list("with")];
  libraries.forEach(requireFile);
  const entries = new Entries(() => evaluator(libraries, given.list("define")));
  const lines = openLines(language);
  const prompt = (): void => {
    lines.setPrompt(entries.pending ? `${" ".repeat(language.length)}| ` : `${language}> `);
    lines.prompt();
  };
  let status: number | undefined;
  lines.on("SIGINT", () => {
    entries.pending = "";
    prompt();
  });
  // Each line runs before the next is echoed, so pasted text looks as if it were typed.
  lines.on("line", (line) => {
    status ??= entries.take(line);
    if (status === undefined) prompt();
    else lines.close();
  });
  prompt();
  await once(lines, "close");
  if (status === undefined && lines.terminal) print("");
  if (entries.pending) warn("Error: the input ended in the middle of an entry");
  entries.finish();
  return status ?? (entries.pending ? 1 : 0);
}
