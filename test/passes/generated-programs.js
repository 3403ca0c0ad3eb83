// Seeded Crystal programs over the kinds of code that the passes rewrite. Each is valid in native Crystal too.
// `node test/passes/generated-programs.js SEED COUNT` prints one.
import { fileURLToPath } from "node:url";

const DEFINITIONS = `
record Vec, x : Float64, y : Float64 do
  def +(other : Vec); Vec.new(x + other.x, y + other.y); end
  def turn; Vec.new(-y, x); end
  def dot(other : Vec); (x * other.x + y * other.y).clamp(-1e3, 1e3); end
  def halves; { {turn, self}, {Vec.new(x / 2, y / 2), x} }; end
end
struct Cell
  property count : Int32, place : Vec, mass = 1.5
  def initialize(@count, @place); end
  def bump(by); @count &+= by; @mass += 0.25; self; end
  def bumped(by); other = self; other.bump(by); other; end
end
struct Pair
  property left : Cell, right : Cell
  def initialize(@left, @right); @right.count &+= @left.count; end
  def swap; @left, @right = @right, @left; nil; end
end
class Body
  property speed : Float64, cell : Cell, state = 1_u64
  def initialize(@speed, @cell); @speed += 1 if @cell.count.odd?; end
  def step; @state = (@state ^ @state >> 29) &* 0xBF58476D1CE4E5B9_u64 &+ 1; end
end
abstract class Shape; def sides; 0; end; end
{% for n in 1..6 %} class Shape{{n}} < Shape; def sides; {{n}}; end; end; {% end %}
SHAPES = [Shape1.new, Shape2.new, Shape3.new, Shape4.new, Shape5.new, Shape6.new] of Shape
SCALE = 3.0 / 4
def log(value); print value, ' '; value; end
def spoil(cell); cell.bump(7); cell.count; end
def risky(n); raise KeyError.new("k#{n % 3}") if n % 3 == 0; n; end
def maybe(n, value); value if n.odd?; end
def twice; yield 1; yield 2; end
def mix(a : UInt64, n : Int32); a << n | a >> (64 - n); end
def down(n, v : Vec) : Vec; n <= 0 ? v : down(n - 1, v.turn) + v; end
def show(value : Float64); value.abs < 1e12 ? (value * 64).floor.to_i64 : "far"; end
def show(value : Vec); {show(value.x), show(value.y)}; end
def show(value : Cell); {value.count, show(value.place), show(value.mass)}; end
def show(value : Pair); {show(value.left), show(value.right)}; end
def show(value : Body); {show(value.speed), show(value.cell), value.state}; end
def show(value : Indexable); value.to_a.map { |each| show(each) }; end
def show(value); value; end
`;

/** The variables of each kind, and their first value. */
const VARIABLES = {
  int: [["i", "j"], "seed"],
  float: [["f", "g"], "seed / 4"],
  bits: [["u", "w"], "0x9E3779B97F4A7C15_u64 &* seed"],
  long: [["l"], "-7_000_000_000_i64 * seed"],
  vec: [["v", "z"], "Vec.new(1.0, seed.to_f)"],
  cell: [["c", "d"], "Cell.new(seed, Vec.new(0.5, 2.0))"],
  pair: [["q"], "Pair.new(Cell.new(1, Vec.new(0.0, 1.0)), Cell.new(seed, Vec.new(2.0, 3.0)))"],
  body: [["b", "e"], "Body.new(0.5, Cell.new(seed, Vec.new(4.0, 1.0)))"],
  cells: [["cs", "ds"], "Array.new(3) { |n| Cell.new(n, Vec.new(1.0, 1.0)) }"],
  words: [["ws"], "[1_u64, UInt64::MAX, 1_u64 << 60]"],
  fixed: [["fs", "gs"], "StaticArray(Vec, 3).new { |n| Vec.new(n.to_f, 1.0) }"],
  state: [["st", "su"], "StaticArray(UInt64, 3).new { |n| UInt64::MAX - n }"],
  table: [["rs", "ts"], "Array.new(3) { |n| [n, n + 1, seed] }"],
  floats: [["xs"], "Array.new(3, 0.25)"],
};

// In a pattern, <kind> is any expression of that kind, [@kind] one of its variables, and `a b` one of those words.
const EXPRESSIONS = {
  int: [
    "`0 1 3 -5 64 2147483647`",
    "(<int> `&+ &- &* ^ & + *` <int>)",
    "(<int> `// % << >>` `1 2 7 31`)",
    "log(<int>)",
    "([@int] = <int>)",
    "<cell>.count",
    "spoil(<cell>)",
    "risky(<int>)",
    "<bits>.`to_i32! popcount.to_i to_u8!.to_i leading_zeros_count.to_i trailing_zeros_count.to_i`",
    "(<bits> % `7 1000 99991`).to_i",
    "(maybe(<int>, <int>) || <int>)",
    "SHAPES[<int> % 6].sides",
    "{ <int>, <int>, <int> }.`min max last`",
    "(begin; <int>; rescue KeyError; <int>; end)",
  ],
  float: [
    "`0.5 -2.0 SCALE`",
    "(<float> `+ -` <float>)",
    "<vec>.`x y`",
    "<vec>.dot(<vec>)",
    "[@body].speed",
    "<cell>.mass",
    "[@floats][<index>]",
    "(<bits> >> 40).to_f",
    "(maybe(<int>, <float>) || <float>)",
  ],
  bits: [
    "`1_u64 255_u64 0xFFFFFFFF_u64 0xD1B54A32D192ED03_u64`",
    "(<bits> `&+ &- &* ^ & |` <bits>)",
    "(<bits> `<< >>` `0 1 11 31 32 33 63`)",
    "(<bits> `<< >>` (<int> & 63))",
    "mix(<bits>, `7 32 45`)",
    "(~<bits>)",
    "<long>.to_u64!",
    "<int>.to_u64!",
    "[@body].step",
    "[@words][<index>]",
    "[@state][<index>]",
  ],
  long: [
    "`3_i64 -9007199254740993_i64`",
    "(<long> `&+ &* ^ + -` <long>)",
    "(<long> `>> // %` `2 10 40`)",
    "<bits>.to_i64!",
    "<int>.to_i64",
    "((<int>.to_i64 * <int> + 5) % 1_000_000_007)",
  ],
  vec: [
    "Vec.new(<float>, <float>)",
    "(<vec> + <vec>)",
    "<vec>.turn",
    "<vec>.halves[`0 1`][0]",
    "<cell>.place",
    "[@fixed][<index>]",
    "down(2, <vec>)",
    "(maybe(<int>, <vec>) || <vec>)",
  ],
  cell: ["Cell.new(<int>, <vec>)", "<cell>.bumped(`1 2`)", "[@pair].`left right`.dup", "[@cells][<index>]", "[@body].cell.dup"],
  pair: ["Pair.new(<cell>, <cell>)"],
  body: ["Body.new(<float>, <cell>)"],
  cells: ["[@cells].`dup reverse rotate first(3) sort_by(&.count)`", "Array.new(3, <cell>)", "[@cells].map(&.bumped(1))"],
  words: ["[@words].`dup reverse sort`", "[<bits>, <bits>, <bits>]"],
  fixed: ["[@fixed].map(&.turn)"],
  state: ["[@state].map { |word| word ^ 5 }"],
  floats: ["[@floats].reverse"],
  table: ["[@table].rotate", "[@table].dup.tap { |rows| rows << rows.shift }"],
  index: ["`0 1 2 -1`", "<int> % 3", "<int> % 4"],
  test: ["<int>.odd?", "<float> < <float>", "<bits> `< == >= !=` <bits>", "<long> `< >` <long>", "(<test> `&& ||` <test>)"],
};

const STATEMENTS = [
  ...Object.keys(VARIABLES).map((kind) => `[@${kind}] = <${kind}>`),
  "[@vec] += <vec>",
  "[@bits] ^= <bits>",
  "[@cell].bump(`1 3`)",
  "[@cell].place = <vec>",
  "[@pair].`left right`.bump(2)",
  "[@pair].swap",
  "[@body].speed += <float>",
  "[@body].cell.bump(1)",
  "[@body].cell = <cell>",
  "[@cells][<index>] = <cell>",
  "[@cells].swap(0, `1 2`)",
  "[@cells].to_unsafe.value.bump(1)",
  "[@words][<index>] ^= <bits>",
  "[@state][`0 1 2`] &+= <bits>",
  "[@fixed][`0 1 2`] = <vec>",
  "[@floats][<index>] += <float>",
  "row = <index>; 3.times { |n| [@table][row][n] &+= [@table][row - `0 1`][<index>] &+ SHAPES.size }",
  "row = <index>; 3.times { |n| [@int] &+= [@table][row][n]; `row=n rs[1]=ts[n] rs=ts` }",
  "[@cell], [@vec] = <cell>, <vec>",
  "own = <cell>; own.bump(1); [@cells][`0 1`] = own; own.bump(1); log(own.count)",
  "near = Body.new(<float>, <cell>); near.speed += 1; log(show(near.speed))",
  "if found = maybe(<int>, <vec>); [@vec] = found.not_nil!; end",
];

const NESTING = [
  "if <test>\n<block>\nelse\n<block>\nend",
  "3.times do\n<block>\n`next break` if <test>\n<block>\nend",
  "twice do\n<block>\nend",
  "[@cells].each do |each|\n[@int] &+= each.bump(1).count\n<block>\nend",
  "begin\n<block>\nrescue error : KeyError | IndexError\nlog(error.message)\n<block>\nend",
  "begin\n<block>\nensure\n[@cell].bump(1)\nend",
  "-> do\n<block>\nnil\nend.call",
];

class Generator {
  constructor(seed) {
    this.state = Math.imul(seed, 0x9e3779b1) | 1;
  }

  pick(choices) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return choices[(this.state >>> 4) % choices.length];
  }

  fill(pattern, depth) {
    return pattern.replace(/\[@(\w+)\]|<([a-z]+)>|`([^`]+)`/g, (_, variable, kind, words) => {
      if (variable) return this.pick(VARIABLES[variable][0]);
      if (words) return this.pick(words.split(" "));
      return kind === "block" ? this.block(depth - 1) : this.expression(kind, depth - 1);
    });
  }

  expression(kind, depth) {
    if (kind in VARIABLES && (depth <= 0 || this.pick([true, false, false]))) return this.pick(VARIABLES[kind][0]);
    if (kind in VARIABLES && this.pick([0, 1, 2, 3, 4, 5, 6, 7]) === 0) return this.fill(`(<test> ? <${kind}> : <${kind}>)`, depth);
    return this.fill(depth <= 0 ? EXPRESSIONS[kind][0] : this.pick(EXPRESSIONS[kind]), depth);
  }

  block(depth) {
    const statement = () =>
      depth > 0 && this.pick([true, false, false]) ? this.fill(this.pick(NESTING), depth) : this.fill(this.pick(STATEMENTS), 4);
    return Array.from({ length: this.pick([1, 2, 3]) }, statement).join("\n");
  }

  /** Only some variables are shown whole, so that the rest can stay out of the heap. */
  method(name) {
    const declared = Object.values(VARIABLES).flatMap(([names, first]) => names.map((each) => `${each} = ${first}`));
    const attempts = [1, 2, 3].map(() => `begin\n${this.block(2)}\nrescue failure\nlog(failure.class)\nend`);
    const whole = Object.values(VARIABLES).flatMap(([names]) => names.filter(() => this.pick([true, false])));
    const shown = ["i", "u", "v.x", "z.y", "c.count", "d.place.x", "q.left.count", "b.speed", ...whole].map((each) => `show(${each})`);
    return `def ${name}(seed : Int32)\n${[...declared, ...attempts].join("\n")}\nputs({${shown.join(", ")}})\nend\n${name}(1)\n${name}(6)\n`;
  }
}

/** A program of `count` methods, each of which is run twice and prints a line each time. */
export function generatedProgram(seed, count) {
  const methods = Array.from({ length: count }, (_, index) => new Generator(seed + index).method(`trial${seed + index}`));
  // Crystal refuses `a = a`.
  return DEFINITIONS + methods.join("").replace(/\b(\w+) = \1(?=[\n)])/g, "$&.itself");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(generatedProgram(Number(process.argv[2]), Number(process.argv[3])));
