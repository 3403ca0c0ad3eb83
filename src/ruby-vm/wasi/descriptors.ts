/** What a WASI file descriptor can stand for: a standard stream, a file or a directory of the Host. */
import type { FileStatus, FileSystem, Input, OpenFile, OpenMode, Output } from "../../host/host.js";
import { errorCode } from "../../host/errors.js";
import { systemError } from "./errno.js";

export const FILE_TYPE = { unknown: 0, block: 1, character: 2, directory: 3, regular: 4, socket: 6, link: 7 } as const;
export const APPEND = 1;

const MODE_TYPE_SHIFT = 12;
const MODE_TYPES: Record<number, number> = {
  0o02: FILE_TYPE.character,
  0o04: FILE_TYPE.directory,
  0o06: FILE_TYPE.block,
  0o10: FILE_TYPE.regular,
  0o12: FILE_TYPE.link,
  0o14: FILE_TYPE.socket,
};

export function fileTypeOf(status: FileStatus): number {
  return MODE_TYPES[status.mode >> MODE_TYPE_SHIFT] ?? FILE_TYPE.unknown;
}

const NO_STATUS: FileStatus = { mode: 0, size: 0, uid: 0, gid: 0, dev: 0, ino: 0, atimeMs: 0, mtimeMs: 0 };

/** Each operation is refused unless a subclass has it. A null position means the descriptor's own. */
export abstract class Descriptor {
  abstract readonly fileType: number;
  readonly readable: boolean = false;
  readonly writable: boolean = false;
  flags = 0;

  read?(into: Uint8Array, position: number | null): number;
  write?(bytes: Uint8Array, position: number | null): number;

  status(): FileStatus {
    return NO_STATUS;
  }

  close(): void {}
}

export class InputStream extends Descriptor {
  override readonly readable = true;

  constructor(private readonly input: Input) {
    super();
  }

  get fileType(): number {
    return this.input.isTerminal ? FILE_TYPE.character : FILE_TYPE.unknown;
  }

  override read(into: Uint8Array): number {
    return this.input.read(into);
  }
}

export class OutputStream extends Descriptor {
  override readonly writable = true;

  constructor(private readonly output: Output) {
    super();
  }

  get fileType(): number {
    return this.output.isTerminal ? FILE_TYPE.character : FILE_TYPE.unknown;
  }

  override write(bytes: Uint8Array): number {
    this.output.write(bytes);
    return bytes.length;
  }

  flush(): void {
    this.output.flush();
  }
}

export class Directory extends Descriptor {
  readonly fileType = FILE_TYPE.directory;
  /** The names as of the start of the listing in progress. */
  entries: string[] = [];

  constructor(
    readonly path: string,
    private readonly files: FileSystem,
  ) {
    super();
  }

  override read(): number {
    throw systemError("EISDIR");
  }

  override status(): FileStatus {
    return this.files.status(this.path, true);
  }
}

export interface OpenRequest {
  read: boolean;
  write: boolean;
  create: boolean;
  exclusive: boolean;
  truncate: boolean;
  append: boolean;
}

const NEW_FILE_PERMISSIONS = 0o666;

/** A Host opens files by the modes of fopen, which cannot say "create, but keep what is there". */
function openHostFile(files: FileSystem, path: string, request: OpenRequest): OpenFile {
  const open = (mode: OpenMode): OpenFile => files.open(path, mode, NEW_FILE_PERMISSIONS);
  const plus = request.read ? "+" : "";
  if (request.create && request.exclusive) return open(request.append ? `ax${plus}` : `wx${plus}`);
  if (request.create && request.truncate) return open(`w${plus}`);
  if (request.create && request.append) return open(`a${plus}`);
  try {
    const file = open(request.write ? "r+" : "r");
    if (request.truncate) file.truncate(0);
    return file;
  } catch (error) {
    if (request.create && errorCode(error) === "ENOENT") return open(`wx${plus}`);
    throw error;
  }
}

export class File extends Descriptor {
  readonly fileType: number;
  override readonly readable: boolean;
  override readonly writable: boolean;
  readonly file: OpenFile;
  /** Null for a pipe or a device, which has none. */
  position: number | null;

  constructor(files: FileSystem, path: string, request: OpenRequest) {
    super();
    this.file = openHostFile(files, path, request);
    this.fileType = fileTypeOf(this.file.status());
    this.position = this.fileType === FILE_TYPE.regular ? 0 : null;
    this.readable = request.read;
    this.writable = request.write;
    this.flags = request.append ? APPEND : 0;
  }

  override read(into: Uint8Array, position: number | null): number {
    if (!this.readable) throw systemError("EBADF");
    const count = this.file.read(into, position ?? this.position);
    if (position === null && this.position !== null) this.position += count;
    return count;
  }

  override write(bytes: Uint8Array, position: number | null): number {
    if (!this.writable) throw systemError("EBADF");
    if (this.flags & APPEND && this.position !== null) this.position = this.status().size;
    const count = this.file.write(bytes, position ?? this.position);
    if (position === null && this.position !== null) this.position += count;
    return count;
  }

  override status(): FileStatus {
    return this.file.status();
  }

  override close(): void {
    this.file.close();
  }
}
