// What the tests that start processes share.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import tap from "tap";

// As in .taprc, for a file that is run by itself.
tap.setTimeout(600_000);

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const CLI = path.join(ROOT, "dist/zoisite.cjs");
export const CHILD_ENV = { ...process.env, ZOISITE_BIN: CLI };

/** A folder with these files in it, which is removed after the test. */
export function scratchFolder(t, files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "zoisite-test-")));
  t.teardown(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

export function execute(command, args, { env, ...options } = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    input: "",
    timeout: 240_000,
    killSignal: "SIGKILL",
    env: { ...CHILD_ENV, ...env },
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

export const zoisite = (args, options) => execute(process.execPath, [CLI, ...args], options);

/** Starts a command that goes on running. `until` waits for more output that has this text, and gives the output up to its end. */
export function start(t, command, args, { env, ...options } = {}) {
  const child = spawn(command, args, { env: { ...CHILD_ENV, ...env }, ...options });
  t.teardown(() => child.kill());
  let unread = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (unread += text));
  const ended = once(child, "close");
  const until = async (text) => {
    while (!unread.includes(text)) {
      const hasEnded = await Promise.race([once(child.stdout, "data").then(() => false), ended]);
      if (hasEnded && !unread.includes(text)) throw new Error(`it ended without printing ${JSON.stringify(text)}: ${unread}`);
    }
    const read = unread.slice(0, unread.indexOf(text) + text.length);
    unread = unread.slice(read.length);
    return read;
  };
  return { child, until, ended };
}
