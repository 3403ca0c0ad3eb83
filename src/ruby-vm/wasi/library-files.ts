/** Shows Ruby the bridge's own libraries, which stand in for those that WebAssembly lacks. They need no grant. */
import type { FileStatus, FileSystem, OpenFile } from "../../host/host.js";
import { systemError } from "./errno.js";

/** `ruby/vm/platform.rb` puts this on the load path. */
const ROOT = "/ruby.wasm.zoisite";
const FOLDERS = ["", "/io", "/io/console"];
const FILES = ["/io/console.rb", "/io/console/size.rb", "/io/nonblock.rb", "/io/wait.rb", "/socket.rb", "/timeout.rb"];
const [FOLDER_MODE, FILE_MODE] = [0o040555, 0o100444];

function statusOf(mode: number, size: number): FileStatus {
  return { mode, size, uid: 0, gid: 0, dev: 0, ino: 0, atimeMs: 0, mtimeMs: 0 };
}

function openText(text: string): OpenFile {
  const bytes = Buffer.from(text);
  const refuse = (): never => {
    throw systemError("EROFS");
  };
  return {
    descriptor: -1,
    read: (into, position) => bytes.subarray(position ?? 0).copy(into),
    status: () => statusOf(FILE_MODE, bytes.length),
    write: refuse,
    truncate: refuse,
    sync() {},
    close() {},
  };
}

/** @param readScript gives a file of zoisite's `ruby/` folder */
export function withLibraryFiles(files: FileSystem, readScript: (path: string) => string): FileSystem {
  const isOurs = (path: string): boolean => path === ROOT || path.startsWith(`${ROOT}/`);
  const open = (path: string): OpenFile => {
    const name = path.slice(ROOT.length);
    if (!FILES.includes(name)) throw systemError("ENOENT");
    return openText(readScript(`vm/library${name}`));
  };
  return {
    ...files,
    open: (path, mode, permissions) => (isOurs(path) ? open(path) : files.open(path, mode, permissions)),
    status(path, followLinks) {
      if (!isOurs(path)) return files.status(path, followLinks);
      return FOLDERS.includes(path.slice(ROOT.length)) ? statusOf(FOLDER_MODE, 0) : open(path).status();
    },
  };
}
