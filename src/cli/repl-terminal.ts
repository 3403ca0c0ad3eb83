/** The REPL's input: line editing, history and signals. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import vm from "node:vm";

const HISTORY_SIZE = 500;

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

/** Without a terminal there is no prompt, echo or history. */
export function openLines(language: string): readline.Interface {
  const { stdin, stdout } = process;
  if (!stdin.isTTY) return readline.createInterface({ input: stdin, crlfDelay: Infinity });
  const file = historyFile(language);
  const lines = readline.createInterface({
    input: stdin,
    output: stdout,
    terminal: true,
    historySize: HISTORY_SIZE,
    history: readHistory(file),
  });
  lines.on("history", (entries) => saveHistory(file, entries));
  lines.on("SIGINT", () => {
    lines.write(null, { ctrl: true, name: "e" });
    lines.write(null, { ctrl: true, name: "u" });
    stdout.write("^C\n");
  });
  lines.on("SIGTSTP", () => {
    stdin.setRawMode(false);
    process.once("SIGCONT", () => {
      stdin.setRawMode(true);
      lines.prompt(true);
    });
    // The whole group, since the shell is waiting for the process that started this one.
    process.kill(0, "SIGTSTP");
  });
  return lines;
}

/** Ctrl-C stops the code wherever it is, so the language has to start afresh. Gives undefined then. */
export function interruptibly(run: () => boolean): boolean | undefined {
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
