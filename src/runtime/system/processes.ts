/** The natives behind `Process` and `Signal`. One that fails gives null or false, and leaves the cause in `Errno.value`. */
import type { Ending, Processes, Redirect } from "../../host/processes.js";
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
import { toText, type Str } from "../strings.js";
import type { Descriptor } from "./descriptor.js";
import { attempt } from "./errno.js";
import { StreamDescriptor } from "./stream-descriptor.js";
import { Inbox } from "./inbox.js";

/** As the library's Zoisite::Child has them. Any other number is a descriptor. */
const REDIRECTS = new Map<number, Redirect>([
  [-1, "pipe"],
  [-2, "ignore"],
]);

export function processesOf({ host }: RuntimeContext): Processes {
  if (!host.processes) throw new Fault("IO::Error", "Processes and signals are not available here: a sandbox or a web page has none");
  return host.processes;
}

interface Started {
  pid: number;
  pipes: (Descriptor | null)[];
  ending: Inbox<Ending>;
}

/** `env` has each name followed by its value. */
export function startProcess(
  context: RuntimeContext,
  file: Str,
  argv: Str[],
  env: Str[],
  cwd: Str,
  input: number,
  output: number,
  error: number,
): Started | null {
  const processes = processesOf(context);
  const ending = new Inbox<Ending>();
  const command = {
    file: toText(file),
    argv: argv.map(toText),
    env: Object.fromEntries(env.flatMap((name, at) => (at % 2 === 0 ? [[toText(name), toText(env[at + 1])]] : []))),
    cwd: toText(cwd),
    stdio: [input, output, error].map((number) => REDIRECTS.get(number) ?? number),
  };
  context.host.stdout.flush();
  return attempt(context, () => {
    const { pid, pipes } = processes.start(command, ending);
    return { pid, ending, pipes: pipes.map((stream, at) => stream && new StreamDescriptor(at === 0 ? "writes" : "reads").attach(stream)) };
  });
}

/** The system's number for it, if a child that is given that would use it as this program does. */
export function sharedNumber(context: RuntimeContext, descriptor: Descriptor): number | null {
  const isShared =
    descriptor.number >= 0 && descriptor.number <= 2 ? processesOf(context).sharesStream(descriptor.number) : descriptor.appends;
  return isShared ? descriptor.number : null;
}

export const parentId = (context: RuntimeContext): number => processesOf(context).parentId;

export function sendSignal(context: RuntimeContext, pid: number | bigint, name: string | null): boolean {
  const processes = processesOf(context);
  context.host.stdout.flush();
  return attempt(context, () => processes.signal(Number(pid), name)) !== null;
}

export const signalInbox = (): Inbox<string> => new Inbox();

/** Without an inbox, the signal does again what it does by default. */
export function trap(context: RuntimeContext, name: string, inbox: Inbox<string> | null): boolean {
  const processes = processesOf(context);
  return attempt(context, () => processes.trap(name, inbox && (() => inbox.put(name)))) !== null;
}

export function ignoreSignal(context: RuntimeContext, name: string): boolean {
  const processes = processesOf(context);
  return attempt(context, () => processes.trap(name, () => {})) !== null;
}
