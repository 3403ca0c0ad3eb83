/** Takes a peer's objects where a parameter wants what they are like: exact numbers, dates and rows. Also seconds for a span. */
import { Reference, WholeFloat, floatValue } from "../../exchange/index.js";
import type { Likeness, Value } from "../../exchange/index.js";
import type { Type } from "../../runtime/types.js";
import type { View } from "./view.js";
import { dataKindOf } from "./data-kinds.js";
import { COSTS, NEVER } from "./importer.js";
import type { Importer } from "./importer.js";
import { isIntegerValue, isNumberValue } from "./scalars.js";

type Fraction = [numerator: bigint, denominator: bigint];

/** Behind an untyped parameter and an RbRef, which take the object itself, and behind a float for an Integer. */
const COST = COSTS.otherKind + COSTS.near;
const NANOSECONDS = 1_000_000_000n;
const DECIMAL_PARTS = /^([-+]?\d+)(?:\.(\d+))?(?:e([-+]?\d+))?$/i;
/** Past this, the digits alone would take long to work out. */
const LARGEST_EXPONENT = 100_000;

function likenessOf(view: View, value: Value): Likeness | undefined {
  return value instanceof Reference && value.language !== "crystal" ? value.likeness(view.options.guarded === true) : undefined;
}

/** A float counts as the decimal that it is written as. */
function digitsOf(value: Value, likeness: Likeness | undefined): string | undefined {
  if (isNumberValue(value)) return String(value instanceof WholeFloat ? value.value : (value as number | bigint));
  return likeness?.kind === "decimal" ? likeness.digits : undefined;
}

function fractionOf(value: Value, likeness: Likeness | undefined): Fraction | undefined {
  if (likeness?.kind === "rational") return [likeness.numerator, likeness.denominator];
  const [, whole, fraction = "", exponent = "0"] = DECIMAL_PARTS.exec(digitsOf(value, likeness) ?? "") ?? [];
  const shift = Number(exponent) - fraction.length;
  if (whole === undefined || Math.abs(shift) > LARGEST_EXPONENT) return undefined;
  const [digits, power] = [BigInt(whole + fraction), 10n ** BigInt(Math.abs(shift))];
  return shift < 0 ? [digits, power] : [digits * power, 1n];
}

/** Correctly rounded also where the parts are too large for floats: the quotient has more digits than a float keeps. */
function nearestFloat([numerator, denominator]: Fraction): number {
  const shift = Math.max(0, 40 + String(denominator).length - String(numerator).length);
  return Number(`${(numerator * 10n ** BigInt(shift)) / denominator}e-${shift}`);
}

function dataLike(likeness: Likeness | undefined): Value | undefined {
  switch (likeness?.kind) {
    case "hash":
      return likeness.entries;
    case "time":
      return likeness.time;
    case "decimal":
      return floatValue(Number(likeness.digits));
    case "rational":
      return floatValue(nearestFloat([likeness.numerator, likeness.denominator]));
    default:
      return undefined;
  }
}

/** How to make a number of the library's from a fraction, if the type is one. It gives undefined for one that does not fit. */
function exactMaker(view: View, type: Type): ((fraction: Fraction) => (() => unknown) | undefined) | undefined {
  const { string, numbers } = view.builtins;
  const snippet = (code: string, params: Type[]): ((...args: unknown[]) => unknown) => view.snippets.lazy(code, { params, types: [type] });
  if (type.name === "BigRational") {
    const build = snippet("Zoisite0.new(::BigInt.new(__0), ::BigInt.new(__1))", [string, string]);
    return (fraction) => () => build(...fraction.map(String));
  }
  if (type.name === "BigDecimal") {
    const build = snippet("Zoisite0.new(::BigInt.new(__0), __1)", [string, numbers.i32]);
    return ([numerator, denominator]) => {
      // A denominator that is made of twos and fives divides this power of ten.
      let scale = denominator.toString(2).length;
      const scaled = numerator * 10n ** BigInt(scale);
      if (scaled % denominator !== 0n) return undefined;
      const digits = String(scaled / denominator);
      let end = digits.length;
      for (; scale > 0 && end > 1 && digits[end - 1] === "0"; scale--) end--;
      return () => build(digits.slice(0, end), digits === "0" ? 0 : scale);
    };
  }
  if (type.name !== "Time::Span") return undefined;
  const build = snippet("Zoisite0.new(seconds: __0, nanoseconds: __1)", [numbers.i64, numbers.i32]);
  return ([numerator, denominator]) => {
    const nanoseconds = (numerator * NANOSECONDS) / denominator;
    const seconds = Number(nanoseconds / NANOSECONDS);
    return Number.isSafeInteger(seconds) ? () => build(seconds, Number(nanoseconds % NANOSECONDS)) : undefined;
  };
}

function takingExactNumbers(view: View, type: Type, importer: Importer): Importer | undefined {
  const maker = type.kind === "declared" && !type.isUsers ? exactMaker(view, type) : undefined;
  if (!maker) return undefined;
  const builderFor = (value: Value): (() => unknown) | undefined => {
    const fraction = importer.cost(value) === NEVER ? fractionOf(value, likenessOf(view, value)) : undefined;
    return fraction && maker(fraction);
  };
  // An exact number would rather stay exact than become a float, but a float would rather stay a float.
  const priceOf = (value: Value): number => (value instanceof Reference || isIntegerValue(value) ? COST - COSTS.ancestor : COST);
  return {
    cost: (value) => (builderFor(value) ? priceOf(value) : importer.cost(value)),
    convert: (value) => (builderFor(value) ?? (() => importer.convert(value)))(),
  };
}

/** The importer of a type, taking besides the objects that are like it. */
export function takingLikenesses(view: View, type: Type, importer: Importer): Importer {
  const kind = dataKindOf(type.base);
  const isRecord = type.isUsers && type.isConcreteStruct;
  if (kind === "object" && !isRecord) return takingExactNumbers(view, type, importer) ?? importer;
  if (!isRecord && kind !== "float" && kind !== "time" && kind !== "hash" && kind !== "namedTuple") return importer;
  return {
    cost(value) {
      const cost = importer.cost(value);
      const data = cost === NEVER ? dataLike(likenessOf(view, value)) : undefined;
      return data === undefined ? cost : Math.max(COST, importer.cost(data));
    },
    convert(value) {
      const isLikeness = value instanceof Reference && value.language !== "crystal" && importer.cost(value) === NEVER;
      return importer.convert(isLikeness ? dataLike(likenessOf(view, value))! : value);
    },
  };
}
