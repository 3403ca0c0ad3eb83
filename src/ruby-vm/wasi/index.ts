/**
 * WASI preview 1 over a Host, the same one that Crystal code uses. So the two languages' output stays in
 * order, and a sandbox has one place to say what a guest may touch. `node:wasi` could do neither.
 */
import { cpuNanoseconds, monotonicNanoseconds, randomFill, sleepBlocking } from "../../host/system.js";
import type { Host } from "../../host/host.js";
import { GuestExit } from "../../exchange/index.js";
import type { Memory } from "../wasm/memory.js";
import { errnoOf } from "./errno.js";
import { FileCalls } from "./file-calls.js";

const [REAL_TIME, MONOTONIC] = [0, 1];
const CLOCK_EVENT = 0;
const LONGEST_NAP_MS = 10;
const [SUBSCRIPTION_SIZE, EVENT_SIZE] = [48, 32];

type SystemCall = (...args: never[]) => number | void;

function now(clock: number): bigint {
  if (clock === MONOTONIC) return monotonicNanoseconds();
  if (clock === REAL_TIME) {
    const [coarse, fine] = [Date.now(), performance.timeOrigin + performance.now()];
    // The fine clock does not follow a change of the system's time.
    return BigInt(Math.floor((Math.abs(fine - coarse) < 2 ? fine : coarse) * 1000)) * 1000n;
  }
  return cpuNanoseconds();
}

export class Wasi {
  readonly files: FileCalls;
  /** Runs at each system call, and often during one that sleeps. It may throw, which loses the VM. */
  onCall: (() => void) | undefined = undefined;

  constructor(
    private readonly host: Host,
    private readonly memory: () => Memory,
  ) {
    this.files = new FileCalls(host, memory);
  }

  /** The function for one import. */
  import(name: string): SystemCall {
    const owner: object = name.startsWith("fd_") || name.startsWith("path_") ? this.files : this;
    const call = Reflect.get(owner, name) as SystemCall;
    return (...args) => {
      this.onCall?.();
      try {
        return call.apply(owner, args) ?? 0;
      } catch (error) {
        return errnoOf(error);
      }
    };
  }

  /** The environment is empty here, so that none gets into the image; ENV is filled when a VM starts. */
  environ_sizes_get(count: number, size: number): void {
    this.memory().setWord(count, 0);
    this.memory().setWord(size, 0);
  }

  environ_get(): void {}

  clock_res_get(_clock: number, result: number): void {
    this.memory().view.setBigUint64(result, 1000n, true);
  }

  clock_time_get(clock: number, _precision: bigint, result: number): void {
    this.memory().view.setBigUint64(result, now(clock), true);
  }

  random_get(into: number, size: number): void {
    randomFill(this.memory().bytes.subarray(into, into + size));
  }

  proc_exit(status: number): never {
    throw new GuestExit(status);
  }

  /** Reads and writes block, so a descriptor is always ready; only a wait for nothing but time takes any. */
  poll_oneoff(subscriptions: number, events: number, count: number, result: number): void {
    const { bytes, view } = this.memory();
    const all = Array.from({ length: count }, (_, index) => subscriptions + index * SUBSCRIPTION_SIZE);
    let ready = all.filter((subscription) => bytes[subscription + 8] !== CLOCK_EVENT);
    if (ready.length === 0 && count > 0) {
      const waits = all.map((subscription) => {
        const isAbsolute = view.getUint16(subscription + 40, true) & 1;
        return Number(view.getBigUint64(subscription + 24, true) - (isAbsolute ? now(view.getUint32(subscription + 16, true)) : 0n));
      });
      const shortest = Math.min(...waits);
      this.host.stdout.flush();
      this.sleepUntil(performance.now() + shortest / 1e6);
      ready = [all[waits.indexOf(shortest)]];
    }
    for (const [index, subscription] of ready.entries()) {
      const event = events + index * EVENT_SIZE;
      bytes.fill(0, event, event + EVENT_SIZE).copyWithin(event, subscription, subscription + 8);
      bytes[event + 10] = bytes[subscription + 8];
    }
    view.setUint32(result, ready.length, true);
  }

  private sleepUntil(time: number): void {
    for (let left; (left = time - performance.now()) > 0; this.onCall?.()) sleepBlocking(Math.min(left, LONGEST_NAP_MS));
  }
}

/** The imports of Ruby's module. Those of the `js` gem lead nowhere. */
export function importsFor(module: WebAssembly.Module, wasi: Wasi): WebAssembly.Imports {
  const imports: Record<string, Record<string, SystemCall>> = {};
  const refuse = (): never => {
    throw new Error("Ruby tried to reach JavaScript");
  };
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = from === "wasi_snapshot_preview1" ? wasi.import(name) : refuse;
  }
  return imports;
}
