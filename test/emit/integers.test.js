// Integer arithmetic of every width, held to BigInt.
import fc from "fast-check";
import t from "tap";
import { openSession } from "./support.js";

const { context } = openSession();
const WIDTHS = [8, 16, 32, 64, 128].flatMap((bits) => [
  { kind: `i${bits}`, bits, min: -(1n << BigInt(bits - 1)), max: (1n << BigInt(bits - 1)) - 1n, wrap: (n) => BigInt.asIntN(bits, n) },
  { kind: `u${bits}`, bits, min: 0n, max: (1n << BigInt(bits)) - 1n, wrap: (n) => BigInt.asUintN(bits, n) },
]);
const width = (kind) => WIDTHS.find((each) => each.kind === kind);

class Raised extends Error {}
function raise(name) {
  throw new Raised(name);
}

const fit = (n, { min, max }) => (n >= min && n <= max ? n : raise("OverflowError"));
const divisor = (b) => (b === 0n ? raise("DivisionByZeroError") : b);
const dividend = (a, b, { min }) => (b === -1n && a === min && min < 0n ? raise("ArgumentError") : a);
const modulo = (a, b) => ((a % divisor(b)) + b) % b;
const shift = (a, count, w) => (count >= w.bits || count <= -w.bits ? 0n : w.wrap(a << count));

const OPERATORS = {
  "+": (a, b, w) => fit(a + b, w),
  "-": (a, b, w) => fit(a - b, w),
  "*": (a, b, w) => fit(a * b, w),
  "&+": (a, b, w) => w.wrap(a + b),
  "&-": (a, b, w) => w.wrap(a - b),
  "&*": (a, b, w) => w.wrap(a * b),
  "&": (a, b, w) => w.wrap(a & b),
  "|": (a, b, w) => w.wrap(a | b),
  "^": (a, b, w) => w.wrap(a ^ b),
  "<<": (a, b, w) => shift(a, b, w),
  ">>": (a, b, w) => shift(a, -b, w),
  "//": (a, b, w) => fit((dividend(a, b, w) - modulo(a, b)) / b, w),
  "%": (a, b, w) => fit(modulo(a, b), w),
  tdiv: (a, b, w) => fit(dividend(a, b, w) / divisor(b), w),
  remainder: (a, b, w) => fit(a % divisor(b), w),
  "<": (a, b) => a < b,
  "==": (a, b) => a === b,
};

/** Values from all over the range, many of them beside a power of two. */
function valuesOf({ bits, min, max, wrap }) {
  const nearPower = fc
    .tuple(fc.nat(bits), fc.integer({ min: -2, max: 2 }), fc.constantFrom(1n, -1n))
    .map(([power, offset, sign]) => wrap(sign * (1n << BigInt(power)) + BigInt(offset)));
  const anySize = fc.tuple(fc.bigInt({ min, max }), fc.nat(bits - 1)).map(([value, dropped]) => value >> BigInt(dropped));
  return fc.oneof(
    nearPower,
    anySize,
    fc.bigInt({ min, max }),
    fc.integer({ min: -70, max: 70 }).map((n) => wrap(BigInt(n))),
  );
}

const canonical = (n) => (typeof n === "bigint" && Number.isSafeInteger(Number(n)) ? Number(n) : n);

function outcome(compute) {
  try {
    return canonical(compute());
  } catch (error) {
    return error instanceof Raised ? error.message : (error.className ?? error);
  }
}

/** Gives the first mismatch between `code`, a function of a, b and c, and its model. */
function mismatch(code, widths, model, numRuns = 60) {
  const params = widths.map(({ kind }, index) => ["abc"[index], context.builtins.numbers[kind]]);
  const { run } = context.compile(code, { params });
  for (const args of fc.sample(fc.tuple(...widths.map(valuesOf)), { seed: 1, numRuns })) {
    const [actual, expected] = [outcome(() => ({ value: run(...args.map(canonical)) })), outcome(() => model(...args))];
    const value = actual.value ?? actual;
    if (!Object.is(value, expected)) return `${code} of ${widths.map(({ kind }) => kind)} ${args}: ${value}, not ${expected}`;
  }
  return undefined;
}

const expectNone = (name, mismatches) => t.same(mismatches.filter(Boolean), [], name);

for (const [operator, model] of Object.entries(OPERATORS)) {
  expectNone(
    `${operator} on every pair of widths`,
    WIDTHS.flatMap((left) => WIDTHS.map((right) => mismatch(`a.${operator}(b)`, [left, right], (a, b) => model(a, b, left)))),
  );
  expectNone(
    `${operator} with a literal`,
    WIDTHS.flatMap((left) =>
      [0n, 1n, 7n, 32n, 45n, -3n, 0xffffffffn].map((b) => mismatch(`a.${operator}(${b})`, [left], (a) => model(a, b, left))),
    ),
  );
}

expectNone(
  "conversions",
  WIDTHS.flatMap((from) =>
    WIDTHS.flatMap((to) => [
      mismatch(`a.to_${to.kind}`, [from], (a) => fit(a, to)),
      mismatch(`a.to_${to.kind}!`, [from], (a) => to.wrap(a)),
    ]),
  ),
);

const bitsOf = (a, { bits }) => BigInt.asUintN(bits, a).toString(2).padStart(bits, "0");
const UNARY = {
  "-a": (a, w) => fit(-a, w),
  "~a": (a, w) => w.wrap(~a),
  "a.to_f": (a) => Number(a),
  "a.to_s(7)": (a) => a.toString(7),
  "a.popcount": (a, w) => bitsOf(a, w).replaceAll("0", "").length,
  "a.leading_zeros_count": (a, w) => /^0*/.exec(bitsOf(a, w))[0].length,
  "a.trailing_zeros_count": (a, w) => /0*$/.exec(bitsOf(a, w))[0].length,
  "a.bit_reverse": (a, w) => w.wrap(BigInt(`0b${[...bitsOf(a, w)].reverse().join("")}`)),
  "a.rotate_left(3)": (a, w) => w.wrap(BigInt(`0b${bitsOf(a, w).slice(3)}${bitsOf(a, w).slice(0, 3)}`)),
};
for (const [code, model] of Object.entries(UNARY))
  expectNone(
    code,
    WIDTHS.map((w) => mismatch(code, [w], (a) => model(a, w))),
  );

const FUSED = {
  "a * b % c": (a, b, c, w) => modulo(fit(a * b, w), c),
  "(a * b + c) % 1_000_000_007": (a, b, c, w) => modulo(fit(fit(a * b, w) + c, w), 1_000_000_007n),
  "(a * b + 12345) & 0x7fffffff": (a, b, c, w) => fit(fit(a * b, w) + 12345n, w) & 0x7fffffffn,
  "(c + a * b) % 0x100000000": (a, b, c, w) => modulo(fit(c + fit(a * b, w), w), 0x100000000n),
  "x = a * b; x + c": (a, b, c, w) => fit(fit(a * b, w) + c, w),
  "a ^= a << 13; a ^= a >> 7; a = a &* b &+ c; a &- (a >> 40)": (a, b, c, w) => {
    const first = w.wrap(a ^ (a << 13n));
    const mixed = w.wrap((first ^ (first >> 7n)) * b + c);
    return w.wrap(mixed - (mixed >> 40n));
  },
  "1.times { a = Math.max(a, Math.max(a ^ b, c)) }; a": (a, b, c) => [a, a ^ b, c].reduce((x, y) => (x > y ? x : y)),
  "(a ^ b) % 65_535 + (a ^ b) % 1000 + ((a ^ c) >> 33) % 100_003": (a, b, c) =>
    modulo(a ^ b, 65_535n) + modulo(a ^ b, 1000n) + modulo((a ^ c) >> 33n, 100_003n),
  "(a % 2_147_483_647) * (b % 3_000_000_000) % 2_147_483_647": (a, b) =>
    (modulo(a, 2_147_483_647n) * modulo(b, 3_000_000_000n)) % 2_147_483_647n,
  "(a ^ b) % c": (a, b, c, w) => fit(modulo(a ^ b, c), w),
  "(a ^ b).to_f": (a, b) => Number(a ^ b),
  "(a ^ c) < b": (a, b, c) => (a ^ c) < b,
  "(a | c) >= 5": (a, b, c) => (a | c) >= 5n,
  "(a | c) != (a | b)": (a, b, c) => (a | c) !== (a | b),
  "x = a ^ b; (x | (x = c ^ b)) &+ x": (a, b, c, w) => w.wrap(((a ^ b) | (c ^ b)) + (c ^ b)),
};
for (const [code, model] of Object.entries(FUSED)) {
  expectNone(
    code,
    [width("i64"), width("u64")].map((w) => mismatch(code, [w, w, w], (a, b, c) => model(a, b, c, w), 5000)),
  );
}
