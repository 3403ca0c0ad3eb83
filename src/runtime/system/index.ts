/** The natives behind the standard streams, File, Dir, ENV and exit. All of them go through the program's Host. */
export { standardDescriptor } from "./descriptor.js";
export * from "./environment.js";
export { errnoMessage, lastErrno, setErrno } from "./errno.js";
export { exit, noteExitHandler } from "./exit.js";
export * from "./files.js";
export * from "./pipe.js";
