/** One program as the compiler holds it. It stays open, so that more code can be typed against it later. */
import { SNIPPET_PATH } from "../image/call-text.js";
import type { Additions } from "../image/format.js";
import type { Entry, LoadedEntry, SnippetOptions } from "../image/questions.js";
import { Linker } from "./emit/index.js";
import { passesIn } from "./passes/index.js";
import { renderDiagnostic } from "../source/render-diagnostic.js";
import { Source, writtenSpan } from "../source/source.js";
import type { Span } from "../source/source.js";
import { rethrowExplained } from "../source/stack-overflow.js";
import type { OpenProgram } from "./surface/open-program.js";
import { openToSubclasses, overrideKeys, wrappedTypes } from "./surface/subclassing.js";
import { parse } from "./syntax/index.js";
import { declarationCount, declareFiles } from "./types/declare/index.js";
import { inferSnippet, inferTopLevel, inferTypeOf } from "./types/infer/entry-points.js";
import type { KeptLocals } from "./types/infer/entry-points.js";
import { Inference } from "./types/infer/inference.js";
import type { Unit } from "./types/infer/inference.js";
import type { Instance } from "./types/ir.js";
import { Program } from "./types/model/program.js";
import type { ProgramOptions } from "./types/model/program.js";
import type { Type } from "./types/model/types.js";

export class Session implements OpenProgram {
  readonly program: Program;
  readonly linker: Linker;
  epoch = 0;
  /** Whether the types that a program wraps are opened to subclasses as soon as it is typed. */
  expectsSubclasses = true;
  hasOpened = false;
  private readonly inference: Inference;
  private readonly warned = new Set<string>();
  private readonly procMakers = new Set<string>();
  private keptLocals: KeptLocals = new Map();
  private linesLocals: KeptLocals = new Map();
  private output: NonNullable<Additions["output"]> = [];
  private loads = 0;
  private forgets: Additions["forgets"];

  constructor(options: Omit<ProgramOptions, "print" | "warn">) {
    this.program = new Program({
      ...options,
      print: (text) => this.output.push(["stdout", text]),
      warn: (span, message) => this.warn(span, message),
    });
    this.inference = new Inference(this.program);
    this.program.typeOfExpression = (node, scope): Type => inferTypeOf(this.inference, node, scope);
    this.linker = new Linker(this.program, passesIn(options.flags));
  }

  /** Declares and types more files, and writes no code. Throws a CompileFailure. */
  check(sources: Source[], kept?: KeptLocals): Unit {
    const { program } = this;
    const declarations = declarationCount(program);
    try {
      const body = declareFiles(program, sources, kept && [...kept.keys()]);
      this.inference.forgetCalls();
      const entry = inferTopLevel(this.inference, body, kept);
      // The program will be running by the time that Ruby subclasses what it wraps, so its code must expect that already.
      if (kept || !this.expectsSubclasses || !this.open(wrappedTypes(program))) return entry;
      this.inference.forget(entry);
      return inferTopLevel(this.inference, body, kept);
    } finally {
      if (declarationCount(program) !== declarations) [this.forgets, this.epoch] = ["all", this.epoch + 1];
    }
  }

  /** The top level of more files. Its result is the value of the last statement. */
  load(sources: Source[], kept?: KeptLocals): LoadedEntry<Type> {
    const { epoch } = this;
    const entry = this.link(this.check(sources, kept));
    const hostsRuby = this.program.top.names.has("Anyolite");
    // Finding out walks the whole program, and only the first files can still choose their stack.
    const recurses = hostsRuby || this.loads++ > 0 || this.linker.recurses(entry.id);
    return { ...entry, declares: epoch !== this.epoch, recurses, hostsRuby };
  }

  /** As `load`, for a REPL. */
  loadLine(source: Source): LoadedEntry<Type> {
    return this.load([source], (this.linesLocals = new Map(this.keptLocals)));
  }

  /** The latest line has run, so later ones see its variables. */
  keepVariables(): void {
    this.keptLocals = this.linesLocals;
  }

  open(types: Type[]): boolean {
    if (types.filter(openToSubclasses).length === 0) return false;
    this.inference.forgetUserCode();
    [this.forgets, this.epoch, this.hasOpened] = ["all", this.epoch + 1, true];
    return true;
  }

  /** A peer's subclass of the type overrides these methods, so what calls them must be able to wait for it. */
  expectOverrides(type: Type, names: string[]): void {
    if (this.linker.expect(overrideKeys(type, names))) this.forgets ??= "code";
  }

  release(entry: number): void {
    const instance = this.linker.unlink(entry);
    if (instance) this.inference.forget(instance as Unit);
  }

  compile(code: string, options: SnippetOptions<Type> = {}, study?: (instance: Instance) => Partial<Entry<Type>>): Entry<Type> {
    const { params = [], types = {}, makesProc } = options;
    const node = parse(new Source(options.file ?? SNIPPET_PATH, code), { locals: params.map(([name]) => name), inDef: true });
    const instance = inferSnippet(this.inference, node, options);
    const entry = { ...study?.(instance), ...this.link(instance) };
    const maker = makesProc && [code, ...[...params.map(([, type]) => type), ...Object.values(types)].map(({ id }) => id)].join();
    // Code that calls procs of that type must now be able to suspend, which it is once it is asked for again.
    if (maker && !this.procMakers.has(maker)) {
      this.procMakers.add(maker);
      this.forgets ??= "code";
    }
    return entry;
  }

  globalId(declaration: object): number | undefined {
    return this.inference.findGlobal(declaration)?.id;
  }

  /** All that the running program has not been given yet. */
  take(): Additions {
    const additions = { ...this.linker.take(), output: this.output, forgets: this.forgets };
    [this.output, this.forgets] = [[], undefined];
    return additions;
  }

  private link(instance: Instance): Entry<Type> {
    try {
      return { id: instance.id, ...this.linker.link(instance, this.inference.takeRevised()) };
    } catch (error) {
      return rethrowExplained(error, instance.span);
    }
  }

  private warn(span: Span, message: string): void {
    const text = renderDiagnostic({ severity: "warning", message, span: writtenSpan(span), trace: [] });
    if (!this.warned.has(text)) this.output.push(["stderr", text]);
    this.warned.add(text);
  }
}
