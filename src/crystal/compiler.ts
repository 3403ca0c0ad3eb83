/** The compiler's one door: it answers the questions of `image/questions.ts`. */
import type { CompilerInputs } from "../host/toolchain.js";
import type { Additions } from "../image/format.js";
import { nameIn, withTypes } from "../image/questions.js";
import type { Compiler, Questions, Reply, SourceText, TypeQuestions } from "../image/questions.js";
import { CompileFailure } from "../source/diagnostic.js";
import { macroExpander } from "./macros/index.js";
import { Session } from "./session.js";
import { Source } from "../source/source.js";
import { isFlags } from "./surface/members.js";
import { surfaceAnswers } from "./surface/answers.js";
import { isBrief } from "./surface/brevity.js";
import { globalType, instanceVariables } from "./types/declare/index.js";
import { instantiate } from "./types/model/generics.js";
import { concreteTypesOf, virtualOf } from "./types/model/hierarchy.js";
import type { ProgramOptions } from "./types/model/program.js";
import type { DeclaredType, NominalType, Type } from "./types/model/types.js";
import { merge } from "./types/model/unions.js";
import { carrierOf, overridableMethods } from "./surface/subclassing.js";

const sourceOf = ({ path, text }: SourceText): Source => new Source(path, text);

const nothing = (_: unknown): null => null;

function typeAnswers({ program, linker }: Session): TypeQuestions<Type> {
  return {
    builtins() {
      const { top, nil, bool, string, symbol, int32, float, array, hash, range, tuple, proc, pointer, opaque, numbers } = program;
      const plain = { top, nil, bool, string, symbol, int32, float, array, hash, range, tuple, proc, pointer, opaque, numbers };
      return { ...plain, void: program.void, exception: program.exception };
    },
    typeNamed: (name) => globalType(program, name),
    isDeclared: (name) => program.top.names.has(name),
    instantiate: (generic, args) => instantiate(generic as DeclaredType, args),
    merge: (types) => virtualOf(merge(program, types)),
    overridableMethods,
    concreteTypes: concreteTypesOf,
    variableType: (type, variable) => instanceVariables(type as NominalType).get(variable)!.type,
    layout: (type) => nothing(linker.layouts.of(type)),
    classValue: (type) => nothing(linker.layouts.classValue(type)),
    enumFacts: (type) => ({
      flags: isFlags(type as DeclaredType),
      members: [...(type as DeclaredType).names.values()].flatMap((entry): [string, string][] =>
        entry.kind === "constant" && entry.enumValue !== undefined ? [[entry.name, String(entry.enumValue)]] : [],
      ),
    }),
  };
}

function answersOf(session: Session): Questions<Type> {
  return {
    load: (sources) => session.load(sources.map(sourceOf)),
    check: (sources) => nothing(session.check(sources.map(sourceOf))),
    loadLine: (source) => session.loadLine(sourceOf(source)),
    keepVariables: () => nothing(session.keepVariables()),
    release: (entry) => nothing(session.release(entry)),
    openToSubclasses: (type) => (session.open([type]), carrierOf(type)),
    snippet: (code, options) => session.compile(code, options),
    relink: (entry) => nothing(session.linker.relink(entry)),
    expectOverrides: (type, names) => nothing(session.expectOverrides(type, names)),
    isBrief: (entry) => isBrief(session.linker.entryWithId(entry)),
    ...typeAnswers(session),
    ...surfaceAnswers(session),
  };
}

const withoutEmptyLists = (additions: Additions): Additions =>
  Object.fromEntries(Object.entries(additions).filter(([, value]) => value !== undefined && (!Array.isArray(value) || value.length > 0)));

export class CrystalCompiler implements Compiler {
  session!: Session;
  private answers!: Record<string, (...args: never[]) => unknown>;
  private isFresh = true;

  constructor(
    private readonly inputs: CompilerInputs,
    private readonly flags: readonly string[],
  ) {
    this.start();
  }

  reply(question: string): Reply {
    const { isFresh } = this;
    this.isFresh = false;
    const reply = this.attempt(question);
    if (!reply.failure || !isFresh || !this.session.hasOpened) return reply;
    // The program is valid Crystal, but relies on a method giving less than it declares, which an override need not.
    this.start();
    this.session.expectsSubclasses = false;
    return this.attempt(question);
  }

  private start(): void {
    const { inputs, flags } = this;
    const run: ProgramOptions["run"] = ({ path, text }, args) => inputs.run({ path, text }, args);
    this.session = new Session({ loader: inputs, flags: new Set(flags), macros: macroExpander, run });
    this.answers = { ...answersOf(this.session) };
  }

  private attempt(question: string): Reply {
    const { session } = this;
    const name = nameIn(question);
    const args = withTypes(question.slice(name.length), (id) => session.program.types[id]) as never[];
    const marked = (_: string, value: unknown): unknown =>
      (value as Type | null)?.program === session.program ? { $type: session.linker.rows.idOf(value as Type) } : value;
    const reply: Omit<Reply, "additions"> = {};
    try {
      reply.answer = JSON.stringify(this.answers[name](...args), marked);
    } catch (error) {
      if (!(error instanceof CompileFailure)) throw error;
      reply.failure = error;
    }
    return { ...reply, additions: withoutEmptyLists(session.take()) };
  }
}

export const newCompiler = (...options: ConstructorParameters<typeof CrystalCompiler>): Compiler => new CrystalCompiler(...options);
