/** Loads a file for a host that imports it, once, and gives its top-level names. */
import { path } from "../host/system.js";
import { type Conversation, refusal, type TypeReference, UNUSED } from "../exchange/index.js";
import { type FileExports, topLevelExports } from "../exchange/reflection.js";
import { GuestReflector } from "./reflector.js";
import { type GuestLanguage, isRubyFile, tidied, type Workspace } from "./workspace.js";

/** Source text with a `file` is that file as a bundler has read it. */
export type ImportSource = { paths: string[] } | { source: string; language: GuestLanguage; file?: string };

export class GuestImports {
  readonly reflector: GuestReflector;

  constructor(private readonly workspace: Workspace) {
    this.reflector = new GuestReflector(() => workspace.ruby());
  }

  *import(what: ImportSource): Conversation<FileExports> {
    if (!("paths" in what)) return yield* this.importSource(what.source, what.language, what.file);
    const { workspace } = this;
    const { paths } = what;
    if (paths.length === 0 || (paths.length > 1 && paths.some(isRubyFile)))
      throw refusal("ArgumentError", "import takes one Ruby file, or Crystal files that form one program");
    const loaded = (): unknown[] => [...new Set(paths.map((file) => workspace.loaded(file)))];
    if (!isRubyFile(paths[0])) {
      if (loaded().length > 1 || !loaded()[0]) yield* workspace.loadFiles(paths);
      return yield* this.crystalExports(loaded()[0] as TypeReference);
    }
    const file = workspace.realPath(paths[0]);
    if (!loaded()[0] && !(yield* this.reflector.isRequired(file))) yield* workspace.loadFiles(paths);
    return yield* this.reflector.rubyExports(file, (loaded()[0] as string[] | undefined) ?? []);
  }

  private *importSource(source: string, language: GuestLanguage, file?: string): Conversation<FileExports> {
    const { workspace, reflector } = this;
    if (language === "crystal") {
      yield* workspace.loadSource(source, language);
      return yield* this.crystalExports(workspace.top);
    }
    const added = yield* workspace.namesDefinedBy((vm) => vm.eval(tidied(source), { file, result: UNUSED }));
    const declared = (yield* reflector.declaredInRuby(source)).flat();
    return yield* reflector.rubyExports(file ? path.resolve(file) : "", [...added, ...declared]);
  }

  private *crystalExports(top: TypeReference): Conversation<FileExports> {
    const [description] = yield* this.reflector.describe([top]);
    return topLevelExports(top, description);
  }
}
