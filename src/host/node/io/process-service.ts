/** Starts child processes and hears of their end, on the I/O thread. It needs the stream service. */
import type * as Children from "node:child_process";
import type * as Net from "node:net";
import type { Command } from "../../processes.js";
import type { Adopt, StreamTicket } from "./stream-service.js";
import type { Commands, ServiceContext } from "./worker.js";

export interface ChildTicket {
  pid: number;
  pipes: (StreamTicket | null)[];
}

export function processService({ load, emit, shared }: ServiceContext) {
  return {
    start(id: number, { file, argv: [argv0, ...args], env, cwd, stdio }: Command): void {
      const child = (load("node:child_process") as typeof Children).spawn(file, args, { argv0, env, cwd, stdio: [...stdio] });
      child.on("error", (error) => emit(id, "failed", error));
      if (child.pid === undefined) return;
      child.on("exit", (code, signal) => emit(id, "arrived", { code, signal: signal?.replace(/^SIG/, "") ?? null }));
      const pipes = child.stdio.map((pipe) => (pipe ? (shared.adopt as Adopt)(pipe as Net.Socket) : null));
      emit(id, "answered", { pid: child.pid, pipes } satisfies ChildTicket);
    },
  } satisfies Commands;
}
