/** Keeps a guest whose streams are redirected from reaching the process's own by name, which for a server are its connection. */
import path from "node:path";
import type { FileSystem, Host, OpenFile } from "../host/host.js";
import type { HostOptions } from "../host/node/host.js";

const STREAM_PATHS = new Map(
  (["stdin", "stdout", "stderr"] as const).flatMap((stream, descriptor) =>
    [`/dev/${stream}`, `/dev/fd/${descriptor}`, `/proc/self/fd/${descriptor}`].map((file) => [file, stream] as const),
  ),
);

/** The host's files, in which the name of a stream that `options` redirects means the redirected one. */
export function withStreamFiles(host: Host, options: HostOptions): FileSystem {
  const { files } = host;
  return {
    ...files,
    open(file, mode, permissions): OpenFile {
      const stream = STREAM_PATHS.get(path.normalize(file));
      if (!stream || options[stream] === undefined) return files.open(file, mode, permissions);
      const blank = files.open("/dev/null", mode, permissions);
      if (stream === "stdin") return { ...blank, read: (into) => host.stdin.read(into) };
      const write = (bytes: Uint8Array): number => {
        host[stream].write(bytes);
        return bytes.length;
      };
      return { ...blank, write };
    },
  };
}
