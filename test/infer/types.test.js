import t from "tap";
import { openSession } from "../emit/support.js";

const { session, run } = openSession();
run(`
  abstract class Shape; end
  class Circle < Shape; def round; 1; end; end
  class Oval < Shape; def round; "o"; end; end
  class Square < Shape; end
  class Cell(T); def initialize(@value : T); end; end
  class Shelf(T); @items : Array(T); @top : T?; def initialize(@items); end; def initialize(*, top); @top = top; @items = [top]; end; end
  def maybe; rand < 2; end
  def count(n); n == 0 ? 0 : count(n - 1) + 1; end
  def ping(n); n == 0 ? 'p' : pong(n - 1); end
  def pong(n); n == 0 ? 1.5 : ping(n - 1); end
  def forever; forever; end
  def each_kind; yield 1; yield "a"; end
  def first_of(items : Enumerable(T)) forall T; T; end
  def without_nil(value : T?) forall T; T; end
  def wide(n : Int64); n; end
  def declared : Int32 | String; 1; end
  def keep(&block : -> U) forall U; block; end
`);

const cases = [
  ["a cast in a loop is judged by the settled type", '(x = 1; while maybe; x.as(String) if maybe; x = "s"; end; x)', "(Int32 | String)"],
  ["a cast in a block is judged by the settled type", '(x = 1; 2.times { x.as(String) if maybe; x = "s" }; x)', "(Int32 | String)"],
  ["a missing else adds Nil", "1 if maybe", "(Int32 | Nil)"],
  ["unlike branches form a union", `maybe ? 1 : "a"`, "(Int32 | String)"],
  ["a raising branch adds nothing", `maybe ? 1 : raise("no")`, "Int32"],
  ["a branch that cannot run still counts", `1.is_a?(String) ? 1 : 'a'`, "(Char | Int32)"],
  ["related classes join in their ancestor", "maybe ? Circle.new : Square.new", "Shape"],
  ["tuples of one size join", `maybe ? {1, 2} : {"a", 2}`, "Tuple(Int32 | String, Int32)"],
  ["a condition removes Nil", "x = maybe ? 1 : nil; x ? x : 2", "Int32"],
  ["an early return narrows what follows", "->{ x = maybe ? 1 : nil; return 0 unless x; x }.call", "Int32"],
  ["two tests narrow to just those two", "s = Circle.new.as(Shape); s.round if s.is_a?(Circle) || s.is_a?(Oval)", "(Int32 | String | Nil)"],
  ["responds_to? narrows a hierarchy", "s = Circle.new.as(Shape); s.responds_to?(:round) ? s.round : 1", "(Int32 | String)"],
  ["a loop's later rounds count", `x = 1; y = x; while maybe; y = x; x = "a"; end; y`, "(Int32 | String)"],
  ["a local of a loop may be unassigned", "while maybe; x = 1; end; x", "(Int32 | Nil)"],
  ["an endless loop has the type of its breaks", "while true; break 'a' if maybe; end", "Char"],
  ["a block's assignments count", "x = 1; each_kind { |item| x = item }; x", "(Int32 | String)"],
  ["break joins the call's type", "[1].each { break 'a' if maybe }", "(Char | Nil)"],
  ["a rescue sees every assignment", `x = 1; begin; x = "a"; x = 'c'; 1.0; rescue; x; end`, "(Char | Float64 | Int32 | String)"],
  ["a proc sees later assignments", `x = 1; f = ->{ x }; x = "a"; f.call`, "(Int32 | String)"],
  ["but not earlier ones", `x = "a"; x = 1; keep { x }.call`, "Int32"],
  ["recursion settles", "count(3)", "Int32"],
  ["mutual recursion settles", "ping(3)", "(Char | Float64)"],
  ["endless recursion never returns", "forever", "NoReturn"],
  ["a return type checks, and does not widen", "declared", "Int32"],
  ["new infers type arguments", "Cell.new([1])", "Cell(Array(Int32))"],
  ["from a stored parameter's variable too", "Shelf.new([1])", "Shelf(Int32)"],
  ["also if the body stores it", "Shelf.new(top: 'a')", "Shelf(Char)"],
  ["a free variable matches through a module", "first_of({1 => 'a'})", "Tuple(Int32, Char).class"],
  ["a free variable takes what a union leaves", "without_nil(maybe ? 1 : nil)", "Int32.class"],
  ["a number widens to fit", "x = 1; wide(x)", "Int64"],
  ["a literal index picks one element", `{1, "a"}[-1]`, "String"],
  ["a literal range picks a tuple", `{1, "a", 'c'}[1..]`, "Tuple(String, Char)"],
];
for (const [rule, source, expected] of cases) t.equal(String(session.compile(source).type), expected, rule);

t.equal(
  run(`
  abstract class Source; abstract def read; end
  class Fixed(T) < Source; def initialize(@value : T); end; def read; @value; end; end
  def show(source : Source); source.read; end
  sources = [] of Source
  2.times do
    sources.each { |source| p show(source) }
    sources << Fixed.new(1) << Fixed.new("late")
  end
`).stdout,
  '1\n"late"\n',
  "a call reaches generic subclasses that are instantiated after it",
);

t.equal(run('x = 1; module Sum; y = x + 1; {{ "y += x".id }}; end; p y').stdout, "3\n", "a type's body shares the locals of its file");

const runs = [
  [
    "method_missing may store its argument",
    "class Jar; @x = 0; macro method_missing(call); @x = {{ call.args[0] }}; end; end; p Jar.new.fill(4)",
    "4",
  ],
  ["a macro called on a generic instance sees its arguments", "p typeof(Slice(UInt32).literal(1, 0xffffffff))", "Slice(UInt32)"],
  ["a long sum does not exhaust the stack", `x = 1; p ${Array(980).fill("x").join(" + ")}`, "980"],
  [
    "a module's value may be a subclass of its extender",
    "module Maker; end; abstract struct Tool; extend Maker; def self.go; new.use; end; end; struct Saw < Tool; def use; 1; end; end" +
      "; p [Saw.as(Maker)].map(&.go)",
    "[1]",
  ],
  [
    "a direct initialize sees the inherited ones",
    "class Pan; def initialize(@n : Int32); end; end; class Wok < Pan; def initialize; initialize(2); end; end; p Wok.new.@n",
    "2",
  ],
  [
    "a name that a macro pastes is found from the receiver",
    "annotation Uses; end; module Reads; def read; {{ @type.annotation(Uses)[0] }}; end; end" +
      "; module Den; KEY = 3; @[Uses(KEY)] class Owl; include Reads; end; end; p Den::Owl.new.read",
    "3",
  ],
];
for (const [rule, source, expected] of runs) t.equal(run(source).stdout, `${expected}\n`, rule);

const chain = Array.from({ length: 1500 }, (_, index) => `def step${index}; step${index + 1} + 1; end`).join("\n");
t.equal(run(`${chain}\ndef step1500; 0; end\np step0`).stdout, "1500\n", "a long chain of calls does not exhaust the compiler's stack");
