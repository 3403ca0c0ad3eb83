/** Compiles and runs a whole Crystal program, for `run`, `eval` and `spec`. */
import type { SourceLoader } from "../source/source.js";
import { wantsDeeperStack } from "../source/stack-overflow.js";
import type { Toolchain } from "../host/toolchain.js";
import type { SourceText } from "../image/questions.js";
import { CrystalProgram } from "../program/crystal-program.js";
import type { Needs, ProgramSetting } from "../program/crystal-program.js";
import { runProgramAsync } from "../runtime/main.js";
import { hasDeepStack, runOnDeepStack } from "../host/node/deep-stack.js";
import { machineSetting } from "./sources.js";

/** What a thread with a deep stack is given. The sources may have come from a pipe, which cannot be read again. */
interface Handover {
  sources: SourceText[];
  flags: string[];
  argv: readonly string[];
  programName: string;
}

/** Starting a thread costs about as much as compiling this many characters. */
const SHORT_PROGRAM = 4000;

class LargerThanItLooked extends Error {}

/** Compiles here only a short program that reads nothing else. Any other is better compiled once, where it can also run. */
function needsOf(sources: SourceText[], setting: ProgramSetting): [CrystalProgram, Needs | undefined] {
  let isCompiling = false;
  const impatient = Object.entries(setting.loader).map(([name, member]: [string, unknown]) => {
    if (typeof member !== "function" || name === "env") return [name, member];
    return [
      name,
      (...args: unknown[]): unknown => {
        if (isCompiling) throw new LargerThanItLooked();
        return member(...args);
      },
    ];
  });
  const program = new CrystalProgram({ ...setting, loader: Object.fromEntries(impatient) as SourceLoader });
  const deep = { recurses: true, hostsRuby: false };
  if (program.lastNeeds(sources)?.recurses) return [program, deep];
  const cached = program.cachedNeeds(sources);
  if (cached || sources.reduce((size, { text }) => size + text.length, 0) > SHORT_PROGRAM) return [program, cached ?? deep];
  try {
    isCompiling = true;
    return [program, program.needs(sources)];
  } catch (error) {
    if (error instanceof LargerThanItLooked) return [program, deep];
    throw error;
  } finally {
    isCompiling = false;
  }
}

function showingScripts({ host, toolchain }: ProgramSetting): Toolchain {
  return {
    ...toolchain,
    evaluate(script) {
      host.stderr.write(Buffer.from(`${script.source}\n`));
      return toolchain.evaluate(script);
    },
  };
}

async function runHere(program: CrystalProgram, sources: SourceText[]): Promise<number> {
  try {
    // A program that takes no Ruby plugins never loads the bridge.
    if (program.needs(sources)?.hostsRuby) {
      const [{ anyoliteNatives }, { openInterpreter }] = await Promise.all([
        import("../crystal-peer/index.js"),
        import("../sandbox/interpreter.js"),
      ]);
      program.natives.anyolite = anyoliteNatives(openInterpreter);
    }
    return await runProgramAsync(program.context, program.load(sources));
  } finally {
    program.context.host.stdout.flush();
  }
}

/** Gives the exit status. */
export async function runCrystal(given: readonly SourceText[], options: ProgramSetting): Promise<number> {
  const sources = given.map(({ path, text }) => ({ path, text }));
  const setting = process.env.ZOISITE_DEBUG === "js" ? { ...options, toolchain: showingScripts(options) } : options;
  if (hasDeepStack()) return runHere(new CrystalProgram(setting), sources);
  const [program, needs] = needsOf(sources, setting);
  try {
    if (!needs?.recurses) return await runHere(program, sources);
  } catch (error) {
    if (needs || !wantsDeeperStack(error)) throw error;
  }
  const { argv, programName } = setting.host;
  return runOnDeepStack([], { sources, flags: [...program.context.flags], argv, programName } satisfies Handover);
}

/** What a thread that `runCrystal` has started does. */
export async function runHandedOver(): Promise<number> {
  const { sources, flags, ...options } = (await import("node:worker_threads")).workerData as Handover;
  return runCrystal(sources, { ...machineSetting(options), flags });
}
