/** Compiles and runs the playground's programs, away from the page. */
import { prepareRuby } from "../browser/ruby.js";
import { browserSurroundings } from "../browser/surroundings.js";
import { anyoliteNatives, checkProgram, errorReport } from "../crystal-peer/index.js";
import { CompileFailure, type Diagnostic } from "../source/diagnostic.js";
import { renderDiagnostic } from "../source/render-diagnostic.js";
import { Source, writtenSpan } from "../source/source.js";
import { GuestError, GuestExit } from "../exchange/index.js";
import { browserFiles } from "../host/browser/host.js";
import { prefetchLibrary } from "../host/browser/library.js";
import { unbuffered } from "../host/outputs.js";
import type { Toolchain } from "../host/toolchain.js";
import { CrystalProgram, type ProgramSetting } from "../program/crystal-program.js";
import { runProgramAsync } from "../runtime/main.js";
import { openInterpreter } from "../sandbox/interpreter.js";
import type { Ending, Job, Mistake, News, Program } from "./messages.js";
import { Outbox } from "./outbox.js";

const [CRYSTAL_FILE, RUBY_FILE] = ["main.cr", "plugin.rb"];

const tell = (news: News): void => postMessage(news);

function settingFor({ crystal, ruby }: Program, outbox: Outbox): ProgramSetting {
  const sink = (stream: "stdout" | "stderr") => {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    return (bytes: Uint8Array) => outbox.add(stream, decoder.decode(bytes, { stream: true }));
  };
  const files = browserFiles(Object.entries({ [CRYSTAL_FILE]: crystal, [RUBY_FILE]: ruby }));
  const { host, loader, toolchain } = browserSurroundings({ files, stdout: sink("stdout"), stderr: sink("stderr") });
  // What is printed before an endless loop must show.
  return { host: { ...host, stdout: unbuffered(host.stdout) }, loader, toolchain };
}

/** Points at the innermost place that the visitor wrote. */
function mistakeOf({ span, trace, message, hint }: Diagnostic): Mistake {
  const spans = [...(span ? [span] : []), ...trace.map((step) => step.span)].map(writtenSpan);
  const { start = 0, end = 0 } = spans.find(({ source }) => source.path === CRYSTAL_FILE) ?? {};
  return { from: start, to: end, message: hint ? `${message}\n${hint}` : message };
}

const JOBS: Record<Job["kind"], (sources: Source[], setting: ProgramSetting) => Promise<Ending>> = {
  async check(sources, setting) {
    checkProgram({ ...setting, sources });
    return { status: 0 };
  },

  async emit(sources, setting) {
    const scripts: string[] = [];
    const evaluate: Toolchain["evaluate"] = (script) => (scripts.push(script.source), setting.toolchain.evaluate(script));
    const natives = { anyolite: anyoliteNatives(openInterpreter) };
    new CrystalProgram({ ...setting, natives, toolchain: { ...setting.toolchain, evaluate } }).load(sources);
    return { status: 0, text: scripts.join("\n") };
  },

  async run(sources, setting) {
    const program = new CrystalProgram({ ...setting, natives: { anyolite: anyoliteNatives(openInterpreter) } });
    const main = program.load(sources);
    if (main.hostsRuby) await prepareRuby(undefined, (progress) => tell({ progress }));
    tell({ started: true });
    return { status: await runProgramAsync(program.context, main) };
  },
};

function endingOf(error: unknown): Ending {
  if (error instanceof GuestExit) return { status: error.status };
  if (error instanceof CompileFailure) return { status: 1, text: renderDiagnostic(error.diagnostic), mistake: mistakeOf(error.diagnostic) };
  return { status: 1, text: error instanceof GuestError ? errorReport(error) : `Error: ${(error as Error)?.message ?? error}` };
}

onmessage = async ({ data: { kind, program } }: MessageEvent<Job>) => {
  const outbox = new Outbox((printed) => tell({ printed }));
  await prefetchLibrary();
  const ending = await JOBS[kind]([new Source(CRYSTAL_FILE, program.crystal)], settingFor(program, outbox)).catch(endingOf);
  outbox.flush();
  tell({ ending });
};
