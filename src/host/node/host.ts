/** The Host of a program that runs in Node, with the whole machine in reach. */
import type { FileSystem, Host, Input } from "../host.js";
import { orderedOutputs, type Sink } from "../outputs.js";
import { nodeFileSystem } from "./files.js";
import { nodeLoop } from "./loop.js";
import { NodeNetwork } from "./network.js";
import { hostname, nodePlatform } from "./platform.js";
import { NodeProcesses } from "./processes.js";
import { descriptorInput, descriptorSink } from "./streams.js";
import { withTerminalModes } from "./terminal.js";

/** Whatever is left out is the Node process's own. */
export interface HostOptions {
  /** Receives bytes that it may keep. */
  stdout?: (bytes: Uint8Array) => void;
  stderr?: (bytes: Uint8Array) => void;
  /** null is an input that has already ended. */
  stdin?: Input | null;
  env?: Record<string, string | undefined>;
  argv?: readonly string[];
  programName?: string;
  cwd?: string;
  files?: FileSystem;
  /** Called when the reader of the process's stdout or stderr has gone. By default the process ends quietly. */
  onClosedPipe?: () => void;
}

const EMPTY_INPUT: Input = { isTerminal: false, read: () => 0 };

export function nodeHost(options: HostOptions = {}): Host {
  const onClosedPipe = options.onClosedPipe ?? (() => process.exit(0));
  const sink = (callback: HostOptions["stdout"], descriptor: number): Sink =>
    callback ? { isTerminal: false, write: callback } : descriptorSink(descriptor, onClosedPipe);
  const [stdout, stderr] = orderedOutputs(sink(options.stdout, 1), sink(options.stderr, 2));
  let env: Map<string, string> | undefined;
  return {
    stdout,
    stderr,
    stdin: options.stdin === undefined ? withTerminalModes(descriptorInput(0, stdout)) : (options.stdin ?? EMPTY_INPUT),
    get env() {
      return (env ??= definedEntries(options.env ?? process.env));
    },
    argv: options.argv ?? [],
    programName: options.programName ?? "zoisite",
    cwd: options.cwd ?? process.cwd(),
    files: options.files ?? nodeFileSystem,
    hostname,
    platform: nodePlatform,
    network: new NodeNetwork(),
    processes: new NodeProcesses((descriptor) => [options.stdin, options.stdout, options.stderr][descriptor] === undefined),
    loop: nodeLoop,
    runsBetweenCalls: true,
  };
}

function definedEntries(variables: Record<string, string | undefined>): Map<string, string> {
  return new Map(Object.entries(variables).filter((entry): entry is [string, string] => entry[1] !== undefined));
}
