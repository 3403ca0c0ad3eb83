/** Puts a guest's grants in front of the two ways it reaches the machine: its Host as it runs, its loader as it compiles. */
import { path } from "../host/system.js";
import type { FileSystem, Host } from "../host/host.js";
import type { SourceLoader } from "../source/source.js";
import { Grants, systemError } from "./grants.js";
import { type Allowances, grantedVariables } from "./policy.js";

const WRITE_ACCESS = 2;
/** Leaves out set-user-id, set-group-id and sticky. */
const PLAIN_PERMISSIONS = 0o777;

/** The same outputs and arguments, no input, and only the files and variables that are allowed. */
export function guardedHost(host: Host, { read = [], write = [], env }: Allowances = {}): Host {
  const absolute = (file: string): string => path.resolve(host.cwd, file);
  return {
    stdout: host.stdout,
    stderr: host.stderr,
    stdin: { isTerminal: false, read: () => 0 },
    env: grantedVariables(env, host.env),
    argv: host.argv,
    programName: host.programName,
    cwd: host.cwd,
    files: guardedFiles(host.files, new Grants(host.files, { read: read.map(absolute), write: write.map(absolute) })),
    hostname: () => "localhost",
    platform: host.platform,
    loop: host.loop,
    // Limits bind calls, so nothing may run outside one.
    runsBetweenCalls: false,
  };
}

function guardedFiles(files: FileSystem, grants: Grants): FileSystem {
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
export function guardedLoader(loader: SourceLoader, grants: Grants, env: ReadonlyMap<string, string>): SourceLoader {
  function ifGranted<T>(file: string, use: (real: string) => T): T | undefined {
    let real: string;
    try {
      real = grants.resolve(path.resolve(file), "read");
    } catch {
      return undefined;
    }
    return use(real);
  }
  return {
    read: (file) => ifGranted(file, (real) => loader.read(real)),
    list: (folder) => ifGranted(folder, (real) => loader.list(real)),
    env: (name) => env.get(name),
    cwd: loader.cwd,
    platform: loader.platform,
    library: loader.library,
    shardRoots: loader.shardRoots,
  };
}
