/** The float conversions of sprintf, for finite values that are not negative. Ties round to even, as in C. */

/** The value is `mantissa * 2 ** exponent`. */
function decompose(value: number): { mantissa: bigint; exponent: number } {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  const biased = Number(bits >> 52n);
  const fraction = BigInt.asUintN(52, bits);
  return biased === 0 ? { mantissa: fraction, exponent: -1074 } : { mantissa: fraction | (1n << 52n), exponent: biased - 1075 };
}

function divideToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The digits of `value * 10 ** scale`, rounded exactly. */
function scaledDigits(value: number, scale: number): string {
  const { mantissa, exponent } = decompose(value);
  const power = (base: bigint, by: number): bigint => base ** BigInt(Math.max(by, 0));
  return String(divideToEven(mantissa * power(2n, exponent) * power(10n, scale), power(2n, -exponent) * power(10n, -scale)));
}

function withPoint(whole: string, fraction: string, forcePoint: boolean): string {
  return fraction !== "" || forcePoint ? `${whole}.${fraction}` : whole;
}

export function fixed(value: number, precision: number, forcePoint: boolean): string {
  // toFixed is exact, except that it rounds a tie up; the value is a tie when this product is an odd integer.
  if (value < 1e21 && precision <= 100 && !forcePoint && (value * 2 ** (precision + 1)) % 2 !== 1) return value.toFixed(precision);
  const digits = scaledDigits(value, precision).padStart(precision + 1, "0");
  const point = digits.length - precision;
  return withPoint(digits.slice(0, point), digits.slice(point), forcePoint);
}

function significantDigits(value: number, count: number): { digits: string; exponent: number } {
  if (value === 0) return { digits: "0".repeat(count), exponent: 0 };
  const exponent = Number(value.toExponential(30).split("e")[1]);
  const digits = scaledDigits(value, count - 1 - exponent);
  return digits.length > count ? { digits: digits.slice(0, count), exponent: exponent + 1 } : { digits, exponent };
}

export function scientific(value: number, precision: number, forcePoint: boolean): string {
  const { digits, exponent } = significantDigits(value, precision + 1);
  return `${withPoint(digits[0], digits.slice(1), forcePoint)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

export function general(value: number, precision: number, keepZeros: boolean): string {
  const count = Math.max(precision, 1);
  const { exponent } = significantDigits(value, count);
  const text = exponent < -4 || exponent >= count ? scientific(value, count - 1, keepZeros) : fixed(value, count - 1 - exponent, keepZeros);
  return keepZeros || !text.includes(".") ? text : text.replace(/\.?0*(?=e|$)/, "");
}

const HEX_FRACTION_DIGITS = 13;

/** Without the leading 0x. With no precision, as many digits as the value needs. */
export function hexadecimal(value: number, precision: number | null, forcePoint: boolean): string {
  const { mantissa, exponent } = decompose(value);
  const kept = Math.min(precision ?? HEX_FRACTION_DIGITS, HEX_FRACTION_DIGITS);
  const digits = divideToEven(mantissa, 16n ** BigInt(HEX_FRACTION_DIGITS - kept))
    .toString(16)
    .padStart(kept + 1, "0");
  const fraction = precision === null ? digits.slice(1).replace(/0+$/, "") : digits.slice(1).padEnd(precision, "0");
  const power = value === 0 ? 0 : exponent + 52;
  return `${withPoint(digits[0], fraction, forcePoint)}p${power < 0 ? "" : "+"}${power}`;
}
