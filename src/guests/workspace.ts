/**
 * The guests behind one bridge: any number of Crystal programs, and one Ruby that sees them all.
 * Ruby is started only when something needs it.
 */
import { path } from "../host/system.js";
import { fail } from "../source/diagnostic.js";
import { Source, type SourceLoader } from "../source/source.js";
import {
  type Conversation,
  type CopyDepth,
  driveBlocking,
  type Keywords,
  type Outcome,
  Reference,
  refusal,
  settle,
  type TypeReference,
  UNUSED,
  type Value,
} from "../exchange/index.js";
import { endProgram } from "../host/host.js";
import type { RubyVm } from "../ruby-vm/index.js";
import { type CrystalLibrary, openLibrary } from "../crystal-peer/index.js";
import { HostModule } from "./host-module.js";
import { GuestImports } from "./imports.js";
import { interpretersOf, startRuby } from "../sandbox/interpreter.js";
import type { Surroundings } from "../sandbox/surroundings.js";
import { Meter } from "../sandbox/meter.js";

export type GuestLanguage = "crystal" | "ruby";

/** For a caller that keeps track of the programs itself. */
export interface ProgramWatcher {
  /** Gives what the program is to read its sources through. */
  readingThrough(loader: SourceLoader): SourceLoader;
  opened(program: CrystalLibrary): void;
}

export const isRubyFile = (file: string): boolean => /\.rb$/i.test(file);

const RUBY_NAMES = "(Object.constants + Object.private_instance_methods(false)).map(&:name)";

export class Workspace {
  readonly imports: GuestImports = new GuestImports(this);
  /** The latest first, which is the order that names are looked up in. */
  private readonly programs: CrystalLibrary[] = [];
  private readonly hostModule = new HostModule();
  /** By real path: the top level of a Crystal file's program, or the names that a Ruby file defined. */
  private readonly loadedFiles = new Map<string, TypeReference | string[]>();
  private vm: RubyVm | undefined;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly flags: readonly string[] = [],
    /** Of its own Ruby, and of those that its programs open without naming one. */
    private readonly rubyVersion?: string,
  ) {}

  get rubyLoaded(): boolean {
    return this.vm !== undefined;
  }

  /** The Crystal files form one program, which runs before the Ruby files. Gives the names that they defined. */
  *loadFiles(files: readonly string[], watcher?: ProgramWatcher): Conversation<string[]> {
    const { hostFolder, hostFiles } = this.surroundings;
    const hostLoader = watcher?.readingThrough(this.surroundings.hostLoader) ?? this.surroundings.hostLoader;
    const exists = (file: string): boolean => this.existingPath(file) !== undefined;
    const missing = (file: string): never =>
      fail(undefined, exists(file) ? `'${file}' is not a file that can be read` : `can't find file '${file}'`);
    const scripts = files.filter(isRubyFile);
    const sources = files.filter((file) => !isRubyFile(file)).map((file) => new Source(file, hostLoader.read(file) ?? missing(file)));
    for (const script of scripts) if (!exists(script)) missing(script);
    const program = sources.length > 0 ? yield* this.openProgram(sources, watcher) : undefined;
    for (const source of sources) this.loadedFiles.set(this.realPath(source.path), program!.top);
    const names = [...(program?.names ?? [])];
    for (const script of scripts) {
      const defined = yield* this.namesDefinedBy((vm) => vm.loadFile(path.resolve(hostFolder, script), { files: hostFiles }));
      this.loadedFiles.set(this.realPath(script), defined);
      names.push(...defined);
    }
    return names;
  }

  /** What the latest load of a file gave. */
  loaded(file: string): TypeReference | string[] | undefined {
    return this.loadedFiles.get(this.realPath(file));
  }

  realPath(file: string): string {
    return this.existingPath(file) ?? path.resolve(this.surroundings.hostFolder, file);
  }

  private existingPath(file: string): string | undefined {
    const { hostFiles, hostFolder } = this.surroundings;
    try {
      return hostFiles.realPath(path.resolve(hostFolder, file));
    } catch {
      return undefined;
    }
  }

  *loadSource(source: string, language: GuestLanguage, watcher?: ProgramWatcher): Conversation<string[]> {
    if (language === "ruby") return yield* this.namesDefinedBy((vm) => vm.eval(tidied(source), { result: UNUSED }));
    return [...(yield* this.openProgram([new Source("(source)", tidied(source))], watcher)).names];
  }

  /** Runs a program's `at_exit` hooks and lets go of it. Its objects work on for as long as someone holds them. */
  *unload(program: CrystalLibrary): Conversation<void> {
    this.programs.splice(this.programs.indexOf(program) >>> 0, 1);
    for (const [file, top] of this.loadedFiles) if (top === program.top) this.loadedFiles.delete(file);
    yield* program.close();
  }

  /** `file` is the name of Ruby code in backtraces. */
  *eval(source: string, language: GuestLanguage, file?: string): Conversation {
    if (language === "ruby") return yield* this.ruby().eval(tidied(source), { file });
    if (file !== undefined) throw refusal("ArgumentError", "only Ruby code can be given a file name");
    return yield* this.latest().eval(tidied(source));
  }

  *constant(name: string): Conversation {
    if (!this.vm) this.latest();
    for (const program of this.programs) {
      const value = program.constant(name);
      if (value !== undefined) return value;
    }
    if (this.vm) return yield* this.vm.constant(name);
    throw refusal("NameError", `undefined constant ${name}`);
  }

  /** A null receiver is the top level. Data, such as a string, has the methods that Ruby gives it. */
  call(receiver: Value, name: string, args: Value[], keywords?: Keywords, block?: Reference, result?: CopyDepth): Outcome {
    if (receiver instanceof Reference) return receiver.send(name, args, keywords, block, result);
    if (receiver !== null) return this.ruby().send(receiver, name, args, keywords, block, result);
    const program = this.programs.find((candidate) => candidate.hasFunction(name));
    if (program) return program.top.send(name, args, keywords, block);
    if (!this.vm) throw refusal("NoMethodError", `undefined method '${name}' for the top level`);
    return this.callRubyFunction(this.vm, name, args, keywords, block);
  }

  /** The latest program's top level, as a module. */
  get top(): TypeReference {
    return this.latest().top;
  }

  *define(name: string, callable: Reference): Conversation<null> {
    this.hostModule.functions.set(name, callable);
    if (this.vm) yield* this.vm.define(this.hostModule, "Host");
    return null;
  }

  /** Lets Ruby drop what it no longer reaches. */
  *collect(): Conversation<null> {
    if (this.vm && !this.vm.closed) yield* this.vm.collect();
    return null;
  }

  flush(): void {
    this.surroundings.host.stdout.flush();
  }

  /** Runs the guests' `at_exit` hooks, then closes. */
  *finish(): Conversation<null> {
    try {
      if (this.vm && !this.vm.closed) yield* this.vm.finish();
      for (const program of this.programs) yield* program.close();
      return null;
    } finally {
      this.close();
    }
  }

  close(): void {
    endProgram(this.surroundings.host);
    this.vm?.close();
    this.flush();
  }

  ruby(): RubyVm {
    if (this.vm && !this.vm.closed) return this.vm;
    const vm = (this.vm = startRuby({ host: this.surroundings.host, ruby: this.rubyVersion }));
    if (this.hostModule.functions.size > 0) driveBlocking(vm.define(this.hostModule, "Host"));
    for (const program of this.programs.toReversed()) driveBlocking(vm.defineFunctions(program.top));
    return vm;
  }

  private latest(): CrystalLibrary {
    return this.programs[0] ?? Meter.exempt("crystal", () => driveBlocking(this.openProgram([])));
  }

  private *openProgram(sources: Source[], watcher?: ProgramWatcher): Conversation<CrystalLibrary> {
    const { host, loader, toolchain } = this.surroundings;
    const interpreters = interpretersOf(this.rubyVersion);
    const setting = { loader, host, toolchain, flags: this.flags, ruby: () => this.ruby(), interpreters };
    Meter.warmUp("crystal", () =>
      driveBlocking(
        openLibrary({ ...setting, toolchain: { ...toolchain, cache: undefined }, sources: [new Source("(warm-up)", "[1].to_s")] }),
      ),
    );
    const program = yield* openLibrary({ ...setting, sources, loader: watcher?.readingThrough(loader) ?? loader });
    watcher?.opened(program);
    this.programs.unshift(program);
    if (this.vm) yield* this.vm.defineFunctions(program.top);
    return program;
  }

  *namesDefinedBy(run: (vm: RubyVm) => Conversation<unknown>): Conversation<string[]> {
    const vm = this.ruby();
    const before = new Set((yield* vm.eval(RUBY_NAMES)) as string[]);
    yield* run(vm);
    return ((yield* vm.eval(RUBY_NAMES)) as string[]).filter((name) => !before.has(name));
  }

  private *callRubyFunction(vm: RubyVm, name: string, args: Value[], keywords?: Keywords, block?: Reference): Conversation {
    return yield* settle(vm.send(yield* vm.eval("self"), name, args, keywords, block));
  }
}

/** Source that a host read from a file itself means what the file would. */
export function tidied(source: string): string {
  return source.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
}
