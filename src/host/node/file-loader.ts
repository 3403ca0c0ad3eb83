/** Reads Crystal source from the real file system. */
import fs from "node:fs";
import path from "node:path";
import { runInShell } from "./shell.js";
import { fail } from "../../source/diagnostic.js";
import { library } from "./library.js";
import { decodeSource } from "../source-text.js";
import type { SourceLoader } from "../../source/source.js";

/** Keeps a huge file out of memory. The parser has a lower limit of its own, which data that macros read does not meet. */
const MAX_SOURCE_MIB = 64;
const ABSENT = new Set(["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);
const REASONS: Record<string, string | undefined> = {
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "too many symbolic links",
};

function unlessAbsent<T>(file: string, attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return ABSENT.has(code) ? undefined : fail(undefined, `can't read ${file}: ${REASONS[code] ?? message}`);
  }
}

/** Relative paths and the `lib` folder of shards are taken from `cwd`. */
export function fileLoader(cwd: string): SourceLoader {
  return {
    library,
    shardRoots: [path.resolve(cwd, "lib")],
    cwd,
    platform: process.platform,
    env: (name) => process.env[name],
    runCommand: (command) => runInShell(command, cwd),
    read: (file) =>
      unlessAbsent(file, () => {
        const full = path.resolve(cwd, file);
        const stats = fs.statSync(full, { throwIfNoEntry: false });
        if (stats && stats.size > MAX_SOURCE_MIB << 20) {
          fail(undefined, `${file} is larger than ${MAX_SOURCE_MIB} MiB, the limit for a source file`);
        }
        return stats && decodeSource(fs.readFileSync(full), file);
      }),
    list: (folder) =>
      unlessAbsent(folder, () => {
        const full = path.resolve(cwd, folder);
        const leadsToFolder = (name: string): boolean =>
          fs.statSync(path.join(full, name), { throwIfNoEntry: false })?.isDirectory() ?? false;
        return fs
          .readdirSync(full, { withFileTypes: true })
          .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() || (entry.isSymbolicLink() && leadsToFolder(entry.name)) }));
      }),
  };
}
