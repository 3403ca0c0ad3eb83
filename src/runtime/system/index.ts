/** The natives behind the standard streams, File, Dir, ENV, exit, sockets and processes. All of them go through the program's Host. */
export { standardDescriptor } from "./descriptor.js";
export * from "./environment.js";
export { errnoMessage, lastErrno, setErrno } from "./errno.js";
export { exit, noteExitHandler } from "./exit.js";
export * from "./files.js";
export * from "./network.js";
export * from "./pipe.js";
export * from "./processes.js";
export * from "./tls.js";
