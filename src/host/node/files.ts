/** The machine's own file system, unrestricted. */
import fs from "node:fs";
import type { FileSystem, OpenFile } from "../host.js";

export const nodeFileSystem: FileSystem = {
  open: (path, mode, permissions) => openFile(fs.openSync(path, mode, permissions)),
  status: (path, followLinks) => (followLinks ? fs.statSync(path) : fs.lstatSync(path)),
  access: (path, mode) => fs.accessSync(path, mode),
  list: (path) => fs.readdirSync(path),
  realPath: (path) => fs.realpathSync.native(path),
  readLink: (path) => fs.readlinkSync(path),
  makeDirectory: (path, permissions) => void fs.mkdirSync(path, permissions),
  removeDirectory: (path) => fs.rmdirSync(path),
  remove: (path) => fs.unlinkSync(path),
  rename: (from, to) => fs.renameSync(from, to),
  link: (existing, path) => fs.linkSync(existing, path),
  symlink: (target, path) => fs.symlinkSync(target, path),
  setPermissions: (path, permissions) => fs.chmodSync(path, permissions),
  setOwner: (path, uid, gid, followLinks) => (followLinks ? fs.chownSync(path, uid, gid) : fs.lchownSync(path, uid, gid)),
  setTimes: (path, accessed, modified) => fs.utimesSync(path, accessed, modified),
};

function openFile(descriptor: number): OpenFile {
  return {
    descriptor,
    read: (into, position) => fs.readSync(descriptor, into, 0, into.length, position),
    write: (bytes, position) => fs.writeSync(descriptor, bytes, 0, bytes.length, position),
    status: () => fs.fstatSync(descriptor),
    truncate: (size) => fs.ftruncateSync(descriptor, size),
    sync: () => fs.fsyncSync(descriptor),
    close: () => fs.closeSync(descriptor),
  };
}
