// Programs whose meaning the JavaScript must keep: order of evaluation, representation, copying and unwinding.
import t from "tap";
import { openSession } from "./support.js";

const POINT = `
  struct Point
    property x : Int32
    def initialize(@x); end
    def bump; @x += 1; self; end
  end
  class Holder
    getter point = Point.new(0)
  end
  def log(value); print value; value; end
`;

const cases = [
  ["an operand is read before a later one assigns it", "x = 1; p x + (x = 10) + x", "21"],
  ["a call runs before the statements of a later operand", "p log(1) + [2].sum { |n| log(n) }", "123"],
  ["a variable is read before a proc changes it", "x = 1; f = -> { x += 1 }; p({x, f.call, x})", "{1, 2, 2}"],
  ["a loop condition may need statements", "i = 0; while [i].all? { |n| n < 3 }; i += 1; end; p i", "3"],
  ["the right of && runs only if needed", "p(log(false) && [1].each { log(2) })", "falsefalse"],
  ["a block that is yielded to twice can assign", "def twice; yield 1; yield 2; end; x = 0; twice { |n| x = n }; p x", "2"],
  ["each turn of a block has its own variables", "p Array.new(3) { |i| -> { i } }.map(&.call)", "[0, 1, 2]"],
  ["break, next and return leave their own scopes", "def f; 9.times { |i| next if i < 2; [i].each { break }; return i }; end; p f", "2"],
  ["a long chain is not too deep", `a = 1; p a${" + a".repeat(300)}`, "301"],
  ["numbers keep their types in a union", "p [1, 1_i64, 1.0, 'a', nil].map(&.class)", "[Int32, Int64, Float64, Char, Nil]"],
  ["a union widens and narrows", "a = [1, nil][0]; b = a.as(Int32 | Float64 | Nil); p b.is_a?(Int32) && b + 1", "2"],
  ["a tuple widens inside a union", "p [{1, 2.5}, {2.5, 1}, nil].map(&.try(&.[0].class))", "[Int32, Float64, nil]"],
  ["a named tuple is reordered", "p [{a: 1, b: 'x'}, {b: 'y', a: 2}].map(&.[:a])", "[1, 2]"],
  [
    "a module holds numbers and strings",
    `module M; end; struct Int32; include M; end; class String; include M; end
    p ([1, "a"] of M).map { |m| m.is_a?(Int32) ? m + 1 : m.class }`,
    "[2, String]",
  ],
  ["procs of two types share a union", "p [-> { 1 }, ->(x : Int32) { x }].map(&.arity)", "[0, 1]"],
  ["assignment copies a struct", "a = Point.new(1); b = a; b.bump; p({a.x, b.x})", "{1, 2}"],
  ["an argument is a copy", "def change(point); point.x = 9; end; a = Point.new(1); change(a); p a.x", "1"],
  ["a returned self is a copy", "a = Point.new(1); a.bump.bump; p a.x", "2"],
  [
    "a struct that is read in a loop is copied each time",
    "a = Point.new(1); all = [] of Point; 2.times { all << a }; all.to_unsafe.value.bump; p all[1].x",
    "1",
  ],
  ["a block's self is not given away", "h = Holder.new; b = h.point.tap { }; b.bump; p h.point.x", "0"],
  [
    "an object is built before a branch sees it",
    `class Early; getter a = 0, b : Int32; def initialize(c); @b = 1; log(self.b) if c; @b = 2; end; end
    p Early.new(true).b`,
    "12",
  ],
  ["an inlined method can be its own argument", "a = [1, 2, 0]; 1.times { |i| p a[a[a[i]]] }", "0"],
  [
    "an inlined argument keeps the value that it had",
    "def first(a, b); a; end; x = 1; x += 1; p({first(x, x = 5), first(x, 0), x = 7})",
    "{2, 5, 7}",
  ],
  ["a getter gives the field itself", "h = Holder.new; h.point.bump; p h.point.x", "1"],
  ["an element is a copy", "a = [Point.new(1)]; a[0].bump; a.each(&.bump); p a[0].x", "1"],
  ["a struct in a union is copied", "a = [Point.new(1), nil][0]; b = a; b.bump if b; p a.try(&.x)", "1"],
  ["a static array is copied", "a = StaticArray[1, 2]; b = a; b[0] = 5; p({a[0], b[0]})", "{1, 5}"],
  ["a pointer reaches its variable", "x = 1; pointerof(x).value = 2; p({x, pointerof(x) == pointerof(x)})", "{2, true}"],
  ["a null pointer is falsey", "p({!Pointer(Int32).null, !Pointer(Int32).malloc(1)})", "{true, false}"],
  ["else is outside the rescue", `begin; begin; 1; rescue; log 1; else; raise "x"; ensure; log 2; end; rescue; p 3; end`, "23"],
  ["ensure runs on a break", "p([1].each { begin; break 5; ensure; log 4; end })", "45"],
  [
    "a fault becomes its exception",
    "begin; Int32::MAX + log(1); rescue IndexError; rescue e : OverflowError; p e; end",
    "1#<OverflowError:Arithmetic overflow>",
  ],
  ["a constant is initialized once, on first use", "p EARLY + EARLY; EARLY = log(2)", "24"],
  [
    "names are not JavaScript's",
    `class Odd; getter constructor = 1, __proto__ = 2, é = 3; end
    function = this = Odd.new; p function.constructor + this.__proto__ + this.é`,
    "6",
  ],
  ["a program can have very many constants", `p %i[${Array.from({ length: 25_000 }, (_, n) => `s${n}`).join(" ")}].last`, ":s24999"],
  [
    "a number literal may stand for a union with objects",
    "def kind(x : Holder); x.point.x; end; def kind(x : Int); x; end; x = 1 || Holder.new; p kind(x), (x.point if x.is_a?(Holder))",
    "1\nnil",
  ],
  [
    "an enum can define its own new",
    "enum Side; L; R; def self.new(n : Int32); previous_def(n % 2); end; end; p Side.new(3), Side.new(:l)",
    "Side::R\nSide::L",
  ],
  [
    "a looser new of an enum can call the built-in one",
    "enum Bank : Int8; L; R; def self.new(n : Int); new((n % 2).to_i8); end; end; p Bank.new(3)",
    "Bank::R",
  ],
  [
    "a union keeps its members apart as it narrows and widens",
    `p [1, 2_i64, 2_i64 ** 60, 0.5, 3_u8].map { |n| n.is_a?(Int32) ? n : n.is_a?(Int64) ? -n : n.as(Float64 | UInt8) }.map { |n| "#{n.class} #{n + 1}" }`,
    `["Int32 2", "Int64 -1", "Int64 -1152921504606846975", "Float64 1.5", "UInt8 4"]`,
  ],
  [
    "a struct that is never built keeps the values that it was given",
    "x = 1; range = x..x + 1; pair = {x, x += 5}; x = 9; p({range.begin, range.end, pair[0], pair[1], -> { pair }.call})",
    "{1, 2, 1, 6, {1, 6}}",
  ],
  [
    "a struct that is folded into itself keeps its earlier values",
    `record Turn, x : Float64, y : Float64 = 2.0 do; def +(n); Turn.new(y + n, x); end; end
    turn = first = Turn.new(1.0); seen = [turn]; 2.times { |n| turn += n; seen << turn }; p seen.map(&.x), {first.y, turn.y}`,
    "[1.0, 2.0, 2.0]\n{2.0, 2.0}",
  ],
  [
    "a field with all 64 bits is read, copied and pointed at whole",
    `class Mixer; property state = 1_u64; def step; old = @state; @state = old &* 0x9E3779B97F4A7C15_u64; old >> 60; end; def place; pointerof(@state); end; end
    mixer = Mixer.new; 2.times { print mixer.step }; twin = mixer.dup; mixer.place.value = UInt64::MAX; p({mixer.step, twin.state})`,
    "09{15, 16088033396387240377}",
  ],
  [
    "a method that is inlined in itself keeps its arguments apart",
    "def swap(a, b, n); n == 0 ? a * 10 + b : swap(b, a + 1, n - 1) + a; end; p swap(1, 5, 3)",
    "71",
  ],
  [
    "a raise that jumps runs each ensure, and passes a rescue that does not fit",
    `def deep(n); raise KeyError.new("k") if n > 0; 7; ensure; log 1; end
    2.times { |n| begin; begin; log deep(n); rescue IndexError; log 0; ensure; log 2; end; rescue KeyError; log 3; else; log 4; end }; puts`,
    "1724123",
  ],
  [
    "a raise in a proc does not jump to the rescue around its literal",
    `later = begin; -> { raise "late" }; rescue; log 0; nil; end; begin; later.try(&.call); rescue error; puts error.message; end`,
    "late",
  ],
  [
    "a raise in an ensure replaces the one before",
    `begin; begin; raise "a"; ensure; raise "b"; end; rescue error; puts error.message; end`,
    "b",
  ],
  [
    "a call of one of several procs evaluates its operands once, in order",
    "steps = [->(n : Int8) { n + 1 }, ->(n : Int8) { n * 3 }, ->(n : Int8) { -n }]; p (0..2).map { |at| steps[log(at)].call(log(5_i8)) }",
    "051525[6, 15, -5]",
  ],
  [
    "UInt64 elements are the same numbers in a typed array and out of it",
    `all = [1_u64, UInt64::MAX, 3_u64]; fixed = StaticArray(UInt64, 2).new(7_u64); fixed.to_unsafe.as(Int64*)[1] = -1
    p({all[0] == 1, all.shift, all.dup << 4_u64, Array.new(2, 1_u64 << 63).sort, fixed.to_unsafe.value == 7, fixed[1], fixed.to_slice.to_unsafe_bytes[0]})`,
    "{true, 1, [18446744073709551615, 3, 4], [9223372036854775808, 9223372036854775808], true, 18446744073709551615, 7}",
  ],
  ["a copy of an array has structs of its own", "a = [Point.new(1)]; b = a.dup; b.to_unsafe.value.bump; p({a[0].x, b[0].x})", "{1, 2}"],
  ["an octal escape has up to four digits", String.raw`p "\01011"`, '"A1"'],
  ["a literal stays text", String.raw`p "\u0001\"\\\u2028$0\xFF".bytesize`, "9"],
];

const { run } = openSession();
run(POINT);
for (const [rule, source, expected] of cases) t.same(run(source), { stdout: `${expected}\n`, stderr: "", status: 0 }, rule);
