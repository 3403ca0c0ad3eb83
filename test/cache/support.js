import fs from "node:fs";
import path from "node:path";
import { scratchFolder, zoisite } from "../support.js";

export const SPY = new URL("spy.cjs", import.meta.url).pathname;

/** A folder of files with a cache of its own. `run` gives what was printed, and whether the compiler was loaded. */
export function project(t, files) {
  const [folder, outside] = [scratchFolder(t, files), scratchFolder(t)];
  const [cache, mark] = ["cache", "compiled"].map((name) => path.join(outside, name));
  const env = { ZOISITE_CACHE_DIR: cache, NODE_OPTIONS: `--require ${JSON.stringify(SPY)}`, COMPILER_MARK: mark };
  const watched = (action) => {
    fs.rmSync(mark, { force: true });
    const { stdout, stderr } = action();
    return { printed: stdout + stderr, compiled: fs.existsSync(mark) };
  };
  return {
    folder,
    cache,
    env,
    watched,
    write: (name, text) => fs.writeFileSync(path.join(folder, name), text),
    run: (args = ["run", "main.cr"], more = {}) => watched(() => zoisite(args, { cwd: folder, env: { ...env, ...more } })),
    images: () =>
      fs
        .readdirSync(path.join(cache, "images"), { recursive: true })
        .map((name) => path.join(cache, "images", name))
        .filter((file) => fs.statSync(file).isFile()),
  };
}

export const compiled = (printed) => ({ printed, compiled: true });
export const cached = (printed) => ({ printed, compiled: false });
