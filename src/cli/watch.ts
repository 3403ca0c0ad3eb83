/** `zoisite run --watch`: runs the same command line in a child, and again after each change. */
import { spawn } from "node:child_process";
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { warn } from "./report.js";
import { requireFile } from "./sources.js";

/** Polling works on every file system, and sees the rename with which editors save. */
const POLL_MS = 200;
const MAX_FOLDERS = 2000;
const SOURCE = /\.(cr|rb|ecr)$/;

/** The state of every source file in and below the folders. Plugins are loaded at run time, so `require` alone would miss them. */
function survey(files: string[]): string {
  const folders = new Set([process.cwd(), ...files.map((file) => path.dirname(path.resolve(file)))]);
  const sources = files.map((file) => path.resolve(file));
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const full = path.join(folder, entry.name);
      if (SOURCE.test(entry.name)) sources.push(full);
      else if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name) && folders.size < MAX_FOLDERS) folders.add(full);
    }
  }
  return sources.map((file) => `${file} ${fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs}`).join("\n");
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // It went away, or is not ours to read.
    return [];
  }
}

async function stop(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill("SIGKILL");
  await once(child, "exit");
}

export async function watch(files: string[]): Promise<never> {
  files.forEach(requireFile);
  const words = process.argv.slice(1).toSpliced(process.argv.indexOf("--watch") - 1, 1);
  let child: ChildProcess;
  for (const [signal, status] of [
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const)
    process.on(signal, () => void stop(child).then(() => process.exit(status)));
  for (;;) {
    const before = survey(files);
    child = spawn(process.execPath, words, { stdio: "inherit" });
    child.on("exit", (status) => status !== null && warn(`[zoisite] ended with status ${status}; waiting for a change`));
    while (survey(files) === before) await delay(POLL_MS);
    await stop(child);
    warn("[zoisite] a file changed; running again");
  }
}
