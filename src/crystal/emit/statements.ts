/**
 * The statements of one JavaScript function as they are printed.
 *
 * Printing a term appends whatever statements it needs and gives the code of its value. That code is always a primary
 * expression or is parenthesized, so it can stand anywhere.
 */
import { identifier } from "../../image/escape.js";

/** A name or a literal, which can be repeated or dropped. One that `changes` may have another value after the next statement. */
export class Atom {
  constructor(
    readonly text: string,
    readonly changes = false,
  ) {}

  toString(): string {
    return this.text;
  }
}

export type Code = Atom | string;

export const NULL = new Atom("null");

const isStable = (code: Code): boolean => typeof code !== "string" && !code.changes;

export class Statements {
  private lines: string[] = [];
  /** Counts statements, so that a caller can tell whether printing something added any. */
  private added = 0;
  private serial = 0;

  add(statement: string): void {
    this.lines.push(`${statement}\n`);
    this.added++;
  }

  /** Evaluates code for its effects. */
  discard(code: Code): void {
    if (typeof code === "string") this.add(`${code};`);
  }

  /** The statements that `print` adds, kept apart from those so far. */
  nested(print: () => void): string {
    const { lines, added } = this;
    this.lines = [];
    print();
    let text = "";
    for (const line of this.lines) text += line;
    this.lines = lines;
    this.added = added;
    return text;
  }

  freshName(hint: string): string {
    return identifier(hint, ++this.serial);
  }

  /** Evaluates code now, and gives a way to repeat its value. */
  hold(code: Code): Atom {
    if (typeof code !== "string") return code;
    const name = `t$${++this.serial}`;
    this.add(`const ${name} = ${code};`);
    return new Atom(name);
  }

  /** Prints operands from left to right. One that needs statements makes those before it be saved first. */
  inOrder<Operand>(operands: readonly Operand[], print: (operand: Operand) => Code): Code[] {
    const codes: Code[] = [];
    let saved = 0;
    for (let index = 0; index < operands.length; index++) {
      const start = this.lines.length;
      const { added } = this;
      const code = print(operands[index]);
      for (let at = start; this.added !== added && saved < index; saved++) {
        if (isStable(codes[saved])) continue;
        const name = `t$${++this.serial}`;
        this.lines.splice(at++, 0, `const ${name} = ${codes[saved]};\n`);
        codes[saved] = new Atom(name);
      }
      codes.push(code);
    }
    return codes;
  }
}
