/** The WASI calls on descriptors and paths. All go through the Host, which alone decides what the guest may touch. */
import type { FileStatus, FileSystem, Host } from "../../host/host.js";
import { errorCode } from "../../host/errors.js";
import type { Memory } from "../wasm/memory.js";
import { APPEND, type Descriptor, Directory, File, FILE_TYPE, fileTypeOf, InputStream, OutputStream } from "./descriptors.js";
import { ERRNO, systemError } from "./errno.js";

const ROOT_DESCRIPTOR = 3;
const MAX_DESCRIPTORS = 1024;
const FOLLOW_LINKS = 1;
const OPEN = { create: 1, directory: 2, exclusive: 4, truncate: 8 };
const RIGHT = { read: 1n << 1n, seek: 1n << 2n, tell: 1n << 5n, write: 1n << 6n, list: 1n << 14n, all: (1n << 30n) - 1n };
const TIMES = { accessed: 1, accessedNow: 2, modified: 4, modifiedNow: 8 };
const [SEEK_SET, SEEK_CURRENT] = [0, 1];
const [STATUS_SIZE, DIRECTORY_ENTRY_SIZE] = [64, 24];

const nanoseconds = (milliseconds: number): bigint => BigInt(Math.max(0, Math.round(milliseconds * 1000))) * 1000n;

/** Public methods other than `closeAll` are named and typed as the imports that they serve. A failure throws. */
export class FileCalls {
  private readonly descriptors: (Descriptor | undefined)[];
  private readonly files: FileSystem;
  /** While set, any path counts as a directory, so that a guest can be put in a working directory that it may not look at. */
  assumeDirectories = false;

  constructor(
    host: Host,
    private readonly memory: () => Memory,
  ) {
    this.files = host.files;
    const streams = [new InputStream(host.stdin), new OutputStream(host.stdout), new OutputStream(host.stderr)];
    this.descriptors = [...streams, new Directory("/", host.files)];
  }

  closeAll(): void {
    for (const descriptor of this.descriptors.splice(0)) descriptor?.close();
  }

  fd_prestat_get(fd: number, result: number): number {
    if (fd !== ROOT_DESCRIPTOR) return ERRNO.EBADF;
    this.memory().words.set([0, "/".length], result >> 2);
    return 0;
  }

  fd_prestat_dir_name(_fd: number, into: number): void {
    this.memory().bytes.write("/", into);
  }

  fd_fdstat_get(fd: number, result: number): void {
    const descriptor = this.descriptor(fd);
    let rights = RIGHT.all;
    if (!descriptor.readable) rights &= ~(RIGHT.read | RIGHT.list);
    if (!descriptor.writable) rights &= ~RIGHT.write;
    // The C library takes a character device that cannot seek for a terminal.
    if (!(descriptor instanceof File)) rights &= ~(RIGHT.seek | RIGHT.tell);
    const { view } = this.memory();
    view.setUint16(result, descriptor.fileType, true);
    view.setUint16(result + 2, descriptor.flags, true);
    view.setBigUint64(result + 8, rights, true);
    view.setBigUint64(result + 16, RIGHT.all, true);
  }

  fd_fdstat_set_flags(fd: number, flags: number): void {
    this.descriptor(fd).flags = flags;
  }

  fd_filestat_get(fd: number, result: number): void {
    const descriptor = this.descriptor(fd);
    this.putStatus(descriptor.status(), descriptor.fileType, result);
  }

  fd_filestat_set_size(fd: number, size: bigint): void {
    this.file(fd).file.truncate(Number(size));
  }

  fd_read(fd: number, vectors: number, count: number, result: number): void {
    this.transfer("read", fd, vectors, count, null, result);
  }

  fd_pread(fd: number, vectors: number, count: number, position: bigint, result: number): void {
    this.transfer("read", fd, vectors, count, Number(position), result);
  }

  fd_write(fd: number, vectors: number, count: number, result: number): void {
    this.transfer("write", fd, vectors, count, null, result);
  }

  fd_pwrite(fd: number, vectors: number, count: number, position: bigint, result: number): void {
    this.transfer("write", fd, vectors, count, Number(position), result);
  }

  fd_seek(fd: number, offset: bigint, whence: number, result: number): number {
    const file = this.descriptor(fd);
    if (!(file instanceof File) || file.position === null) return ERRNO.ESPIPE;
    const position = Number(offset) + (whence === SEEK_SET ? 0 : whence === SEEK_CURRENT ? file.position : file.status().size);
    if (position < 0) return ERRNO.EINVAL;
    file.position = position;
    this.memory().view.setBigUint64(result, BigInt(position), true);
    return 0;
  }

  fd_tell(fd: number, result: number): number {
    return this.fd_seek(fd, 0n, SEEK_CURRENT, result);
  }

  fd_sync(fd: number): void {
    const descriptor = this.descriptor(fd);
    if (descriptor instanceof OutputStream) descriptor.flush();
    else this.file(fd).file.sync();
  }

  fd_datasync(fd: number): void {
    this.fd_sync(fd);
  }

  fd_advise(fd: number): void {
    this.descriptor(fd);
  }

  fd_close(fd: number): void {
    const descriptor = this.descriptor(fd);
    this.descriptors[fd] = undefined;
    descriptor.close();
  }

  fd_renumber(from: number, to: number): void {
    const descriptor = this.descriptor(from);
    this.fd_close(to);
    this.descriptors[to] = descriptor;
    this.descriptors[from] = undefined;
  }

  fd_readdir(fd: number, into: number, size: number, cookie: bigint, result: number): void {
    const directory = this.directory(fd);
    if (cookie === 0n) directory.entries = [".", "..", ...this.files.list(directory.path)];
    const memory = this.memory();
    let used = 0;
    for (let index = Number(cookie); index < directory.entries.length && used < size; index++) {
      const name = Buffer.from(directory.entries[index]);
      const entry = Buffer.concat([Buffer.alloc(DIRECTORY_ENTRY_SIZE), name]);
      entry.writeUInt32LE(index + 1, 0);
      entry.writeUInt32LE(index + 1, 8); // any inode but 0, which would make the C library ask for the real one
      entry.writeUInt32LE(name.length, 16);
      used += entry.copy(memory.bytes, into + used, 0, Math.min(entry.length, size - used));
    }
    memory.setWord(result, used);
  }

  path_open(
    fd: number,
    lookup: number,
    at: number,
    size: number,
    how: number,
    rights: bigint,
    _: bigint,
    flags: number,
    result: number,
  ): void {
    const path = this.path(fd, at, size);
    const free = this.descriptors.indexOf(undefined, ROOT_DESCRIPTOR);
    const opened = free < 0 ? this.descriptors.length : free;
    if (opened >= MAX_DESCRIPTORS) throw systemError("EMFILE");
    if (!(lookup & FOLLOW_LINKS) && this.isLink(path)) throw systemError("ELOOP");
    const write = (rights & RIGHT.write) !== 0n;
    const isDirectory = !write && !(how & OPEN.create) && fileTypeOf(this.files.status(path, true)) === FILE_TYPE.directory;
    if (how & OPEN.directory && !isDirectory) throw systemError("ENOTDIR");
    this.descriptors[opened] = isDirectory
      ? new Directory(path, this.files)
      : new File(this.files, path, {
          read: (rights & RIGHT.read) !== 0n,
          write,
          create: (how & OPEN.create) !== 0,
          exclusive: (how & OPEN.exclusive) !== 0,
          truncate: (how & OPEN.truncate) !== 0,
          append: (flags & APPEND) !== 0,
        });
    this.memory().setWord(result, opened);
  }

  path_filestat_get(fd: number, lookup: number, at: number, size: number, result: number): void {
    const path = this.path(fd, at, size);
    if (this.assumeDirectories) return this.putStatus(undefined, FILE_TYPE.directory, result);
    const status = this.files.status(path, (lookup & FOLLOW_LINKS) !== 0);
    this.putStatus(status, fileTypeOf(status), result);
  }

  path_filestat_set_times(fd: number, _: number, at: number, size: number, accessed: bigint, modified: bigint, which: number): void {
    const path = this.path(fd, at, size);
    const { atimeMs, mtimeMs } = this.files.status(path, true);
    const seconds = (given: bigint, old: number, set: number, now: number): number =>
      which & set ? Number(given) / 1e9 : (which & now ? Date.now() : old) / 1000;
    this.files.setTimes(
      path,
      seconds(accessed, atimeMs, TIMES.accessed, TIMES.accessedNow),
      seconds(modified, mtimeMs, TIMES.modified, TIMES.modifiedNow),
    );
  }

  path_create_directory(fd: number, at: number, size: number): void {
    this.files.makeDirectory(this.path(fd, at, size), 0o777);
  }

  path_remove_directory(fd: number, at: number, size: number): void {
    this.files.removeDirectory(this.path(fd, at, size));
  }

  path_unlink_file(fd: number, at: number, size: number): void {
    this.files.remove(this.path(fd, at, size));
  }

  path_rename(fd: number, at: number, size: number, toFd: number, toAt: number, toSize: number): void {
    this.files.rename(this.path(fd, at, size), this.path(toFd, toAt, toSize));
  }

  path_link(fd: number, _: number, at: number, size: number, toFd: number, toAt: number, toSize: number): void {
    this.files.link(this.path(fd, at, size), this.path(toFd, toAt, toSize));
  }

  path_symlink(targetAt: number, targetSize: number, fd: number, at: number, size: number): void {
    this.files.symlink(this.text(targetAt, targetSize), this.path(fd, at, size));
  }

  path_readlink(fd: number, at: number, size: number, into: number, room: number, result: number): void {
    const target = Buffer.from(this.files.readLink(this.path(fd, at, size)));
    const memory = this.memory();
    memory.setWord(result, target.copy(memory.bytes, into, 0, Math.min(target.length, room)));
  }

  private isLink(path: string): boolean {
    try {
      return fileTypeOf(this.files.status(path, false)) === FILE_TYPE.link;
    } catch (error) {
      if (errorCode(error) === "ENOENT") return false;
      throw error;
    }
  }

  private descriptor(fd: number): Descriptor {
    const descriptor = this.descriptors[fd];
    if (!descriptor) throw systemError("EBADF");
    return descriptor;
  }

  private file(fd: number): File {
    const descriptor = this.descriptor(fd);
    if (!(descriptor instanceof File)) throw systemError("EINVAL");
    return descriptor;
  }

  private directory(fd: number): Directory {
    const descriptor = this.descriptor(fd);
    if (!(descriptor instanceof Directory)) throw systemError("ENOTDIR");
    return descriptor;
  }

  private text(at: number, size: number): string {
    return this.memory().bytes.toString("utf8", at, at + size);
  }

  private path(fd: number, at: number, size: number): string {
    const base = this.directory(fd).path;
    return `${base === "/" ? "" : base}/${this.text(at, size)}`;
  }

  private transfer(direction: "read" | "write", fd: number, vectors: number, count: number, position: number | null, result: number): void {
    const descriptor = this.descriptor(fd);
    const move = descriptor[direction];
    if (!move) throw systemError("EBADF");
    const memory = this.memory();
    let total = 0;
    for (let vector = vectors; vector < vectors + 8 * count; vector += 8) {
      const bytes = new Uint8Array(memory.bytes.buffer, memory.word(vector), memory.word(vector + 4));
      const moved = bytes.length === 0 ? 0 : move.call(descriptor, bytes, position === null ? null : position + total);
      total += moved;
      if (moved < bytes.length) break;
    }
    memory.setWord(result, total);
  }

  private putStatus(status: FileStatus | undefined, fileType: number, result: number): void {
    const { bytes, view } = this.memory();
    bytes.fill(0, result, result + STATUS_SIZE);
    bytes[result + 16] = fileType;
    if (!status) return;
    const modified = nanoseconds(status.mtimeMs);
    const fields = { 0: status.dev, 8: status.ino, 24: 1, 32: status.size, 40: nanoseconds(status.atimeMs), 48: modified, 56: modified };
    for (const [offset, value] of Object.entries(fields)) view.setBigUint64(result + Number(offset), BigInt(value), true);
  }
}
