/** One Crystal program, from source to running code. It stays open, so more code can be typed against it later. */
import { Linker } from "./emit/index.js";
import { renderDiagnostic } from "./render-diagnostic.js";
import { RuntimeContext } from "../runtime/context.js";
import type { CompileOptions, Compiled } from "../runtime/context.js";
import { runNow } from "../runtime/exceptions.js";
import { runProgram } from "../runtime/main.js";
import { bytesOf, fromText } from "../runtime/strings.js";
import { nodeHost } from "../runtime/system/host.js";
import type { Host } from "../runtime/system/host.js";
import { Source, writtenSpan } from "./source.js";
import type { SourceLoader, Span } from "./source.js";
import { parse } from "./syntax/index.js";
import { declareFiles } from "./types/declare/index.js";
import { inferSnippet, inferTopLevel, inferTypeOf } from "./types/infer/entry-points.js";
import type { KeptLocals } from "./types/infer/entry-points.js";
import { Inference } from "./types/infer/inference.js";
import type { Unit } from "./types/infer/inference.js";
import type { Instance } from "./types/ir.js";
import { Program } from "./types/model/program.js";
import type { ProgramOptions } from "./types/model/program.js";
import type { Type } from "./types/model/types.js";

export type { CompileOptions, Compiled };

export interface SessionOptions {
  loader: SourceLoader;
  host: Host;
  flags?: Iterable<string>;
  /** More modules for `@[Native]`. */
  natives?: Record<string, object>;
}

export class Session {
  readonly program: Program;
  readonly context: RuntimeContext;
  readonly linker: Linker;
  private readonly inference: Inference;
  private readonly warned = new Set<string>();
  private keptLocals: KeptLocals = new Map();

  constructor({ loader, host, flags = [], natives }: SessionOptions) {
    this.program = new Program({
      loader,
      flags: new Set(flags),
      print: (text) => host.stdout.write(bytesOf(fromText(text))),
      warn: (span, message) => this.warn(span, message),
      run: (source, argv) => runCaptured(source, argv, loader, host),
    });
    this.inference = new Inference(this.program);
    this.program.typeOfExpression = (node, scope): Type => inferTypeOf(this.inference, node, scope);
    this.context = new RuntimeContext({ program: this.program, host, natives, compile: (code, options) => this.compile(code, options) });
    this.linker = new Linker(this.program, this.context);
  }

  /** Declares and types more files without running them. Throws a CompileFailure. */
  check(sources: Source[], kept?: KeptLocals): Unit {
    const before = this.program.methodCount;
    const body = declareFiles(this.program, sources, kept && [...kept.keys()]);
    if (this.program.methodCount !== before) this.inference.forgetCalls();
    return inferTopLevel(this.inference, body, kept);
  }

  link(entry: Instance): Compiled {
    return { ...this.linker.link(entry), type: entry.type };
  }

  /** The top level of more files. Its result is the value of the last statement. */
  load(sources: Source[]): Compiled {
    return this.link(this.check(sources));
  }

  /** As `load`, for code that is run and dropped. `release` frees what the compiler keeps for running it again. */
  loadTransient(source: Source): Compiled & { release(): void } {
    const entry = this.check([source]);
    const release = (): void => {
      if (this.linker.unlink(entry)) this.inference.forget(entry);
    };
    return { ...this.link(entry), release };
  }

  /** As `load`, for a REPL: the entry sees the variables that earlier entries left. */
  loadEntry(source: Source): Compiled {
    const next = new Map(this.keptLocals);
    const compiled = this.link(this.check([source], next));
    const { context } = this;
    return {
      ...compiled,
      suspends: false,
      run: (): unknown => {
        const value = runNow(context, compiled);
        this.keptLocals = next;
        return value;
      },
    };
  }

  /** A snippet of our own making, as a function of its parameters. */
  compile(code: string, options: CompileOptions = {}): Compiled {
    const node = parse(new Source("<bridge>", code), { locals: options.params?.map(([name]) => name), inDef: true });
    return this.link(inferSnippet(this.inference, node, options));
  }

  private warn(span: Span, message: string): void {
    const text = renderDiagnostic({ severity: "warning", message, span: writtenSpan(span), trace: [] });
    if (!this.warned.has(text)) this.context.host.stderr.write(Buffer.from(text));
    this.warned.add(text);
  }
}

/** Runs another program with this one's files and environment, and keeps what it prints. */
function runCaptured(source: Source, argv: string[], loader: SourceLoader, { files, env, cwd }: Host): ReturnType<ProgramOptions["run"]> {
  const [stdout, stderr]: Uint8Array[][] = [[], []];
  const host = nodeHost({
    files,
    cwd,
    argv,
    env: Object.fromEntries(env),
    stdin: null,
    stdout: (bytes) => stdout.push(bytes),
    stderr: (bytes) => stderr.push(bytes),
  });
  const session = new Session({ loader, host });
  const status = runProgram(session.context, session.load([source]));
  return { status, stdout: Buffer.concat(stdout).toString(), stderr: Buffer.concat(stderr).toString() };
}
