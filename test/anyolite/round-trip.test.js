// Generated values of generated types go from Ruby to Crystal and back. Crystal also writes each value as a
// literal, so a mistake that both directions share cannot hide.
import fc from "fast-check";
import t from "tap";
import { Source } from "../../dist/src/source/source.js";
import { InvalidText, RangeValue, RegexValue, TimeValue, driveBlocking, floatValue, integerValue } from "../../dist/src/exchange/index.js";
import { RubyVm } from "../../dist/src/ruby-vm/index.js";
import { openLibrary } from "../../dist/src/crystal-peer/index.js";
import { capturing } from "../session.js";

const SEED = 20_261_221;
const SAMPLES = 3;

/** A kind is a Crystal type with an arbitrary of `{ value, code }`. */
const kind = (type, arbitrary, value, code) => ({ type, samples: arbitrary.map((made) => ({ value: value(made), code: code(made) })) });
const itself = (value) => value;
const escaped = (bytes) => `"${Array.from(bytes, (byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("")}"`;
const quoted = (text) => escaped(Buffer.from(text));

const integers = [8, 16, 32, 64, 128].flatMap((bits) => [
  kind(`Int${bits}`, fc.bigIntN(bits), integerValue, (n) => `${n}_i${bits}`),
  kind(`UInt${bits}`, fc.bigUintN(bits), integerValue, (n) => `${n}_u${bits}`),
]);
const floatCode = (type) => (n) => `${type}.new(${quoted(Object.is(n, -0) ? "-0.0" : String(n))})`;
const word = fc.stringMatching(/^[a-z]{1,6}$/);
const keys = [
  ...integers,
  kind("Bool", fc.boolean(), itself, String),
  kind("String", fc.fullUnicodeString(), itself, quoted),
  kind("Symbol", word, Symbol.for, (name) => `:${name}`),
  kind("Char", fc.fullUnicode(), itself, (char) => `${char.codePointAt(0)}.chr`),
];
const scalars = [
  ...keys,
  kind("BigInt", fc.bigIntN(200), integerValue, (n) => `BigInt.new("${n}")`),
  kind("Nil", fc.constant(null), itself, () => "nil"),
  kind("Float64", fc.double({ noNaN: true }), floatValue, floatCode("Float64")),
  kind("Float32", fc.float({ noNaN: true }), floatValue, floatCode("Float32")),
  kind(
    "String",
    fc.uint8Array().map((bytes) => [...bytes, 0xff]),
    (bytes) => new InvalidText(bytes),
    escaped,
  ),
  kind(
    "Bytes",
    fc.uint8Array().map((bytes) => [...bytes, 0x80]),
    (bytes) => new Uint8Array(bytes),
    (bytes) => `${escaped(bytes)}.to_slice`,
  ),
  kind(
    "Range(Int32, Int32)",
    fc.tuple(fc.integer(), fc.integer(), fc.boolean()),
    (ends) => new RangeValue(...ends),
    (ends) => `Range.new(${ends})`,
  ),
  kind(
    "Regex",
    fc.tuple(word, fc.subarray(["i", "m", "x"])),
    ([source, flags]) => new RegexValue(source, flags.join("")),
    ([source, flags]) => `/${source}/${flags.join("")}`,
  ),
  kind(
    "Time",
    fc.tuple(fc.integer({ min: -2e9, max: 2e9 }), fc.nat(999_999_999), fc.constantFrom(null, 3600, -19_800)),
    (parts) => new TimeValue(...parts),
    ([seconds, nanoseconds, offset]) =>
      `Time.unix(${seconds}).shift(0, ${nanoseconds})${offset ? `.in(Time::Location.fixed(${offset}))` : ""}`,
  ),
];

const values = (samples) => samples.map(({ value }) => value);
const codes = (samples) => samples.map(({ code }) => code).join(", ");
const few = { maxLength: 3 };
const distinct = (key) => fc.uniqueArray(key.samples, { ...few, selector: ({ code }) => code });
const arrayCode = (type) => (items) => `([${codes(items)}] of ${type})`;
const containers = {
  array: (a) => kind(`Array(${a.type})`, fc.array(a.samples, few), values, arrayCode(a.type)),
  nilable: (a) => ({ type: `Union(${a.type}, Nil)`, samples: fc.option(a.samples, { nil: { value: null, code: "nil" }, freq: 2 }) }),
  tuple: (a, b) => kind(`Tuple(${a.type}, ${b.type})`, fc.tuple(a.samples, b.samples), values, (items) => `{ ${codes(items)} }`),
  named: (a, b) =>
    kind(
      `NamedTuple(a: ${a.type}, b: ${b.type})`,
      fc.tuple(a.samples, b.samples),
      ([x, y]) =>
        new Map([
          [Symbol.for("a"), x.value],
          [Symbol.for("b"), y.value],
        ]),
      ([x, y]) => `{a: ${x.code}, b: ${y.code}}`,
    ),
  set: (_a, _b, key) =>
    kind(
      `Set(${key.type})`,
      distinct(key),
      (items) => new Set(values(items)),
      (items) => `${arrayCode(key.type)(items)}.to_set`,
    ),
  hash: (a, _b, key) =>
    kind(
      `Hash(${key.type}, ${a.type})`,
      fc.tuple(distinct(key), a.samples),
      ([items, item]) => new Map(items.map(({ value }) => [value, item.value])),
      ([items, item]) => `({${items.map(({ code }) => `${code} => ${item.code}`).join(", ")}} of ${key.type} => ${a.type})`,
    ),
};

const mixed = { type: "Union(Int32, Int64, Float64, String, Bool)" };
mixed.samples = fc.oneof(...["Int32", "Float64", "String", "Bool"].map((type) => scalars.find((each) => each.type === type).samples));
const simple = fc.constantFrom(...scalars, mixed);
const around = (inner) =>
  fc
    .tuple(fc.constantFrom(...Object.values(containers)), inner, simple, fc.constantFrom(...keys))
    .map(([make, ...parts]) => make(...parts));
const kinds = [
  ...scalars,
  mixed,
  ...fc.sample(around(simple), { seed: SEED, numRuns: 12 }),
  ...fc.sample(around(around(simple)), { seed: SEED + 1, numRuns: 10 }),
];
const written = kinds.map(({ samples }) => fc.sample(samples, { seed: SEED, numRuns: SAMPLES }));

const methods = kinds.map(
  ({ type }, index) => `
  def self.echo${index}(value : ${type})
    value
  end

  def self.written${index}
    { ${codes(written[index])} }
  end

  def self.written${index}?(value : ${type}, at : Int32)
    value == written${index}[at]
  end`,
);

// These stay with their owner, so Ruby makes them from a generated number, and compares what comes back.
const HELD = [
  ["Level", "Wire::Level.new(n)", "=="],
  ["Point", "Wire::Point.new(n, n.to_s)", "=="],
  ["Array(Point?)", "[Wire::Point.new(n, 'a'), nil]", "=="],
  ["Box", "Wire::Box.new", "equal?"],
  ["Box.class", "[Wire::Box, Wire::Crate][n % 2]", "equal?"],
  ["Pointer(Int32)", "Wire.pointer(n)", "=="],
  ["Deque(Int32)", "Wire.deque(n)", "equal?"],
  ["Int32 -> Int32", "[->(x) { x + n }, Wire.adder(n)][n % 2]", "equal?"],
  ["Anyolite::RbRef", "[Object.new, n.to_s, [n], n..][n % 4]", "equal?"],
];
const LIBRARY = `
  require "big"

  module Wire
    enum Level
      Low
    end

    record Point, x : Int32, label : String

    class Box
    end

    class Crate < Box
    end

    def self.pointer(n : Int32)
      Pointer(Int32).malloc(1, n)
    end

    def self.deque(n : Int32)
      Deque{n}
    end

    def self.adder(n : Int32)
      ->(x : Int32) { x &+ n }
    end
    ${HELD.map(([type], index) => `\ndef self.held${index}(value : ${type})\nvalue\nend`).join("")}
    ${methods.join("\n")}
  end`;

const { host, loader, toolchain } = capturing();
const vm = RubyVm.create({ host });
t.teardown(() => vm.close());
const library = driveBlocking(openLibrary({ sources: [new Source("wire.cr", LIBRARY)], host, loader, toolchain }));
driveBlocking(vm.defineFunctions(library.top));
const viaRuby = (name, ...args) => driveBlocking(vm.send(library.constant("Wire"), name, args));

/** Tells apart all that `strictSame` might not: -0.0, the kind of a byte string, and the order of entries. */
function canonical(value) {
  if (typeof value !== "object" || value === null) return `${typeof value} ${Object.is(value, -0) ? "-0" : String(value)}`;
  return [value.constructor.name, ...Array.from(Symbol.iterator in value ? value : Object.values(value), canonical)];
}

for (const [index, { type, samples }] of kinds.entries()) {
  t.test(type, async (t) => {
    for (const { value } of fc.sample(samples, { seed: SEED + index, numRuns: 25 })) {
      const back = viaRuby(`echo${index}`, value);
      if (JSON.stringify(canonical(back)) !== JSON.stringify(canonical(value)))
        t.strictSame(canonical(back), canonical(value), "comes back the same");
    }
    t.strictSame(canonical(viaRuby(`written${index}`)), canonical(values(written[index])), "Crystal's literals arrive as these values");
    t.ok(
      written[index].every(({ value }, at) => viaRuby(`written${index}?`, value, at)),
      "and these values as Crystal's literals",
    );
  });
}

function checkHeld(t, numRuns) {
  for (const [index, [type, make, test]] of HELD.entries()) {
    const numbers = fc.sample(fc.integer(), { seed: SEED + index, numRuns });
    const changed = `[${numbers}].reject { |n| value = ${make}; Wire.held${index}(value).${test}(value) }`;
    t.same(driveBlocking(vm.eval(changed)), [], type);
  }
}

t.test("what crosses by reference", async (t) => checkHeld(t, 25));

t.test("under GC.stress", async (t) => {
  driveBlocking(vm.eval("GC.stress = true"));
  for (const [index, [{ value }]] of written.entries()) {
    t.strictSame(canonical(viaRuby(`echo${index}`, value)), canonical(value), kinds[index].type);
  }
  checkHeld(t, 1);
  driveBlocking(vm.eval("GC.stress = false"));
});
