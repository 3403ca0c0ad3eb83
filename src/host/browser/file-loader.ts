/** Reads Crystal source from a Host's files. */
import { fail } from "../../source/diagnostic.js";
import type { SourceLoader } from "../../source/source.js";
import { errorCode } from "../errors.js";
import { FILE_TYPE, type Host } from "../host.js";
import { decodeSource } from "../source-text.js";
import { library } from "./library.js";
import { path } from "./system.js";

const ABSENT = new Set(["ENOENT", "ENOTDIR", "EISDIR"]);

export function hostLoader({ files, cwd, env }: Host): SourceLoader {
  function unlessAbsent<T>(file: string, use: (full: string) => T): T | undefined {
    try {
      return use(path.resolve(cwd, file));
    } catch (error) {
      const code = errorCode(error);
      if (code === undefined) throw error;
      return ABSENT.has(code) ? undefined : fail(undefined, `can't read ${file}: ${(error as Error).message}`);
    }
  }
  const isFolder = (full: string): boolean => (files.status(full, true).mode & FILE_TYPE.mask) === FILE_TYPE.folder;
  return {
    library,
    shardRoots: [path.resolve(cwd, "lib")],
    cwd,
    platform: "browser",
    env: (name) => env.get(name),
    read: (file) =>
      unlessAbsent(file, (full) => {
        const opened = files.open(full, "r", 0);
        const bytes = new Uint8Array(opened.status().size);
        opened.read(bytes, 0);
        return decodeSource(bytes, file);
      }),
    list: (folder) => unlessAbsent(folder, (full) => files.list(full).map((name) => ({ name, isFolder: isFolder(`${full}/${name}`) }))),
  };
}
