/** Small pieces of Crystal, compiled once for each list of types: how TypeScript calls a running program. */
import { CompileFailure } from "../crystal/diagnostic.js";
import type { Compiled, RuntimeContext } from "../runtime/context.js";
import { runNow } from "../runtime/exceptions.js";
import type { Type } from "../crystal/types/model/types.js";

export interface SnippetOptions {
  /** The types of the parameters `__0`, `__1` and so on. */
  params?: readonly Type[];
  /** The types that `Zoisite0`, `Zoisite1` and so on stand for. */
  types?: readonly Type[];
  scope?: Type;
  result?: Type;
  privileged?: boolean;
  /** It makes a proc that calls a peer. */
  makesProc?: boolean;
}

/** A Crystal string literal for any text. */
export function crystalString(text: string): string {
  return `"${text.replace(/[^\w .,?!=<>+*/-]/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`)}"`;
}

function idsOf(types: readonly Type[]): string {
  let ids = "";
  for (const { id } of types) ids += `${id},`;
  return ids;
}

export class Snippets {
  /** Changes whenever what was compiled earlier should be compiled again. */
  epoch = 0;
  private readonly procMakers = new Set<string>();
  private readonly made = new Map<string, Compiled | CompileFailure>();

  constructor(private readonly context: RuntimeContext) {}

  /** A failure is remembered too, so a call that cannot compile is not typed again each time. */
  compile(code: string, { params = [], types = [], scope, result, privileged, makesProc }: SnippetOptions = {}): Compiled {
    const key = `${idsOf(params)};${idsOf(types)};${scope?.id},${result?.id};${code}`;
    let compiled = this.made.get(key);
    if (!compiled) {
      try {
        compiled = this.context.compile(code, {
          params: params.map((type, index) => [`__${index}`, type]),
          types: Object.fromEntries(types.map((type, index) => [`Zoisite${index}`, type])),
          scope,
          result,
          privileged,
        });
      } catch (error) {
        if (!(error instanceof CompileFailure)) throw error;
        compiled = error;
      }
      // Code that calls procs of that type must now be able to suspend, which it is once compiled again.
      if (makesProc && !this.procMakers.has(key)) {
        this.procMakers.add(key);
        this.forget();
      }
      this.made.set(key, compiled);
    }
    if (compiled instanceof CompileFailure) throw compiled;
    return compiled;
  }

  /** A snippet as a plain function, compiled at its first call. For code that has no reason to wait. */
  lazy(code: string, options?: SnippetOptions): (...args: unknown[]) => unknown {
    let compiled: Compiled | undefined;
    return (...args) => runNow(this.context, (compiled ??= this.compile(code, options)), ...args);
  }

  /** After more code is loaded, a call may mean something else. */
  forget(): void {
    this.made.clear();
    this.epoch++;
  }
}
