/** One run of sprintf. Crystal code steps through the fields and supplies each one's value, converted as its type asks. */
import { fromBytes, type Str } from "../strings.js";
import { TextBuffer } from "./buffer.js";
import { fixed, general, hexadecimal, scientific } from "./format-float.js";
import { templateFor, type Field, type Template } from "./format-template.js";
import { size, substring } from "./positions.js";

const BASES: Record<string, number | undefined> = { b: 2, o: 8, d: 10, i: 10, x: 16, X: 16 };
const DEFAULT_PRECISION = 6;

export class Formatter {
  field!: Field;
  private index = 0;
  private readonly output = new TextBuffer();

  constructor(private readonly template: Template) {}

  /** Moves to the next field; false at the end. */
  advance(): boolean {
    const { fields, tail } = this.template;
    const more = this.index < fields.length;
    if (more) this.field = fields[this.index++];
    this.output.add(fromBytes(more ? this.field.before : tail));
    return more;
  }

  name(): Str | null {
    return this.field.name === null ? null : fromBytes(this.field.name);
  }

  /** The base of an integer field, 0 for other fields. */
  base(): number {
    return BASES[this.field.type] ?? 0;
  }

  setWidth(width: number): void {
    this.field = { ...this.field, width: Math.abs(width), flags: this.field.flags + (width < 0 ? "-" : "") };
  }

  setPrecision(precision: number): void {
    this.field = { ...this.field, precision: precision < 0 ? null : precision };
  }

  addText(text: Str): void {
    const { precision, type, flags } = this.field;
    this.addPadded(precision === null || type === "c" ? text : (substring(text, 0, precision) ?? text), flags.includes("0") ? "0" : " ");
  }

  /** `signedDigits` is the integer written in the field's base. */
  addInteger(signedDigits: string): void {
    const { type, precision, flags } = this.field;
    const negative = signedDigits[0] === "-";
    let digits = negative ? signedDigits.slice(1) : signedDigits;
    const prefix = flags.includes("#") && digits !== "0" && this.base() !== 10 ? `0${type}` : "";
    if (precision !== null) digits = (digits === "0" ? "" : digits).padStart(precision, "0");
    this.addNumber(negative, prefix, type === "X" ? digits.toUpperCase() : digits, precision === null);
  }

  addFloat(value: number): void {
    const { type } = this.field;
    const cased = (text: string): string => (type < "a" ? text.toUpperCase() : text);
    const negative = value < 0 || Object.is(value, -0);
    if (!Number.isFinite(value)) return this.addNumber(negative, "", cased(Number.isNaN(value) ? "nan" : "inf"), false);
    this.addNumber(negative, cased(type === "a" || type === "A" ? "0x" : ""), cased(this.floatDigits(Math.abs(value))), true);
  }

  result(): Str {
    return this.output.toStr();
  }

  private floatDigits(magnitude: number): string {
    const { type, precision, flags } = this.field;
    const alternative = flags.includes("#");
    if (type === "a" || type === "A") return hexadecimal(magnitude, precision, alternative);
    const convert = type === "f" ? fixed : type === "e" || type === "E" ? scientific : general;
    return convert(magnitude, precision ?? DEFAULT_PRECISION, alternative);
  }

  private addNumber(negative: boolean, prefix: string, digits: string, mayPadWithZeros: boolean): void {
    const { flags, width } = this.field;
    const lead = (negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "") + prefix;
    const zeros = mayPadWithZeros && flags.includes("0") && !flags.includes("-");
    this.addPadded(lead + (zeros ? digits.padStart(width - lead.length, "0") : digits));
  }

  private addPadded(text: Str, leftFiller = " "): void {
    const missing = this.field.width === 0 ? 0 : this.field.width - size(text);
    const leftAligned = missing > 0 && this.field.flags.includes("-");
    if (missing > 0 && !leftAligned) this.output.add(leftFiller.repeat(missing));
    this.output.add(text);
    if (leftAligned) this.output.add(" ".repeat(missing));
  }
}

export function newFormatter(template: Str): Formatter {
  return new Formatter(templateFor(template));
}
