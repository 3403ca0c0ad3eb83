/** Writes the JavaScript module that stands for a Crystal or Ruby file. It finds the file's names without running it. */
import path from "node:path";
import { checkProgram, CrystalLibrary } from "../../crystal-peer/index.js";
import { CompileFailure, fail } from "../../source/diagnostic.js";
import { Source } from "../../source/source.js";
import { driveBlocking, GuestError } from "../../exchange/index.js";
import { isExportName, javaScriptMembers } from "../../exchange/javascript-names.js";
import { isRubyFile, Workspace } from "../../guests/workspace.js";
import { CompileError } from "../../sandbox/compile-error.js";
import { surroundings } from "../../sandbox/surroundings.js";
import { BundledFiles } from "./bundled-files.js";
import type { ModuleDescription } from "./index.js";

export interface ModuleOptions {
  /** How the module is to import `zoisite/modules`. */
  runtime: string;
  plain: boolean;
  /** Whether the sources go into the module. */
  bundles: boolean;
}

type Names = [constants: string[], functions: string[]];

let rubyParser: Workspace | undefined;

function rubyNames(file: string, source: string): Names {
  rubyParser ??= new Workspace(surroundings({ stdin: null }));
  try {
    return driveBlocking(rubyParser.imports.reflector.declaredInRuby(source));
  } catch (error) {
    throw error instanceof GuestError ? new SyntaxError(`${file}: ${error.message}`) : error;
  }
}

function describe(absolute: string, { plain, bundles }: ModuleOptions): [Names, ModuleDescription] {
  // What macros print is printed again when the module runs.
  const { host, loader: disk, toolchain, hostFolder } = surroundings({ stdout: () => {}, stdin: null });
  const file = bundles ? path.relative(hostFolder, absolute).replaceAll(path.sep, "/") : absolute;
  const files = new BundledFiles(disk, hostFolder, true);
  const text = files.loader.read(file) ?? fail(undefined, `can't find file '${file}'`);
  if (isRubyFile(file)) return [rubyNames(file, text), { file, plain, bundled: bundles ? text : undefined }];
  const options = { sources: [new Source(file, text)], loader: files.loader, host, toolchain };
  // A method's macros read their files only when it is typed.
  if (bundles) checkProgram(options, { library: true });
  const library = new CrystalLibrary(options);
  const [functions, constants] = [true, false].map((isFunction) =>
    library.names.filter((name) => library.hasFunction(name) === isFunction),
  );
  return [[constants, functions], { file, plain, bundled: bundles ? files.record : undefined }];
}

/** `files` are those that it was made from. Throws a CompileError, or for Ruby a SyntaxError. */
export function moduleText(file: string, options: ModuleOptions): { text: string; files: string[] } {
  let described: [Names, ModuleDescription];
  try {
    described = describe(file, options);
  } catch (error) {
    throw error instanceof CompileFailure ? CompileError.from(error) : error;
  }
  const [[constants, functions], description] = described;
  const members = javaScriptMembers(
    functions.map((name) => ({ name })),
    () => false,
    constants,
  );
  const keys = [...constants, ...members.flatMap(({ key, method }) => (method ? [key] : []))].filter(isExportName);
  const lines = [
    `import { importModule } from ${JSON.stringify(options.runtime)};`,
    `const namespace = importModule(${JSON.stringify(description)});`,
    ...keys.map((key, index) => `const name${index} = namespace[${JSON.stringify(key)}];\nexport { name${index} as ${key} };`),
    "export default namespace;",
  ];
  const read = typeof description.bundled === "object" ? description.bundled.read : [];
  return { text: `${lines.join("\n")}\n`, files: read.flatMap(([each, text]) => (text === null ? [] : [path.resolve(each)])) };
}
