/** Opens Ruby VMs, each confined as far as it was asked to be, and never less than this process is. */
import { RubyVm, type RubyVmOptions } from "../ruby-vm/index.js";
import type { InterpreterFactory } from "../crystal-peer/machine.js";
import { guardedHost } from "./guards.js";
import { Meter } from "./meter.js";

export function startRuby(options: RubyVmOptions): RubyVm {
  const limit = Math.min(options.memoryLimitMb ?? Infinity, Meter.armed?.limits.memoryMb ?? Infinity);
  return Meter.exempt("ruby", () =>
    RubyVm.create({ ...options, outerLimit: Meter.armed, memoryLimitMb: limit === Infinity ? undefined : limit }),
  );
}

export const openInterpreter: InterpreterFactory = ({ host, sandbox, read, write, env, admit = (reference) => reference, ...options }) => {
  if (!sandbox) return startRuby({ ...options, host });
  return startRuby({ ...options, admit, host: guardedHost(host, { read: [...read, ...options.loadPaths], write, env }) });
};

/** Opens interpreters of this version of Ruby, unless they name another. */
export function interpretersOf(version: string | undefined): InterpreterFactory {
  return (options) => {
    const { ruby = version } = options as Pick<RubyVmOptions, "host" | "ruby">;
    const chosen = { ...options, ruby };
    return openInterpreter(chosen);
  };
}
