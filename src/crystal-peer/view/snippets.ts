/** Small pieces of Crystal, compiled once for each list of types: how TypeScript calls a running program. */
import { numbered } from "../../image/call-text.js";
import type { SnippetOptions } from "../../image/questions.js";
import type { Compiled, RuntimeContext } from "../../runtime/context.js";
import { runNow } from "../../runtime/exceptions.js";
import type { Type } from "../../runtime/types.js";

interface Options extends Omit<SnippetOptions<Type>, "params" | "types"> {
  /** The types of the parameters `__0`, `__1` and so on. */
  params?: readonly Type[];
  /** The types that `Zoisite0`, `Zoisite1` and so on stand for. */
  types?: readonly Type[];
}

function idsOf(types: readonly Type[]): string {
  let ids = "";
  for (const { id } of types) ids += `${id},`;
  return ids;
}

export class Snippets {
  /** Set where there will be no compiler later, so that nothing is put off. */
  eager = false;
  private readonly made = new Map<string, Compiled>();
  private epoch = 0;

  constructor(private readonly context: RuntimeContext) {}

  compile(code: string, { params = [], types = [], ...options }: Options = {}): Compiled {
    const { context, made } = this;
    if (this.epoch !== context.epoch) made.clear();
    this.epoch = context.epoch;
    const key = `${idsOf(params)};${idsOf(types)};${options.scope?.id},${options.result?.id};${code}`;
    let compiled = made.get(key);
    if (!compiled) made.set(key, (compiled = context.compile(code, { ...numbered(params, types), ...options })));
    return compiled;
  }

  /** A snippet as a plain function, compiled at its first call. For code that has no reason to wait. */
  lazy(code: string, options?: Options): (...args: unknown[]) => unknown {
    let compiled = this.eager ? this.compile(code, options) : undefined;
    return (...args) => runNow(this.context, (compiled ??= this.compile(code, options)), ...args);
  }
}
