/**
 * Starts and supervises the process that a sandboxed guest runs in. A process, because a thread
 * shares its host's fate when V8 runs out of memory, and cannot be stopped inside every builtin.
 */
import type * as Children from "node:child_process";
import type { ChildProcess, IOType } from "node:child_process";
import { requireBuiltin } from "../host/node/require.js";
import type { Socket } from "node:net";
import { exitStatus, STACK_FLAGS } from "./node-process.js";
import type { LimitKind, Policy } from "./policy.js";
import { LIFELINE_FD } from "./watch-state.js";

const POLICY_VARIABLE = "ZOISITE_CONFINED";
/** The guest's own stderr. Descriptor 2 is kept from the user, since V8's last words are a native stack trace. */
export const GUEST_STDERR_FD = 4;
/** Heap for the compiler and the library, on top of the guest's. */
const RUNTIME_HEAP_MB = 128;
const LARGEST_NURSERY_MB = 16;
/** A second line of defence: a guest that somehow got hold of `Function` could make no code with it. */
const NO_EVAL_FLAG = "--disallow-code-generation-from-strings";
const STDERR_KEPT = 16 * 1024;
const OUT_OF_MEMORY = /out of memory|invalid (size|array length|table size)/i;

export interface Ending {
  /** The exit status, or 128 plus the signal's number. */
  status: number;
  limit?: LimitKind;
  /** The ids of the requests that were under way when the limit was hit. */
  requests: (string | number | null)[];
  /** The one among them that ran out of time. */
  culprit?: string | number | null;
  /** The guest's file and line at that moment, if it was running Ruby. */
  location?: string;
  stderr: string;
}

/** In a confined process, the policy that it was started under. */
export function confinedPolicy(): Policy | undefined {
  const policy = process.env[POLICY_VARIABLE];
  return policy === undefined ? undefined : (JSON.parse(policy) as Policy);
}

/** A small heap makes V8 collect early, so that garbage is seldom held against the guest. Nor should many optimisers at once be. */
function memoryFlags(memoryMb: number | undefined): string[] {
  if (memoryMb === undefined) return [];
  const nursery = Math.max(1, Math.min(LARGEST_NURSERY_MB, Math.floor(memoryMb / 32)));
  return [
    `--max-old-space-size=${Math.ceil(memoryMb) + RUNTIME_HEAP_MB}`,
    `--max-semi-space-size=${nursery}`,
    "--wasm-num-compilation-tasks=1",
  ];
}

function parsedOr<T>(json: string | undefined, otherwise: T): T {
  try {
    return JSON.parse(json ?? "") as T;
  } catch {
    return otherwise; // There was no verdict, or there were too many requests to fit.
  }
}

export class ConfinedProcess {
  readonly child: ChildProcess;
  readonly ended: Promise<Ending>;

  /** `command` is a script and its arguments, and `ruby` the version of the embedded Ruby. */
  constructor(command: readonly string[], policy: Policy, stdin: IOType, stdout: IOType, ruby = process.env.ZOISITE_RUBY) {
    // glibc never unmaps the arenas of V8's compiler threads, and they would count as the guest's memory.
    const env = {
      ...process.env,
      ZOISITE_RUBY: ruby,
      NODE_OPTIONS: undefined,
      MALLOC_ARENA_MAX: "1",
      [POLICY_VARIABLE]: JSON.stringify(policy),
    };
    const { spawn } = requireBuiltin("node:child_process") as typeof Children;
    this.child = spawn(process.execPath, [NO_EVAL_FLAG, ...STACK_FLAGS, ...memoryFlags(policy.limits?.memoryMb), ...command], {
      env,
      stdio: [stdin, stdout, "pipe", "pipe", stdout === "inherit" ? 2 : "ignore"],
      // Ctrl-C is for a host program to handle. A guest that shares the terminal takes it too.
      detached: stdin === "pipe",
      windowsHide: true,
    });
    this.ended = this.watch();
  }

  /** Whether the child keeps this process from exiting. */
  hold(held: boolean): void {
    // A socket that has closed would keep each request as a listener, and warn of a leak.
    const sockets = (this.child.stdio as unknown as (Socket | null)[]).filter((socket) => socket && !socket.destroyed);
    for (const handle of [this.child, ...sockets]) handle?.[held ? "ref" : "unref"]();
  }

  private watch(): Promise<Ending> {
    let [stderr, verdict] = ["", ""];
    // A failed write means that the child has ended, which `close` reports.
    for (const stream of this.child.stdio) stream?.on("error", () => {});
    this.child.stderr?.setEncoding("utf8").on("data", (text: string) => (stderr = (stderr + text).slice(-STDERR_KEPT)));
    this.child.stdio[LIFELINE_FD]?.on("data", (bytes: Buffer) => (verdict += bytes.toString()));
    return new Promise((resolve) => {
      this.child.on("error", (error) => resolve({ status: 1, requests: [], stderr: error.message }));
      this.child.on("close", (code, signal) => {
        const [reported, list, culprit, place] = verdict.split("\n");
        const requests = parsedOr<Ending["requests"]>(list, []);
        const limit = reported === "time" || reported === "memory" ? reported : signal && OUT_OF_MEMORY.test(stderr) ? "memory" : undefined;
        resolve({
          status: exitStatus(code, signal),
          limit,
          requests,
          culprit: requests[Number(culprit)],
          location: parsedOr(place, "") || undefined,
          stderr,
        });
      });
    });
  }
}
