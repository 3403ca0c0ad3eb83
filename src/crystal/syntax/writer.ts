/** The output of the printer: indented text, with a record of which node each stretch came from. */
import type { MacroOrigin } from "../../source/source.js";
import type * as ast from "./ast.js";
import { MAX_SOURCE_LENGTH } from "./scanner.js";

export type Origins = NonNullable<MacroOrigin["pasted"]>;

export class SourceWriter {
  text = "";
  private indent = "";

  /** `origins`, if given, receives inner nodes before outer ones. */
  constructor(
    private readonly print: (writer: SourceWriter, node: ast.Node) => void,
    private readonly origins?: Origins,
  ) {}

  write(...items: (string | ast.Node | undefined | false)[]): void {
    for (const item of items) {
      if (typeof item === "string") this.text += item;
      else if (item) {
        const start = this.text.length;
        this.print(this, item);
        if (this.text.length > MAX_SOURCE_LENGTH) throw new RangeError("the printed tree is too large");
        this.origins?.push({ start, end: this.text.length, from: item });
      }
    }
  }

  join<T extends string | ast.Node>(items: readonly T[], separator?: string): void;
  join<T>(items: readonly T[], separator: string, writeItem: (item: T, index: number) => void): void;
  join<T extends string | ast.Node>(
    items: readonly T[],
    separator = ", ",
    writeItem = (item: T, _index: number) => this.write(item),
  ): void {
    items.forEach((item, index) => {
      if (index > 0) this.text += separator;
      writeItem(item, index);
    });
  }

  /** Starts a line, then writes. */
  line(...items: (string | ast.Node | undefined | false)[]): void {
    this.write(`\n${this.indent}`, ...items);
  }

  /** Writes a body on lines of its own, one level in. */
  indented(body: ast.Node): void {
    if (body.kind === "Nop") return;
    this.indent += "  ";
    this.line(body);
    this.indent = this.indent.slice(2);
  }

  clause(keyword: string, body: ast.Node | undefined): void {
    if (!body) return;
    this.line(keyword);
    this.indented(body);
  }

  /** A body and its `end`. */
  closed(body: ast.Node): void {
    this.indented(body);
    this.line("end");
  }
}
