/** What the grammar rules share: the locals in scope, the enclosing constructs, and the limits on nesting. */
import type { Span } from "../../source/source.js";
import type * as ast from "./ast.js";
import { Scanner } from "./scanner.js";

const MAX_LEVELS = 250;
const MAX_OPERANDS = 500;
const MAX_LINKS = 1000;

export type NodeOf<Kind, Each = ast.Node> = Each extends { kind: infer Own } ? (Kind extends Own ? Each : never) : never;
export type FieldsOf<Kind> = Omit<NodeOf<Kind>, "kind" | keyof Span>;

/** What a def's body turns out to do, noted while it is parsed. */
export interface DefFacts extends Pick<ast.Def, "yieldArity" | "capturesBlock" | "macroDef" | "assignsSpecialVar"> {
  blockName?: string;
}

export class Parser extends Scanner {
  def: DefFacts | undefined;
  inType = false;
  /** The output of `method_missing` is a method's body, unless it turns out to be a whole def. */
  mayBeInDef = false;
  inConstantValue = false;
  inMacroCode = false;
  /** Among arguments without parentheses, where `do` belongs to the call that has those arguments. */
  inBareArguments = false;
  /** Between `?` and `:`, where `a : b` declares nothing. */
  inTernary = false;
  /** Between `with` and `yield`, where `yield` is no argument. */
  beforeYield = false;
  /** Where the latest call argument started: `getter x : T` does not bring `x` into scope. */
  argumentStart = -1;
  /** The parameters that `&1`, `&2` and `it` have asked of the block argument being parsed. */
  shortParams: ast.Var[] | undefined;
  private locals = new Set<string>();
  private declared: string[] = [];
  private temporaries = 0;
  /** The three together bound the height of the tree. */
  private levels = 0;
  private operands = 0;
  private links = 0;

  /** Completes `fields` in place, as the node that ends with the last token. */
  node<Kind extends ast.Node["kind"]>(kind: Kind, start: number, fields: FieldsOf<Kind>): NodeOf<Kind> {
    const node = fields as unknown as Span & { kind: string };
    node.kind = kind;
    node.source = this.source;
    node.start = start;
    node.end = this.end;
    return node as NodeOf<Kind>;
  }

  nop(): ast.Nop {
    const { source, end } = this;
    return { kind: "Nop", source, start: end, end };
  }

  /** As `node`, which is slow for the kinds that a file holds thousands of. */
  variable<Kind extends "Var" | "InstanceVar" | "ClassVar">(kind: Kind, start: number, name: string): NodeOf<Kind> {
    return { kind, source: this.source, start, end: this.end, name } as NodeOf<Kind>;
  }

  path(start: number, names: string[], global: boolean): ast.Path {
    return { kind: "Path", source: this.source, start, end: this.end, names, global };
  }

  globalPath(name: string, start: number): ast.Path {
    return this.path(start, [name], true);
  }

  temporary(start: number): ast.Var {
    return this.variable("Var", start, `__arg${this.temporaries++}`);
  }

  isLocal(name: string): boolean {
    return this.locals.has(name);
  }

  declare(name: string): void {
    if (this.locals.has(name)) return;
    this.locals.add(name);
    this.declared.push(name);
  }

  /** Parses a block: it sees the locals around it, and its own end with it. */
  inBlockScope<T>(parse: () => T): T {
    const count = this.declared.length;
    const result = parse();
    while (this.declared.length > count) this.locals.delete(this.declared.pop()!);
    return result;
  }

  /** Parses a def, an enum's members, a constant's value or macro code, which see no locals from outside. */
  inFreshScope<T>(parse: () => T): T {
    const { locals, declared, shortParams } = this;
    this.locals = new Set();
    this.declared = [];
    this.shortParams = undefined;
    const result = parse();
    this.locals = locals;
    this.declared = declared;
    this.shortParams = shortParams;
    return result;
  }

  /** Parses something between brackets or keywords, where the expression outside has no claim on `do` or `:`. */
  enclosed<T>(parse: (parser: Parser) => T, isLevel = true): T {
    const { inBareArguments, inTernary } = this;
    this.inBareArguments = this.inTernary = false;
    const result = isLevel ? this.level(parse) : parse(this);
    this.inBareArguments = inBareArguments;
    this.inTernary = inTernary;
    return result;
  }

  /** Parses the inside of brackets, of a body or of a macro's tag. What stands directly there is no operand of anything. */
  level<T>(parse: (parser: Parser) => T): T {
    if (++this.levels > MAX_LEVELS) this.failTooDeep(`${MAX_LEVELS} levels`);
    this.operands--;
    const result = parse(this);
    this.operands++;
    this.levels--;
    return result;
  }

  /** Every cycle in the grammar passes through here. One that goes through a level, or cannot repeat, adds no `operands`. */
  nested<T>(parse: (parser: Parser) => T, operands = 1): T {
    const outerLinks = this.links;
    this.links = 0;
    if ((this.operands += operands) > MAX_OPERANDS + 1) this.failTooDeep(`${MAX_OPERANDS} operands without brackets`);
    const result = parse(this);
    this.operands -= operands;
    if (outerLinks > this.links) this.links = outerLinks;
    return result;
  }

  /** Notes that a loop has put one more node on top of what it parsed. */
  link(): void {
    if (++this.links > MAX_LINKS) this.failTooDeep(`${MAX_LINKS} links in a chain`);
  }

  private failTooDeep(limit: string): never {
    return this.fail(`code is nested too deeply (the limit is ${limit})`, this.pos, "Move some of it into variables or methods.");
  }

  /** Parses comma-separated items up to and including `close`. A trailing comma is allowed. */
  list(close: string, parseItem: () => void): void {
    while (this.skipLines() !== close) {
      parseItem();
      if (!this.accept(",")) break;
    }
    this.skipLines();
    this.expect(close);
  }

  /** Rejects `return`, `break` and `next` where a value is needed. */
  valued(node: ast.Node): ast.Node {
    if (node.kind === "Return" || node.kind === "Break" || node.kind === "Next") this.fail("void value expression", node.start);
    return node;
  }
}
