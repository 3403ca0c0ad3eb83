/**
 * One script of emitted functions, with what it imports from the running program and where its calls were written.
 *
 * Imports are parameters that are never assigned, which V8 treats as constants.
 */
import { identifier, stringLiteral } from "../../image/escape.js";
import type { Import, Script } from "../../image/format.js";
import type { Width } from "../../image/widths.js";
import type * as support from "../../runtime/support.js";
import type { Layouts } from "../representation/layouts.js";
import type { TypeRows } from "../representation/type-rows.js";
import type { Global } from "../types/ir.js";
import type { Program } from "../types/model/program.js";
import type { Type } from "../types/model/types.js";
import { siteTable } from "./sites.js";
import type { Site } from "./sites.js";

export type SupportName = keyof typeof support;

/** Literals are escaped, so these control characters can only be marks. */
const [MARK_START, MARK_END] = ["\x01", "\x02"];

/** A function can have only so many parameters. */
const MOST_NAMED_CONSTANTS = 20_000;
const ASCII = /^[\0-\x7f]*$/;

/** Made apart from the chunk, so that the closure does not hold it. */
const sitesLater = (offsets: number[], sites: (Site | undefined)[]) => () => siteTable(offsets, sites);

export class Chunk {
  private readonly imports = new Map<string, Import>();
  private readonly constants = new Map<string, string>();
  private readonly pool: Import[] = [];
  private readonly helpers = new Map<string, string>();
  private readonly sites: (Site | undefined)[] = [];
  private source = "";

  constructor(
    readonly program: Program,
    readonly layouts: Layouts,
    private readonly rows: TypeRows,
  ) {}

  get isEmpty(): boolean {
    return this.source === "";
  }

  get context(): string {
    return this.importAs("context", ["context"]);
  }

  get backtraces(): string {
    return this.importAs("backtraces", ["backtraces"]);
  }

  get runningLayouts(): string {
    return this.importAs("layouts", ["layouts"]);
  }

  support(name: SupportName): string {
    return this.importAs(name, ["support", name]);
  }

  native(name: string): string {
    return this.constant(["native", name], name);
  }

  width({ name, kind }: Width): string {
    return this.importAs(name, ["width", kind]);
  }

  /** A string literal of the syntax tree. */
  text(literal: string): string {
    return ASCII.test(literal) ? stringLiteral(literal) : this.constant(["text", literal], "text");
  }

  symbol(name: string): string {
    return this.constant(["symbol", name], name);
  }

  type(type: Type): string {
    return this.constant(["type", this.rows.idOf(type)], "type");
  }

  /** The class of a concrete type's objects, or of its boxes. */
  classOf(type: Type): string {
    return this.constant(["class", this.layouts.of(type).type.id], type);
  }

  /** The object that stands for a type. */
  classValue(type: Type): string {
    return this.constant(["classValue", this.layouts.classValue(type)], "class");
  }

  /** Code for the class of a value whose static type does not settle it. */
  classOfValue(value: string, type: Type): string {
    this.layouts.classValuesFor(type);
    return `${this.support("classOfValue")}(${value}, ${this.type(type)})`;
  }

  slot({ id, name, type, initializer }: Global): string {
    return this.constant(initializer ? ["slot", id] : ["slot", id, this.layouts.zeroOf(type)], name);
  }

  /** A function of an earlier script. */
  function(id: number, name: string): string {
    return this.importAs(name, ["function", id]);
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

  /** `functions` are the ids of those that the code returns. */
  finish(id: number, functions: number[] = []): Script {
    const [first, ...marked] = `(function (${[...this.imports.keys()].join(", ")}) {\n"use strict";\n${this.source}})`.split(MARK_START);
    const offsets: number[] = [];
    const sites: (Site | undefined)[] = [];
    let source = first;
    for (const piece of marked) {
      const end = piece.indexOf(MARK_END);
      offsets.push(source.length);
      sites.push(this.sites[Number(piece.slice(0, end))]);
      source += piece.slice(end + 1);
    }
    return { id, source, imports: [...this.imports.values()], functions, sites: sitesLater(offsets, sites) };
  }

  private importAs(name: string, value: Import): string {
    if (!this.imports.has(name)) this.imports.set(name, value);
    return name;
  }

  private constant(value: Import, hint: string | Type): string {
    const key = `${value[0]} ${value[1] as string | number}`;
    let name = this.constants.get(key);
    if (name) return name;
    if (this.imports.size < MOST_NAMED_CONSTANTS) name = this.importAs(identifier(String(hint), `k${this.imports.size}`), value);
    else name = `${this.importAs("pool", ["pool", this.pool])}[${this.pool.push(value) - 1}]`;
    this.constants.set(key, name);
    return name;
  }
}
