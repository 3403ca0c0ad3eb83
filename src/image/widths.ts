/** The ranges of the integer types. */

export type IntegerKind = `${"i" | "u"}${8 | 16 | 32 | 64 | 128}`;

export class Width {
  readonly name: string;
  readonly signed: boolean;
  readonly bits: number;
  readonly min: bigint;
  readonly max: bigint;
  /** The part of the range that JavaScript numbers hold. */
  readonly low: number;
  readonly high: number;

  constructor(readonly kind: IntegerKind) {
    this.signed = kind[0] === "i";
    this.bits = Number(kind.slice(1));
    this.name = `${this.signed ? "Int" : "UInt"}${this.bits}`;
    this.max = (1n << BigInt(this.signed ? this.bits - 1 : this.bits)) - 1n;
    this.min = this.signed ? -this.max - 1n : 0n;
    this.low = Math.max(Number(this.min), Number.MIN_SAFE_INTEGER);
    this.high = Math.min(Number(this.max), Number.MAX_SAFE_INTEGER);
  }
}

const KINDS: readonly IntegerKind[] = ["i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64", "i128", "u128"];

export const WIDTHS = Object.fromEntries(KINDS.map((kind) => [kind, new Width(kind)])) as Record<IntegerKind, Width>;
