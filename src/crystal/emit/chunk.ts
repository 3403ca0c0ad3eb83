/**
 * One script of emitted functions, with the values that it imports and the table that maps its
 * call sites back to Crystal.
 *
 * Imports are parameters that are never assigned, which V8 treats as constants.
 */
import vm from "node:vm";
import { Backtraces } from "../../runtime/backtrace.js";
import type { Site } from "../../runtime/backtrace.js";
import type { RuntimeContext } from "../../runtime/context.js";
import { layoutsOf } from "../../runtime/layouts.js";
import type { Layouts } from "../../runtime/layouts.js";
import * as support from "../../runtime/support.js";
import type { Type } from "../types/model/types.js";
import { backtraceLines } from "../../runtime/core/index.js";
import { nativeNamed } from "../../runtime/natives.js";
import { fromLiteral } from "../../runtime/strings.js";
import type { Width } from "../../image/widths.js";
import { fail } from "../diagnostic.js";
import type { Program } from "../types/model/program.js";
import { identifier, stringLiteral } from "../../image/escape.js";

export type { InlinedCall } from "../../runtime/backtrace.js";
export type SupportName = keyof typeof support;

/** Literals are escaped, so these control characters can only be marks. */
const [MARK_START, MARK_END] = ["\x01", "\x02"];

/** A function can have only so many parameters. */
const MOST_NAMED_CONSTANTS = 20_000;

export class Chunk {
  /** What backtraces know the script by, once it is evaluated. */
  name = "";
  readonly layouts: Layouts;
  private readonly imports = new Map<string, unknown>();
  private readonly importNames = new Map<unknown, string>();
  private readonly pool: unknown[] = [];
  private readonly helpers = new Map<string, string>();
  private readonly sites: (Site | undefined)[] = [];
  private source = '"use strict";\n';

  readonly program: Program;

  constructor(private readonly running: RuntimeContext) {
    this.program = running.program;
    this.layouts = layoutsOf(running.program);
  }

  get context(): string {
    return this.importAs("context", this.running);
  }

  get backtraces(): string {
    return this.constant(this.running.state(Backtraces), "backtraces");
  }

  type(type: Type): string {
    return this.constant(type, "type");
  }

  classValue(type: Type): string {
    return this.constant(this.layouts.classValue(type), "class");
  }

  classOfValue(value: string, type: Type): string {
    return `${this.support("classOfValue")}(${value}, ${this.type(type)})`;
  }

  symbol(name: string): string {
    return this.constant(Symbol.for(name), name);
  }

  width(width: Width): string {
    return this.importAs(width.name, width);
  }

  text(literal: string): string {
    const string = fromLiteral(literal);
    return typeof string === "string" ? stringLiteral(string) : this.constant(string, "text");
  }

  native(name: string): string {
    const native = nativeNamed(this.running, name) ?? fail(undefined, `BUG: unknown native '${name}'`);
    if (native === backtraceLines) this.running.state(Backtraces).readByProgram = true;
    return this.constant(native, name);
  }

  /** The name by which code refers to a value. */
  constant(value: unknown, hint: string): string {
    let name = this.importNames.get(value);
    if (name) return name;
    if (this.imports.size < MOST_NAMED_CONSTANTS) name = this.importAs(identifier(hint, `k${this.imports.size}`), value);
    else name = `${this.importAs("pool", this.pool)}[${this.pool.push(value) - 1}]`;
    this.importNames.set(value, name);
    return name;
  }

  importAs(name: string, value: unknown): string {
    this.imports.set(name, value);
    return name;
  }

  support(name: SupportName): string {
    return this.importAs(name, support[name]);
  }

  /** The class of a concrete type's objects, or of its boxes. */
  classOf(type: Type): string {
    const { construct } = this.layouts.of(type);
    return this.importAs(construct.name.replace("$", "$$c"), construct);
  }

  /** A function of `value` that is written once for each key. */
  helper(key: string, hint: string, writeBody: () => string): string {
    let name = this.helpers.get(key);
    if (!name) {
      this.helpers.set(key, (name = identifier(hint, `h${this.helpers.size}`)));
      this.add(`function ${name}(value) {\n${writeBody()}}\n`);
    }
    return name;
  }

  /** Text to put just before a call, so that a backtrace can name the site. */
  mark(site: Site | undefined): string {
    return `${MARK_START}${this.sites.push(site) - 1}${MARK_END}`;
  }

  add(code: string): void {
    this.source += code;
  }

  /** Runs the script, and gives the value of `result`. */
  evaluate(result: string, onSource?: (source: string) => void): unknown {
    const [first, ...marked] = `${this.source}return ${result};\n`.split(MARK_START);
    const offsets: number[] = [];
    const sites: (Site | undefined)[] = [];
    let source = first;
    for (const piece of marked) {
      const end = piece.indexOf(MARK_END);
      offsets.push(source.length);
      sites.push(this.sites[Number(piece.slice(0, end))]);
      source += piece.slice(end + 1);
    }
    onSource?.(source);
    this.name = this.running.state(Backtraces).register({ offsets, sites });
    return vm.compileFunction(source, [...this.imports.keys()], { filename: this.name })(...this.imports.values());
  }
}
