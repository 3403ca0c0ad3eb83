/** What a guest is handed: the whole machine, or under a policy only the granted parts of it. */
import { fileLoader } from "../host/node/file-loader.js";
import type { FileSystem, Host } from "../host/host.js";
import { type HostOptions, nodeHost } from "../host/node/host.js";
import type { SourceLoader } from "../source/source.js";
import { nodeToolchain } from "../host/node/toolchain.js";
import { unbuffered } from "../host/outputs.js";
import type { Toolchain } from "../host/toolchain.js";
import { Grants } from "./grants.js";
import { guardedHost, guardedLoader } from "./guards.js";
import { hasLimits, type Policy } from "./policy.js";
import { withStreamFiles } from "./stream-files.js";
import { Meter } from "./meter.js";

export interface Surroundings {
  readonly host: Host;
  readonly loader: SourceLoader;
  readonly toolchain: Toolchain;
  /** For the files that the host itself names, such as the program: these need no grant. */
  readonly hostLoader: SourceLoader;
  readonly hostFiles: FileSystem;
  /** What their relative paths start from. The guest may change its own working directory, but not this. */
  readonly hostFolder: string;
}

export function surroundings(options: HostOptions, policy?: Policy): Surroundings {
  const machine = nodeHost(options);
  const hostLoader = fileLoader(machine.cwd);
  const open = { loader: hostLoader, hostLoader, hostFiles: machine.files, hostFolder: machine.cwd };
  if (!policy) return { ...open, toolchain: nodeToolchain(), host: { ...machine, files: withStreamFiles(machine, options) } };
  const guarded = guardedHost(machine, policy.allow);
  // What a guest printed before it hit a limit must not be lost with its process.
  const host = hasLimits(policy) ? { ...guarded, stdout: unbuffered(guarded.stdout) } : guarded;
  const sources = new Grants(machine.files, policy.allow);
  sources.grant(hostLoader.library.root, "read");
  const toolchain = { ...nodeToolchain(policy.allow ?? {}), unmetered: Meter.unmetered };
  return { ...open, host, toolchain, loader: guardedLoader(hostLoader, sources, new Map(host.env)) };
}
