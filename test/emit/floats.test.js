// Floats print with the fewest digits that parse back to the same value.
import fc from "fast-check";
import t from "tap";
import { openSession } from "./support.js";

const { context } = openSession();
const compile = (code, kind) => context.compile(code, { params: [["x", context.builtins.numbers[kind]]] }).run;
const digitCount = (text) => text.replace(/e.*|[-.]/g, "").replace(/^0+|0+$/g, "").length;

const KINDS = [
  { kind: "f64", values: fc.double({ noNaN: true, noDefaultInfinity: true }), round: Number },
  { kind: "f32", values: fc.float({ noNaN: true, noDefaultInfinity: true }), round: Math.fround },
];

for (const { kind, values, round } of KINDS) {
  const [print, reparse, throughHex] = ["x.to_s", `x.to_s.to_${kind}`, "typeof(x).parse_hexfloat(x.to_hexfloat)"].map((code) =>
    compile(code, kind),
  );
  const failures = (holds) => fc.sample(values, { seed: 1, numRuns: 3000 }).filter((x) => !holds(x));
  const isShortest = (x, digits = digitCount(print(x))) => digits < 2 || round(Number(x.toPrecision(digits - 1))) !== x;
  t.same(
    failures((x) => Object.is(reparse(x), x)),
    [],
    `${kind} survives printing and parsing`,
  );
  t.same(
    failures((x) => Object.is(throughHex(x), x)),
    [],
    `${kind} survives hexadecimal`,
  );
  t.same(
    failures((x) => /^-?\d+\.\d+(e[-+]\d+)?$/.test(print(x))),
    [],
    `${kind} always shows a fraction`,
  );
  t.same(failures(isShortest), [], `${kind} has no spare digit`);
}

const print32 = compile("x.to_s", "f32");
t.equal(print32(2 ** -12), "0.00024414062", "a tie goes to the even digit");
t.equal(print32(2 ** 90), "1.2379401e+27", "the interval is wider above a power of two");

const print = compile("x.to_s", "f64");
const FORMS = [
  [1e14, "100000000000000.0"],
  [1e15, "1.0e+15"],
  [1e-4, "0.0001"],
  [1.5e-5, "1.5e-5"],
  [-0, "-0.0"],
  [-Infinity, "-Infinity"],
  [NaN, "NaN"],
];
for (const [value, text] of FORMS) t.equal(print(value), text);
