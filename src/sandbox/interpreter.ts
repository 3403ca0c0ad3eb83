/** Opens the Ruby VMs that Crystal code asks for, each confined as far as it was asked to be. */
import { RubyVm } from "../ruby-vm/index.js";
import type { InterpreterFactory } from "../wrap/machine.js";
import { guardedHost } from "./guards.js";

export const openInterpreter: InterpreterFactory = ({ host, sandbox, read, write, env, timeLimitMs, memoryLimitMb, loadPaths }) =>
  RubyVm.create({ host: sandbox ? guardedHost(host, { read, write, env }) : host, timeLimitMs, memoryLimitMb, loadPaths });
