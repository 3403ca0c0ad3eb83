/**
 * Decides which paths a guest may reach.
 *
 * A path is walked one name at a time, as the kernel would, and every step must be inside a grant or on the
 * way to one. So `..` and symbolic links cannot lead out, and a refusal says nothing about what exists outside.
 */
import { cacheFolder, path } from "../host/system.js";
import { FILE_TYPE, type FileSystem } from "../host/host.js";
import { errorCode } from "../host/errors.js";

export type Access = "status" | "read" | "write";

const MAX_LINKS = 40;

export function systemError(code: string, message: string): Error {
  return Object.assign(new Error(`${code}: ${message}`), { code });
}

const contains = (folder: string, file: string): boolean =>
  file === folder || file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);

export class Grants {
  private readonly readable = new Set<string>();
  private readonly writable = new Set<string>();
  /** The folders and links that lead to a grant. A guest may pass through them but not list them. */
  private readonly route = new Set<string>();

  /** What is cached is later run with the host's rights, so no grant covers it, or lets another folder be put in its place. */
  private readonly cache: string;
  private readonly routeToCache = new Set<string>();

  /** `files` is what the grants are carved from, which may itself be guarded. */
  constructor(
    private readonly files: FileSystem,
    allow: { read?: readonly string[]; write?: readonly string[] } = {},
  ) {
    this.cache = realOrAsGiven(files, path.resolve(cacheFolder()), (step) => this.routeToCache.add(step));
    for (const granted of allow.read ?? []) this.grant(granted, "read");
    for (const granted of allow.write ?? []) this.grant(granted, "write");
  }

  /** Grants a folder with all that is under it, or one file. What may be written may also be read. */
  grant(granted: string, access: "read" | "write"): void {
    const real = walk(this.files, path.resolve(granted), true, (step) => this.route.add(step));
    this.route.add(path.parse(real).root);
    this.readable.add(real);
    if (access === "write") this.writable.add(real);
  }

  /** The real path to use in place of the absolute path `wanted`. Throws if the guest may not. */
  resolve(wanted: string, access: Access, followLastLink = true): string {
    const refuse = (): never => {
      // So that asking whether something exists gives false rather than an error.
      if (access === "status") throw systemError("ENOENT", `the sandbox does not show '${wanted}'`);
      throw systemError("EACCES", `the sandbox does not allow ${access === "write" ? "writing" : "reading"} '${wanted}'`);
    };
    if (wanted.includes("\0") || !path.isAbsolute(wanted)) refuse();
    const real = walk(this.files, wanted, followLastLink, (step) => this.allows(step, "status") || refuse());
    return this.allows(real, access) ? real : refuse();
  }

  /** As `resolve`, for a name that is to be removed or renamed: that changes the folder which holds it. */
  resolveEntry(wanted: string): string {
    const real = this.resolve(wanted, "write", false);
    if (this.allows(path.dirname(real), "write") && !this.routeToCache.has(real)) return real;
    throw systemError("EACCES", `the sandbox does not allow removing '${wanted}'`);
  }

  private allows(real: string, access: Access): boolean {
    if (access === "status" && this.route.has(real)) return true;
    if (contains(this.cache, real)) return false;
    for (const granted of access === "write" ? this.writable : this.readable) if (contains(granted, real)) return true;
    return false;
  }
}

const namesIn = (file: string): string[] => file.slice(path.parse(file).root.length).split(path.sep === "/" ? "/" : /[\\/]/);

function typeOfEntry(files: FileSystem, file: string): number | undefined {
  try {
    return files.status(file, false).mode & FILE_TYPE.mask;
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** `files` may itself be guarded, and then it hides the folder already. */
function realOrAsGiven(files: FileSystem, folder: string, visit: (step: string) => void): string {
  try {
    return walk(files, folder, true, visit);
  } catch {
    return folder;
  }
}

/** Resolves links and dots, showing each step to `visit` before touching it. The last names need not exist. */
function walk(files: FileSystem, wanted: string, followLastLink: boolean, visit: (step: string) => void): string {
  let current = path.parse(wanted).root;
  let links = 0;
  let missing = false;
  const names = namesIn(wanted);
  for (let name = names.shift(); name !== undefined; name = names.shift()) {
    if (name === "" || name === ".") continue;
    if (name === "..") {
      if (missing) throw systemError("ENOENT", `no such file or directory '${wanted}'`);
      current = path.dirname(current);
      continue;
    }
    const step = path.join(current, name);
    visit(step);
    const type: number | undefined = missing ? undefined : typeOfEntry(files, step);
    missing = type === undefined;
    if (type === FILE_TYPE.link && (followLastLink || names.length > 0)) {
      if (++links > MAX_LINKS) throw systemError("ELOOP", `too many symbolic links in '${wanted}'`);
      const target = files.readLink(step);
      if (path.isAbsolute(target)) current = path.parse(target).root;
      names.unshift(...namesIn(target));
    } else {
      current = step;
    }
  }
  return current;
}
