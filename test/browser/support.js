// Starts Chromium and the servers that the browser's tests and bench use.
import { spawn } from "node:child_process";
import { once } from "node:events";
import readline from "node:readline";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { findChromium } from "../../scripts/chromium.mjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function launch() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Chromium is not installed: `npm test` installs it, or set CHROMIUM to its path");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Runs `zoisite playground` on a free port. */
export async function servePlayground() {
  const child = spawn(process.execPath, [`${ROOT}dist/zoisite.cjs`, "playground", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const [line] = await once(readline.createInterface(child.stdout), "line");
  return { url: /http:\S+/.exec(line)[0], close: () => child.kill() };
}

/** The playground as a visitor uses it. */
export function visitor(page) {
  const status = page.getByRole("status");
  const self = {
    status,
    editor: (language) => page.getByRole("textbox", { name: language }),
    press: (name) => page.getByRole("button", { name }).click(),
    output: () => page.getByRole("log").textContent(),
    async type(language, text) {
      await self.editor(language).focus();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    async ended() {
      await status.filter({ hasText: /Finished|Exited|Stopped|Did not/ }).waitFor({ timeout: 240_000 });
      return self.output();
    },
    async run(crystal) {
      if (crystal !== undefined) await self.type("Crystal", crystal);
      await self.press("Run");
      return self.ended();
    },
  };
  return self;
}
