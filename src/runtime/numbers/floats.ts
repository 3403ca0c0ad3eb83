/** Natives that print floats and take them apart. */

/** Crystal switches to an exponent outside these powers of ten. */
const [SMALLEST_PLAIN, LARGEST_PLAIN] = [1e-4, 1e15];

const fractions: (string | undefined)[] = new Array<undefined>(1000);

/** Measures and prices mostly have few decimals, and V8 prints an integer several times faster than a double. */
function shortDecimal(thousandths: number): string {
  const fraction = thousandths % 1000;
  return `${(thousandths / 1000) | 0}${(fractions[fraction] ??= fraction === 0 ? ".0" : String(fraction / 1000).slice(1))}`;
}

export function float64Text(value: number): string {
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (!Number.isFinite(value)) return String(value);
  const magnitude = Math.abs(value);
  const thousandths = Math.round(magnitude * 1000);
  if (magnitude < 2e6 && thousandths / 1000 === magnitude) return (value < 0 ? "-" : "") + shortDecimal(thousandths | 0);
  if (magnitude >= SMALLEST_PLAIN && magnitude < LARGEST_PLAIN) return Number.isInteger(value) ? `${value}.0` : String(value);
  const text = value.toExponential();
  return text.includes(".") ? text : text.replace("e", ".0e");
}

/** The double with the fewest digits that rounds to this Float32. Of two, the nearer, and then the even. */
function shortestFloat32(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const [mantissa, exponent] = Math.abs(value).toExponential(40).split("e");
  const digits = mantissa.replace(".", "");
  for (let count = 1; ; count++) {
    const [below, dropped] = [Number(digits.slice(0, count)), digits.slice(count)];
    const prefersBelow = dropped < "5" || (/^50*$/.test(dropped) && below % 2 === 0);
    for (const kept of prefersBelow ? [below, below + 1] : [below + 1, below]) {
      const candidate = Math.sign(value) * Number(`${kept}e${Number(exponent) - count + 1}`);
      if (Math.fround(candidate) === value) return candidate;
    }
  }
}

export const float32Text = (value: number): string => float64Text(shortestFloat32(value));

export function roundEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export const roundAway = (value: number): number => (value < 0 ? -Math.round(-value) : Math.round(value));

const view = new DataView(new ArrayBuffer(8));

export function hasSignBit(value: number): boolean {
  view.setFloat64(0, value);
  return view.getInt8(0) < 0;
}

/** The neighbouring float towards positive infinity, if `direction` is 1, or negative infinity. */
export function adjacentFloat(value: number, direction: number, bits: number): number {
  if (Number.isNaN(value) || value === direction * Infinity) return value;
  if (value === 0) return direction * (bits === 32 ? 2 ** -149 : Number.MIN_VALUE);
  const step = Math.sign(value) * direction;
  if (bits === 32) {
    view.setFloat32(0, value);
    view.setInt32(0, view.getInt32(0) + step);
    return view.getFloat32(0);
  }
  view.setFloat64(0, value);
  view.setBigInt64(0, view.getBigInt64(0) + BigInt(step));
  return view.getFloat64(0);
}

/** A finite double's magnitude as `mantissa * 2 ** exponent`. */
function decompose(value: number): { mantissa: bigint; exponent: number } {
  view.setFloat64(0, value);
  const biased = (view.getUint16(0) >> 4) & 0x7ff;
  const fraction = BigInt.asUintN(52, view.getBigUint64(0));
  return biased === 0 ? { mantissa: fraction, exponent: -1074 } : { mantissa: fraction | (1n << 52n), exponent: biased - 1075 };
}

/** The double nearest to `mantissa * 2 ** exponent`, keeping at most `precision` bits and none below `2 ** lowest`. */
function compose(mantissa: bigint, exponent: number, precision = 53, lowest = -1074): number {
  if (mantissa < 0n) return -compose(-mantissa, exponent, precision, lowest);
  const length = mantissa.toString(2).length;
  if (mantissa === 0n || length + exponent < lowest) return 0;
  const excess = Math.max(length - precision, lowest - exponent, 0);
  const kept = mantissa >> BigInt(excess);
  const twiceDropped = (mantissa - (kept << BigInt(excess))) * 2n;
  const unit = 1n << BigInt(excess);
  const roundsUp = twiceDropped > unit || (twiceDropped === unit && kept % 2n === 1n);
  const scale = Math.min(exponent + excess, 2000);
  return Number(roundsUp ? kept + 1n : kept) * 2 ** (scale >> 1) * 2 ** (scale - (scale >> 1));
}

/** The power of two of a finite, non-zero value's leading bit. */
export function binaryExponent(value: number): number {
  const { mantissa, exponent } = decompose(value);
  return mantissa.toString(2).length - 1 + exponent;
}

export function scaleByPowerOfTwo(value: number, power: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  if (Math.abs(power) <= 1022) return value * 2 ** power;
  const { mantissa, exponent } = decompose(value);
  return Math.sign(value) * compose(mantissa, exponent + power);
}

/** `a * b + c`, rounded once. */
export function fusedMultiplyAdd(a: number, b: number, c: number): number {
  if (a === 0 || b === 0 || !Number.isFinite(a) || !Number.isFinite(b)) return a * b + c;
  if (!Number.isFinite(c)) return c;
  const [x, y, z] = [a, b, c].map(decompose);
  const exponent = Math.min(x.exponent + y.exponent, z.exponent);
  const product = (x.mantissa * y.mantissa) << BigInt(x.exponent + y.exponent - exponent);
  const addend = z.mantissa << BigInt(z.exponent - exponent);
  return compose((a < 0 === b < 0 ? product : -product) + (c < 0 ? -addend : addend), exponent);
}

export function hexfloatText(value: number, bits: number): string {
  if (!Number.isFinite(value)) return String(value);
  const sign = hasSignBit(value) ? "-" : "";
  if (value === 0) return `${sign}0x0p+0`;
  const exponent = Math.max(binaryExponent(value), bits === 32 ? -126 : -1022);
  return `${sign}0x${scaleByPowerOfTwo(Math.abs(value), -exponent).toString(16)}p${exponent < 0 ? "" : "+"}${exponent}`;
}

export function parseHexfloat(text: unknown, bits: number): number | null {
  if (typeof text !== "string") return null;
  const special = /^([-+]?)(inf|infinity|nan)$/i.exec(text);
  if (special) return special[2].toLowerCase() === "nan" ? NaN : Number(`${special[1]}Infinity`);
  const parts = /^([-+]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([-+]?\d+)$/i.exec(text);
  if (!parts) return null;
  const [, sign, whole, fraction = "", power] = parts;
  if (Math.abs(Number(power)) >= 2 ** 31) return null;
  const [mantissa, exponent] = [BigInt(`0x${whole}${fraction}`), Number(power) - 4 * fraction.length];
  const magnitude = bits === 32 ? Math.fround(compose(mantissa, exponent, 24, -149)) : compose(mantissa, exponent);
  return sign === "-" ? -magnitude : magnitude;
}

/** C's `pow`, which differs from `**` for a base of 1 or -1. V8's powers of ten are not all correctly rounded. */
export function power(base: number, exponent: number): number {
  if (base === 10 && Number.isInteger(exponent) && Math.abs(exponent) < 400) return Number(`1e${exponent}`);
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}
