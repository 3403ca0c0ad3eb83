/** A file system in memory. It has no symbolic links, and keeps permissions without enforcing them. */
import { errorFor } from "../errors.js";
import { FILE_TYPE, type FileStatus, type FileSystem, type OpenFile, type OpenMode } from "../host.js";
import { path } from "./system.js";

function refuse(code: string, file: string): never {
  throw errorFor({ code, message: `${code}: ${file}` });
}

let inodes = 0;
let descriptors = 2;

class Entry {
  readonly ino = ++inodes;
  atimeMs = Date.now();
  mtimeMs = this.atimeMs;
  size = 0;
  /** Longer than `size`, so that appending is quick. The rest is zero. */
  private room = new Uint8Array(0);

  constructor(
    public permissions: number,
    /** Only a folder has them. */
    readonly children?: Map<string, Entry>,
  ) {}

  get status(): FileStatus {
    const { permissions, children, size, ino, atimeMs, mtimeMs } = this;
    return { mode: (children ? FILE_TYPE.folder : FILE_TYPE.file) | permissions, size, uid: 0, gid: 0, dev: 1, ino, atimeMs, mtimeMs };
  }

  read(into: Uint8Array, position: number): number {
    const part = this.room.subarray(position, Math.min(this.size, position + into.length));
    into.set(part);
    return part.length;
  }

  write(bytes: Uint8Array, position: number): number {
    this.resize(Math.max(this.size, position + bytes.length));
    this.room.set(bytes, position);
    return bytes.length;
  }

  resize(size: number): void {
    const { room } = this;
    if (size > room.length) (this.room = new Uint8Array(Math.max(size, 2 * room.length))).set(room);
    else room.fill(0, size, this.size);
    this.size = size;
    this.mtimeMs = Date.now();
  }
}

const newFolder = (permissions = 0o755): Entry => new Entry(permissions, new Map());

function opened(entry: Entry, mode: OpenMode, file: string): OpenFile {
  let own = 0;
  const advance = (count: number, position: number | null): number => ((own += position === null ? count : 0), count);
  return {
    descriptor: ++descriptors,
    read(into, position) {
      if (entry.children) refuse("EISDIR", file);
      if (mode !== "r" && !mode.endsWith("+")) refuse("EBADF", file);
      return advance(entry.read(into, position ?? own), position);
    },
    write(bytes, position) {
      if (mode === "r") refuse("EBADF", file);
      if (mode.startsWith("a")) position = own = entry.size;
      return advance(entry.write(bytes, position ?? own), mode.startsWith("a") ? null : position);
    },
    status: () => entry.status,
    truncate: (size) => (mode === "r" ? refuse("EINVAL", file) : entry.resize(size)),
    sync() {},
    close() {},
  };
}

export class MemoryFiles implements FileSystem {
  private readonly root = newFolder();
  private readonly asked = new Set<string>();

  /** @param supply gives the bytes of a file that is not here. It is asked once for each path. */
  constructor(private readonly supply: (file: string) => Uint8Array | undefined = () => undefined) {}

  /** Makes a file, or with no bytes a folder, and the folders above it. */
  put(file: string, bytes?: Uint8Array): void {
    const entry = bytes ? new Entry(0o644) : newFolder();
    if (bytes) entry.write(bytes, 0);
    if (!this.present(path.dirname(file))) this.put(path.dirname(file));
    this.asked.add(file);
    this.siblingsOf(file).set(path.basename(file), entry);
  }

  open(file: string, mode: OpenMode, permissions: number): OpenFile {
    let entry = mode.startsWith("r") ? this.existing(file) : this.find(file);
    if (entry && mode.includes("x")) refuse("EEXIST", file);
    if (entry?.children && mode !== "r") refuse("EISDIR", file);
    entry ??= this.add(file, new Entry(permissions & 0o755));
    if (mode.startsWith("w")) entry.resize(0);
    return opened(entry, mode, file);
  }

  status = (file: string): FileStatus => this.existing(file).status;
  access = (file: string): void => void this.existing(file);
  list = (folder: string): string[] => [...(this.existing(folder).children ?? refuse("ENOTDIR", folder)).keys()];
  realPath = (file: string): string => (this.existing(file), path.resolve(file));
  readLink = (file: string): string => (this.existing(file), refuse("EINVAL", file));
  makeDirectory = (folder: string, permissions: number): void => void this.add(folder, newFolder(permissions & 0o755));
  symlink = (_target: string, file: string): void => refuse("ENOTSUP", file);
  setOwner = (file: string): void => refuse("EPERM", file);

  removeDirectory(folder: string): void {
    if (this.list(folder).length > 0) refuse("ENOTEMPTY", folder);
    this.unlink(folder);
  }

  remove(file: string): void {
    if (this.existing(file).children) refuse("EISDIR", file);
    this.unlink(file);
  }

  rename(from: string, to: string): void {
    const [entry, replaced] = [this.existing(from), this.find(to)];
    if (entry === replaced) return;
    if (path.resolve(to).startsWith(`${path.resolve(from)}/`)) refuse("EINVAL", to);
    if (replaced && entry.children) this.removeDirectory(to);
    else if (replaced) this.remove(to);
    this.add(to, entry);
    this.unlink(from);
  }

  link(existing: string, file: string): void {
    const entry = this.existing(existing);
    this.add(file, entry.children ? refuse("EPERM", existing) : entry);
  }

  setPermissions(file: string, permissions: number): void {
    this.existing(file).permissions = permissions & 0o7777;
  }

  setTimes(file: string, accessedSeconds: number, modifiedSeconds: number): void {
    Object.assign(this.existing(file), { atimeMs: accessedSeconds * 1000, mtimeMs: modifiedSeconds * 1000 });
  }

  private present(file: string): Entry | undefined {
    let entry: Entry | undefined = this.root;
    for (const name of path.resolve(file).split("/")) if (name && entry) entry = (entry.children ?? refuse("ENOTDIR", file)).get(name);
    return entry;
  }

  private find(given: string): Entry | undefined {
    const file = path.resolve(given);
    const entry = this.present(file);
    if (entry || this.asked.has(file)) return entry;
    const bytes = this.supply(file);
    this.asked.add(file);
    if (bytes) this.put(file, bytes);
    return this.present(file);
  }

  private existing(file: string): Entry {
    return this.find(file) ?? refuse("ENOENT", file);
  }

  private siblingsOf(file: string): Map<string, Entry> {
    return (this.present(path.dirname(path.resolve(file))) ?? refuse("ENOENT", file)).children ?? refuse("ENOTDIR", file);
  }

  private add(file: string, entry: Entry): Entry {
    if (this.find(file)) refuse("EEXIST", file);
    this.siblingsOf(file).set(path.basename(path.resolve(file)), entry);
    return entry;
  }

  private unlink(file: string): void {
    this.siblingsOf(file).delete(path.basename(path.resolve(file)));
  }
}
