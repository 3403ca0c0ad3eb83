/** `zoisite repl`: reads Ruby or Crystal, runs each complete entry, and prints its value. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import vm from "node:vm";
import { GuestExit } from "../exchange/index.js";
import { exitStatus, STACK_FLAGS } from "../sandbox/node-process.js";
import type { Arguments } from "./arguments.js";
import { crystalEvaluator, rubyEvaluator } from "./repl-languages.js";
import type { Evaluator } from "./repl-languages.js";
import { describeError, warn } from "./report.js";
import { requireFile } from "./sources.js";

const HISTORY_SIZE = 500;
/** Both languages would accept this at the end of a text, where here it asks for another line. */
const CONTINUED = /\\\n$/;

function historyFile(language: string): string {
  return path.join(process.env.XDG_STATE_HOME || path.join(os.homedir(), ".local", "state"), "zoisite", `${language}-history`);
}

function readHistory(file: string): string[] {
  try {
    return fs.readFileSync(file, "utf8").split("\n").filter(Boolean).reverse();
  } catch {
    return [];
  }
}

function saveHistory(file: string, history: string[]): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, `${history.toReversed().join("\n")}\n`, { mode: 0o600 });
  } catch {
    // History is a convenience, and a home folder may be read-only.
  }
}

/** Ctrl-C stops the code wherever it is, so the language has to start afresh. Gives undefined then. */
function interruptibly(run: () => boolean): boolean | undefined {
  const { stdin } = process;
  if (stdin.isTTY) stdin.setRawMode(false);
  try {
    return vm.runInNewContext("run()", { run }, { breakOnSigint: true }) as boolean;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") return undefined;
    throw error;
  } finally {
    if (stdin.isTTY) stdin.setRawMode(true);
  }
}

/** The terminal belongs to the main thread, whose stack can only be sized as Node starts. */
async function restartWithDeepStack(): Promise<number> {
  const child = spawn(process.execPath, [...STACK_FLAGS, ...process.argv.slice(1)], { stdio: "inherit" });
  // The terminal sends Ctrl-C to both processes.
  process.on("SIGINT", () => {});
  for (const signal of ["SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, "exit");
  return exitStatus(code, signal);
}

export default async function repl(given: Arguments): Promise<number> {
  if (!STACK_FLAGS.every((flag) => process.execArgv.includes(flag))) return restartWithDeepStack();
  const language = given.flag("crystal") ? "crystal" : "ruby";
  const libraries = [...given.operands, ...given.list("with")];
  libraries.forEach(requireFile);
  const start = (): Evaluator => (language === "crystal" ? crystalEvaluator : rubyEvaluator)(libraries, given.list("define"));
  let evaluator = start();
  let pending = "";
  const terminal = process.stdin.isTTY === true;
  const history = historyFile(language);
  const lines = readline.createInterface({
    input: process.stdin,
    output: terminal ? process.stdout : undefined,
    terminal,
    historySize: HISTORY_SIZE,
    history: terminal ? readHistory(history) : [],
  });
  const prompt = (): void => {
    lines.setPrompt(pending ? `${" ".repeat(language.length)}| ` : `${language}> `);
    if (terminal) lines.prompt();
  };
  lines.on("history", (entries) => saveHistory(history, entries));
  lines.on("SIGINT", () => {
    pending = "";
    lines.write(null, { ctrl: true, name: "e" });
    lines.write(null, { ctrl: true, name: "u" });
    process.stdout.write("^C\n");
    prompt();
  });
  lines.on("SIGTSTP", () => {
    process.stdin.setRawMode(false);
    process.once("SIGCONT", () => {
      process.stdin.setRawMode(true);
      lines.prompt(true);
    });
    // The whole group, since the shell is waiting for the process that started this one.
    process.kill(0, "SIGTSTP");
  });

  prompt();
  for await (const line of lines) {
    const entry = `${pending}${line}\n`;
    pending = "";
    try {
      const complete = entry.trim() === "" || (!CONTINUED.test(entry) && interruptibly(() => evaluator.run(entry)));
      if (complete === false) pending = entry;
      if (complete === undefined) {
        warn("\nInterrupted. The libraries are loaded again, and earlier entries are forgotten.");
        evaluator = start();
      }
    } catch (error) {
      if (error instanceof GuestExit) return error.status;
      warn(describeError(error));
    }
    prompt();
  }
  if (terminal) process.stdout.write("\n");
  if (pending) warn("Error: the input ended in the middle of an entry");
  evaluator.finish();
  return pending ? 1 : 0;
}
