/** Puts a guest's grants in front of the two ways it reaches files: the file system as it runs, the loader as it compiles. */
import path from "node:path";
import type { FileSystem } from "../crystal/runtime/system/host.js";
import type { SourceLoader } from "../crystal/source.js";
import { type Grants, systemError } from "./grants.js";

const WRITE_ACCESS = 2;
/** Leaves out set-user-id, set-group-id and sticky. */
const PLAIN_PERMISSIONS = 0o777;

export function guardedFiles(files: FileSystem, grants: Grants): FileSystem {
  const reading = (file: string): string => grants.resolve(file, "read");
  const writing = (file: string, followLinks = true): string => grants.resolve(file, "write", followLinks);
  const refuse = (action: string): never => {
    throw systemError("EPERM", `the sandbox does not allow ${action}`);
  };
  return {
    open: (file, mode, permissions) =>
      files.open(mode === "r" ? reading(file) : writing(file, !mode.includes("x")), mode, permissions & PLAIN_PERMISSIONS),
    status: (file, followLinks) => files.status(grants.resolve(file, "status", followLinks), followLinks),
    access: (file, mode) => files.access(grants.resolve(file, mode & WRITE_ACCESS ? "write" : mode ? "read" : "status"), mode),
    list: (folder) => files.list(reading(folder)),
    realPath: (file) => files.realPath(grants.resolve(file, "status")),
    readLink: (file) => files.readLink(grants.resolve(file, "status", false)),
    makeDirectory: (folder, permissions) => files.makeDirectory(writing(folder, false), permissions & PLAIN_PERMISSIONS),
    removeDirectory: (folder) => files.removeDirectory(grants.resolveEntry(folder)),
    remove: (file) => files.remove(grants.resolveEntry(file)),
    rename: (from, to) => files.rename(grants.resolveEntry(from), grants.resolveEntry(to)),
    link: (existing, file) => files.link(writing(existing), writing(file, false)),
    // The guest could not follow a link out, but the host might, later.
    symlink: () => refuse("making symbolic links"),
    setPermissions: (file, permissions) => files.setPermissions(writing(file), permissions & PLAIN_PERMISSIONS),
    setOwner: () => refuse("changing a file's owner"),
    setTimes: (file, accessed, modified) => files.setTimes(writing(file), accessed, modified),
  };
}

/** To `require` and to macros, whatever is not granted does not exist. `grants` must cover the standard library. */
export function guardedLoader(loader: SourceLoader, grants: Grants, env: Record<string, string>): SourceLoader {
  const isGranted = (file: string): boolean => {
    try {
      // Not path.resolve, which would cancel `link/..` without following the link.
      grants.resolve(path.isAbsolute(file) ? file : process.cwd() + path.sep + file, "read");
      return true;
    } catch {
      return false;
    }
  };
  return {
    read: (file) => (isGranted(file) ? loader.read(file) : undefined),
    list: (folder) => (isGranted(folder) ? loader.list(folder) : undefined),
    env: (name) => (Object.hasOwn(env, name) ? env[name] : undefined),
    libraryRoot: loader.libraryRoot,
    shardRoots: loader.shardRoots,
  };
}
