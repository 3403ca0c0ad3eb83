/** `zoisite build`: turns a program or a library into one module that needs nothing installed. */
import path from "node:path";
import type { BuiltLoader } from "../built/with-compiler.js";
import { CrystalLibrary, newProgram } from "../crystal-peer/library.js";
import type { ProgramOptions } from "../crystal-peer/library.js";
import { exportNamesOf, writeDts } from "../crystal-peer/stubs/dts.js";
import { outlineOf } from "../crystal-peer/stubs/outline.js";
import type { TypeOutline } from "../crystal-peer/stubs/outline.js";
import type { LeftOut } from "../built/library.js";
import type { Type } from "../runtime/types.js";
import { LibraryCalls } from "./library-calls.js";
import { ImageText, MODULE } from "./module-text.js";
import { Recording, prepareRuntime } from "./recording.js";
import { bundleRuntime } from "./runtime-bundle.js";

export interface Built {
  /** By path. */
  files: Map<string, string>;
  /** What was left out of a library. */
  notes: string[];
}

/** Module code that defines `open`, for a module with no compiler. It imports only what the scripts do. */
function openerAlone(recording: Recording): string {
  const support = [...recording.imported("support")].join(", ");
  const natives = new Map<string, string[]>();
  for (const name of recording.imported("native")) {
    const [module, member] = name.split(".");
    natives.set(module, [...(natives.get(module) ?? []), `${member}: ${module}Natives.${member}`]);
  }
  natives.delete("anyolite");
  const imports = [...natives.keys()].map(
    (module) => `import * as ${module}Natives from "./runtime/${module === "fibers" ? "fiber-natives" : `${module}/index`}.js";`,
  );
  const members = [...natives].map(([module, used]) => `${module}: { ${used.join(", ")} }`);
  if ([...recording.imported("native")].some((name) => name.startsWith("anyolite."))) {
    imports.push('import { anyoliteNatives } from "./crystal-peer/anyolite/natives.js";');
    members.push("anyolite: anyoliteNatives()");
  }
  return `import { openAlone } from "./built/image.js"; import { ${support} } from "./runtime/support.js"; ${imports.join("\n")}
    const open = (host) => openAlone(${MODULE}, host, { support: { ${support} }, natives: { ${members.join(", ")} } });`;
}

function openerWithCompiler({ loader }: ProgramOptions): string {
  const members = Object.entries(loader).filter(([name]) => name !== "library");
  const methods = members.filter(([, member]) => typeof member === "function").map(([name]) => name);
  const built: BuiltLoader = { data: Object.fromEntries(members), methods: [...methods, "run"] };
  return `import { openWithCompiler } from "./built/with-compiler.js";
    const open = (host) => openWithCompiler(${MODULE}, host, ${JSON.stringify(built)});`;
}

const opensRuby = (recording: Recording): boolean => recording.imported("native").has("anyolite.open");

/** `start` is module code that uses `open`. */
async function moduleFiles(
  options: ProgramOptions,
  recording: Recording,
  flags: readonly string[],
  out: string,
  start: string,
): Promise<Built["files"]> {
  const withCompiler = opensRuby(recording);
  const steps = withCompiler
    ? recording.steps.map((step) => ({ ...step, additions: { ...step.additions, output: undefined } }))
    : recording.withoutSources();
  const image = new ImageText(steps, flags, options.host.cwd);
  const runtime = await bundleRuntime(`${withCompiler ? openerWithCompiler(options) : openerAlone(recording)}\n${start}`, withCompiler);
  const map = image.sourceMap(out, (file) => options.sources.find((source) => source.path === file)?.text ?? options.loader.read(file));
  return new Map([
    [out, `${image.text}${runtime}//# sourceMappingURL=${encodeURIComponent(path.basename(out))}.map\n`],
    [`${out}.map`, map],
  ]);
}

const recorded = (options: ProgramOptions, cache: Recording): ProgramOptions => ({
  ...options,
  toolchain: { ...options.toolchain, cache },
});

export async function buildProgram(options: ProgramOptions, out: string): Promise<Built> {
  const recording = new Recording();
  const program = newProgram(recorded(options, recording));
  const { context } = program;
  const { recurses } = program.load(options.sources);
  if (!opensRuby(recording)) recording.complete(context, () => prepareRuntime(context, recording));
  const start = `import { runBuilt } from "./built/program.js"; runBuilt(open, ${recurses});`;
  return { files: await moduleFiles(options, recording, context.flags, out, start), notes: [] };
}

function without(outline: TypeOutline, leftOut: LeftOut): TypeOutline {
  const kept = (side: "instance" | "class"): TypeOutline["methods"]["class"] =>
    outline.methods[side]
      .filter(({ name }) => !leftOut[outline.type.exposed.name]?.[side].includes(name))
      .map((method) => ({
        ...method,
        overloads: method.overloads.filter(({ params, named }) => [...params, ...named].every(({ type }) => type)),
      }));
  const methods = { instance: kept("instance"), class: kept("class") };
  return { ...outline, methods, nested: outline.nested.map((nested) => without(nested, leftOut)) };
}

export async function buildLibrary(options: ProgramOptions, out: string): Promise<Built> {
  const recording = new Recording();
  const { context } = new CrystalLibrary(recorded(options, recording)).program;
  let calls!: LibraryCalls;
  const laidOut = (): Type[] =>
    recording.steps.flatMap(({ additions }) => additions.layouts ?? []).map(({ type }) => context.types.withId(type));
  recording.complete(context, () => {
    prepareRuntime(context, recording);
    calls = new LibraryCalls(context);
    calls.prepare(laidOut());
  });
  // Outlines compile methods that the module has no use for, so they come from a program of their own.
  const quiet = { ...options.host, stdout: { ...options.host.stdout, write() {} }, stderr: { ...options.host.stderr, write() {} } };
  const outline = without(outlineOf(new CrystalLibrary({ ...options, host: quiet }).top, true), calls.leftOut);
  const names = exportNamesOf(outline);
  const start = `import { exportsOf } from "./built/library.js";
    const all = exportsOf(open, ${JSON.stringify(calls.leftOut)});
    export default all;
    ${names.map((name, index) => `const exported${index} = all.${name}; export { exported${index} as ${name} };`).join("\n")}`;
  const files = await moduleFiles(options, recording, context.flags, out, start);
  files.set(out.replace(/\.mjs$/, ".d.mts"), writeDts(outline, { module: true }));
  return { files, notes: Array.from(calls.notes, ([method, note]) => `${method} ${note}`) };
}
