/** Parses the format strings of sprintf. */
import { Fault } from "../fault.js";
import { bytesOf } from "../strings.js";
import { cached } from "./cache.js";

export interface Field {
  /** The bytes that come before the field. */
  before: string;
  /** A conversion letter. */
  type: string;
  flags: string;
  width: number;
  precision: number | null;
  /** Indexes of arguments, or -1. A named field has none. */
  argument: number;
  widthArgument: number;
  precisionArgument: number;
  name: string | null;
}

export interface Template {
  fields: Field[];
  tail: string;
}

type Style = "sequential" | "numbered" | "named";

export const templateFor = cached((source) => new TemplateParser(bytesOf(source)).parse());

function refuse(message: string): never {
  throw new Fault("ArgumentError", message);
}

class TemplateParser {
  private at = 0;
  private style: Style | undefined;
  private nextArgument = 0;

  constructor(private readonly source: string) {}

  parse(): Template {
    const fields: Field[] = [];
    let literal = "";
    for (;;) {
      literal += this.take(/[^%]*/y)?.[0] ?? "";
      if (this.at++ >= this.source.length) return { fields, tail: literal };
      if (this.take(/%/y)) {
        literal += "%";
      } else {
        fields.push(this.field(literal));
        literal = "";
      }
    }
  }

  private field(before: string): Field {
    const field: Field = {
      before,
      type: "s",
      flags: "",
      width: 0,
      precision: null,
      argument: -1,
      widthArgument: -1,
      precisionArgument: -1,
      name: null,
    };
    const opening = this.take(/[{<]/y)?.[0];
    if (opening) {
      field.name = this.take(opening === "{" ? /([^}]*)\}/y : /([^>]*)>/y)?.[1] ?? refuse("Malformed name - unmatched parenthesis");
      this.use("named");
      if (opening === "{") return field;
    }
    this.flags(field);
    if (this.take(/\*/y)) field.widthArgument = this.starArgument();
    else field.width = Number(this.take(/[1-9]\d*/y)?.[0] ?? 0);
    if (this.take(/\.\*/y)) field.precisionArgument = this.starArgument();
    else if (this.take(/\./y)) field.precision = Number(this.take(/\d*/y)?.[0]);
    field.type = this.take(/[bdioxXaAeEfgGcs]/y)?.[0] ?? refuse(`Malformed format string - %${this.describeNext()}`);
    if (field.name === null && field.argument < 0) field.argument = this.sequentialArgument();
    return field;
  }

  private flags(field: Field): void {
    for (let match; (match = this.take(/[-+ #0]|([1-9]\d*)\$/y));) {
      if (!match[1]) {
        field.flags += match[0];
        continue;
      }
      if (field.argument >= 0) refuse("Cannot specify parameter number more than once");
      this.use("numbered");
      field.argument = Number(match[1]) - 1;
    }
  }

  private starArgument(): number {
    const number = this.take(/([1-9]\d*)\$/y);
    if (!number) return this.sequentialArgument();
    this.use("numbered");
    return Number(number[1]) - 1;
  }

  private sequentialArgument(): number {
    this.use("sequential");
    return this.nextArgument++;
  }

  private use(style: Style): void {
    if ((this.style ??= style) !== style) refuse(`Cannot mix ${this.style} parameters with ${style} ones`);
  }

  private describeNext(): string {
    return `'${this.source[this.at] ?? "\\0"}'`;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match;
  }
}
