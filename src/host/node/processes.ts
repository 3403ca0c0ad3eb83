/** One program's child processes and signals on Node. */
import type { Closable, Recipient } from "../network.js";
import type { Child, Command, Ending, Processes } from "../processes.js";
import { type ChildTicket, processService } from "./io/process-service.js";
import { Remote } from "./io/remote.js";
import { streamService } from "./io/stream-service.js";
import { ThreadStream } from "./io/stream.js";
import { nodeLoop } from "./loop.js";
import { listenForSignal } from "./signals.js";

export class NodeProcesses implements Processes {
  private readonly open = new Set<Closable>();
  private readonly traps = new Map<string, { handler(): void; stop(): void }>();

  constructor(readonly sharesStream: (descriptor: number) => boolean) {}

  get parentId(): number {
    return process.ppid;
  }

  start(command: Command, ending: Recipient<Ending>): Child {
    const { thread } = nodeLoop;
    thread.install(streamService);
    const arrived = (ended: Ending): void => {
      child.forget();
      ending.put(ended);
      this.traps.get("CHLD")?.handler();
    };
    const child = new Remote(thread, processService, { arrived });
    return child.open("start", [command], ({ pid, pipes }: ChildTicket) => ({
      pid,
      pipes: pipes.map((ticket) => ticket && new ThreadStream(thread, ticket, this.open)),
    }));
  }

  /** Node hears a signal only from its event loop. One that the program sends itself need not wait for that. */
  signal(pid: number, name: string | null): void {
    const trap = pid === process.pid && name !== null && this.traps.get(name);
    if (trap) trap.handler();
    else process.kill(pid, name === null ? 0 : `SIG${name}`);
  }

  trap(name: string, handler: (() => void) | null): void {
    const earlier = this.traps.get(name);
    // A child's end is heard on the I/O thread, together with its status.
    if (handler) this.traps.set(name, { handler, stop: name === "CHLD" ? () => {} : listenForSignal(`SIG${name}`, handler) });
    else this.traps.delete(name);
    earlier?.stop();
  }

  closeAll(): void {
    for (const each of this.open) each.close();
    for (const name of this.traps.keys()) this.trap(name, null);
  }
}
