import fc from "fast-check";
import t from "tap";
import {
  BY_REFERENCE,
  driveBlocking,
  floatValue,
  integerValue,
  InvalidText,
  RangeValue,
  Reference,
  RegexValue,
  TimeValue,
  WholeFloat,
} from "../../dist/src/exchange/index.js";
import { Instance, startRuby, thrownBy, Type } from "./support.js";

const { vm, run, define } = startRuby({
  functions: { echo: ([value]) => value, shape: (args, { keywords }) => [args, [...(keywords ?? [])]] },
});
const send = (receiver, name, ...args) => driveBlocking(vm.send(receiver, name, args));

const ROWS = [
  ["nil", null],
  ["false", false],
  ["2**30 - 1", 2 ** 30 - 1],
  ["-2**30 - 1", -(2 ** 30) - 1],
  ["2**53 - 1", 2 ** 53 - 1],
  ["-2**63", -(2n ** 63n)],
  ["-10**40", -(10n ** 40n)],
  ["2.0", new WholeFloat(2)],
  ["-0.0", -0],
  ["1e300", 1e300],
  ['"a\\0😀\\uFFFD"', "a\0😀\uFFFD"],
  ['"\\uFEFF" + "long " * 40', `\uFEFF${"long ".repeat(40)}`],
  ['"\\xFF".b', Uint8Array.of(255)],
  ['"a\\xFF"', InvalidText.of(97, 255)],
  [":size", Symbol.for("size")],
  ['"made #{1}".to_sym', Symbol.for("made 1")],
  ["[1, [2.5], []]", [1, [2.5], []]],
  ["(1..500).to_a.drop(1)", Array.from({ length: 499 }, (_, index) => index + 2)],
  [
    "{ a: 1, b: 2, 3 => nil }.tap { _1.delete(:b) }",
    new Map([
      [Symbol.for("a"), 1],
      [3, null],
    ]),
  ],
  ["(0..20).to_h { [_1, 0] }.delete_if { |key, _| key != 7 }", new Map([[7, 0]])],
  ["Set[1, 'a']", new Set([1, "a"])],
  ["(1...)", new RangeValue(1, null, true)],
  ["/a.b/mi", new RegexValue("a.b", "im")],
  ["Time.at(2**33, 5, :nsec, in: '+01:30')", new TimeValue(2 ** 33, 5, 5400)],
  ["Time.utc(1969)", new TimeValue(-31536000, 0, null)],
];

for (const [source, value] of ROWS) {
  t.strictSame(run(source), value, `${source} leaves Ruby`);
  t.equal(send(run(`->(value) { value.eql?(${source}) }`), "call", value), true, `${source} enters Ruby`);
}

const { value } = fc.letrec((tie) => ({
  scalar: fc.oneof(
    fc.constantFrom(null, true, false),
    fc.bigIntN(90).map(integerValue),
    fc.integer(),
    fc.double().map(floatValue),
    fc.fullUnicodeString(),
    fc.uint8Array(),
    fc.string().map((name) => Symbol.for(name)),
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    tie("scalar"),
    fc.array(tie("value"), { maxLength: 12 }),
    fc.array(fc.tuple(fc.string(), tie("value")), { maxLength: 12 }).map((pairs) => new Map(pairs)),
  ),
}));

t.test("generated values cross both ways unchanged", async (t) => {
  const echo = run("->(value) { Peer.echo(value) }");
  const samples = fc.sample(value, { seed: 1, numRuns: 300 });
  t.strictSame(
    samples.map((sample) => send(echo, "call", sample)),
    samples,
  );
  const stressed = [[1.5, "text", 2n ** 70n, new Map([["key", [Symbol.for("fresh name"), new Set(["member"])]]])], "alone"];
  run("GC.stress = 1");
  const returned = stressed.map((sample) => send(echo, "call", sample));
  run("GC.stress = false");
  t.strictSame(returned, stressed, "also with a collection at every allocation");
});

t.test("a cyclic or very deep value is refused, in either direction", async (t) => {
  const cyclic = [];
  cyclic.push(cyclic);
  t.match(
    thrownBy(() => send(null, "Array", cyclic)),
    { className: "ArgumentError", message: /cyclic/ },
  );
  t.match(run("a = []; a << a; Peer.echo(a) rescue $!.message"), /cyclic/);
  t.match(
    thrownBy(() => run("(1..100_000).reduce([]) { |inner, _| [inner] }")),
    { message: /1000 levels/ },
  );
  t.equal(run("deep = (1..999).reduce([]) { |inner, _| [inner] }; Peer.echo(deep).flatten.size"), 0);
});

t.test("by reference, data keeps its identity and can be copied later", async (t) => {
  const array = run("$kept = ['a']", { result: BY_REFERENCE });
  t.equal(run("$kept", { result: BY_REFERENCE }), array);
  t.same([array.kind, array.className, array.copy(), array.copy(1)[0].kind], ["array", "Array", ["a"], "string"]);
});

t.test("keywords are told from a Hash", async (t) => {
  t.equal(run("Peer.shape(1, a: 2).inspect"), '[[1], [["a", 2]]]');
  t.same(run("Peer.shape({ a: 2 })"), [[new Map([[Symbol.for("a"), 2]])], []]);
  t.same(run("Peer.shape('a' => 2)"), [[new Map([["a", 2]])], []]);
  t.equal(driveBlocking(vm.send(2.567, "round", [1], new Map([["half", Symbol.for("even")]]))), 2.6);
});

t.test("a described type is a Ruby class", async (t) => {
  const constants = new Map();
  const Pair = new Type("Pair", {
    ...{ kind: "struct", enumerable: true, copyable: true, fields: ["left", "right"], constants },
    functions: { new: (items) => new Instance(Pair, items) },
    methods: {
      left: (_, { self }) => self.state[0],
      right: (_, { self }) => self.state[1],
      dup: (_, { self }) => new Instance(Pair, [...self.state]),
      hash: (_, { self }) => self.state[0],
      "==": ([other], { self }) => String(other.state) === String(self.state),
      each: {
        enumerates: true,
        *run(_, { self, block }) {
          for (const item of self.state) yield* block.call([item]);
          return self;
        },
      },
    },
  });
  constants.set("ZERO", new Instance(Pair, [0, 0])).set("Itself", Pair);
  define(Pair);
  t.same(run("pair = Pair.new(1, 2); [pair.sum, pair.each.next, pair.each {}.equal?(pair), pair.dup.right]"), [3, 1, true, 2]);
  t.same(run("Pair.new(1, 2) => { left: }; Pair.new(3, 4) => [_, right]; [left, right]"), [1, 4]);
  t.same(run("[{ Pair.new(0, 0) => 1 }[Pair::ZERO], Pair::Itself.name]"), [1, "Pair"]);
  t.equal(run("Peer.echo(Pair)"), Pair);
  t.same(run("class Sub < Pair; def initialize = super(5, 6); end; [Peer.echo(Sub.new).class.name, Sub.new.left]"), ["Sub", 5]);
  t.match(run("Pair.allocate.left rescue $!.message"), /Pair is empty/);
});

t.test("an object without a type takes any method, and a callable is a lambda", async (t) => {
  class Loose extends Reference {
    language = "javascript";
    className = "Object";
    send = (name, args) => [name, ...args];
  }
  class Callable extends Loose {
    get kind() {
      return "callable";
    }
  }
  const callable = new Callable();
  const use = run("->(object, callable) { [object.greet(1), [object].flatten.size, [2].map(&callable), callable] }");
  const [greeting, size, mapped, returned] = send(use, "call", new Loose(), callable);
  t.same([greeting, size, mapped], [["greet", 1], 1, [["call", 2]]]);
  t.equal(returned, callable);
});
