/** A built program that hosts Ruby. Ruby's calls can need code that its image lacks, so it has the compiler too. */
import { anyoliteNatives } from "../crystal-peer/anyolite/natives.js";
import { newCompiler } from "../crystal/compiler.js";
import { library } from "../host/node/library.js";
import type { Host } from "../host/host.js";
import { BUILD_ID } from "../host/node/build-id.js";
import { evaluate, imageCache } from "../host/node/image-cache.js";
import type { CachedImage, CompilerInputs } from "../host/toolchain.js";
import type { Step } from "../image/format.js";
import type { SourceText } from "../image/questions.js";
import { Journal } from "../program/journal.js";
import { RunningImage } from "../program/running-image.js";
import { NATIVES } from "../runtime/natives.js";
import * as support from "../runtime/support.js";
import { openInterpreter } from "../sandbox/interpreter.js";
import { unpack } from "./image.js";
import type { BuiltModule, Opened } from "./image.js";

/** The loader that the program was built with: its data, and the names of its methods. */
export interface BuiltLoader {
  data: object;
  methods: string[];
}

/** The compiler sees the files as they were at the build, and no others. */
function inputsFrom(steps: Step[], { data, methods }: BuiltLoader): CompilerInputs {
  const results = new Map(steps.flatMap(({ reads }) => reads.map(([method, args, result]) => [JSON.stringify([method, args]), result])));
  const replayed = (method: string) => {
    return (...args: unknown[]): unknown => {
      const result = results.get(JSON.stringify([method, args]));
      if (result !== undefined || ["read", "list", "env"].includes(method)) return result ?? undefined;
      throw new Error("a macro in a built program cannot run another program");
    };
  };
  return { ...data, ...Object.fromEntries(methods.map((method) => [method, replayed(method)])), library } as CompilerInputs;
}

/** What the compiler adds goes to the user's cache, as for any program. */
function extensible(built: Step[], settings: string, question: string): CachedImage {
  const cached = imageCache(() => BUILD_ID).open(settings, question);
  function read(): Step[] {
    const saved = cached.read();
    return built.concat(saved[0]?.question === question ? saved.slice(built.length) : []);
  }
  return { ...cached, read };
}

export function openWithCompiler(module: BuiltModule, host: Host, loader: BuiltLoader): Opened {
  const { flags } = module;
  const [steps, evaluated] = unpack(module);
  const journal = new Journal({
    inputs: inputsFrom(steps, loader),
    newCompiler: (inputs) => newCompiler(inputs, flags),
    cache: { open: (...key) => extensible(steps, ...key) },
    settings: JSON.stringify(["built", flags, steps.map(({ reads }) => reads), loader]),
  });
  const natives = { ...NATIVES, anyolite: anyoliteNatives(openInterpreter) };
  const context = new RunningImage(host, flags, journal, {
    support,
    natives,
    evaluate: (script) => evaluated.get(script) ?? evaluate(script),
  });
  const [sources] = JSON.parse(steps[0].question.slice("load".length)) as [SourceText[]];
  return { context, main: context.entry(context.ask("load", sources)) };
}
