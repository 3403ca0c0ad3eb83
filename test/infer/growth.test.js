// The work of typing grows in step with the program. It is counted here; bench/compile-growth.bench.mjs times it.
import t from "tap";
import { SHAPES } from "../../bench/growth/shapes.mjs";
import { Source } from "../../dist/src/source/source.js";
import { capturedSession, unlessRefused } from "../session.js";

const list = (count, item) => Array.from({ length: count }, (_, index) => item(index)).join("\n");

function openSession() {
  const { session, run } = capturedSession();
  const check = (text) => session.check([new Source("main.cr", text)]);
  const output = (text) =>
    unlessRefused(
      () => Object.values(run(new Source("main.cr", text))).join("|"),
      ({ message, span }) => `${span.source.position(span.start).line}: ${message}`,
    );
  return { check, output };
}

/** Each unit that an entry reaches, with how often it has been typed. */
function typingsFrom(entry) {
  const reached = new Set([entry]);
  for (const unit of reached) for (const callee of unit.callees) reached.add(callee);
  return new Map([...reached].map((unit) => [unit, unit.revision]));
}

/** Counts each typing of a unit once, and once more for each method that it calls. */
const workOf = (entry) => [...typingsFrom(entry)].reduce((sum, [unit, typings]) => sum + typings * (1 + unit.callees.size), 0);

const bothWays = (size) => ({
  source: `${list(size, (i) => {
    const [before, after] = [Math.max(i - 1, 0), Math.min(i + 1, size - 1)];
    return `class T${i}; end\ndef s${i}(n); n == 0 ? T${i}.new : n > 0 ? s${after}(n - 1) : s${before}(n + 1); end`;
  })}\nputs s0(3).class`,
  printed: "T3",
});

for (const [name, shape] of Object.entries({ ring: SHAPES.ring, subclasses: SHAPES.subclasses, "calls both ways": bothWays })) {
  const [small, large] = [200, 800].map((size) => workOf(openSession().check(shape(size).source)));
  t.ok(large < small * 5, `${name}: four times the size takes ${large} against ${small}`);
  t.equal(openSession().output(shape(70).source), `0|${shape(70).printed}\n|`, `${name} runs`);
}

const NODES = `enum Side; Left; Right; end
struct Point; property x = 0; end
module Named; end
class String; include Named; def label; self; end; end
struct Nil; include Named; def label; "nil"; end; end
struct Int32; include Named; def label; "int"; end; end
abstract class Node; def kind; 0; end; end
${list(
  80,
  (i) => `class Node${i} < Node
  include Named
  getter point = Point.new
  def self.number; ${i}; end
  def label; "node ${i}"; end
  def kind; ${i}; end
  def scaled(by : Float64, side : Side = :left); "#{by * ${i}} #{side}"; end
  def pick(value : Int32); ${i}; end
  def pick(value : String); value; end
  def line(at = __LINE__); at; end
  def finds(text); $~ = /b+/.match(text); end
  def each(&); yield ${i}; end
  def explode; raise "boom"; end
  private def secret; ${i}; end
end`,
)}
class Heir < Node70; end
def node : Node; Node70.new.as(Node); end
def kind_of(node : Node); node.kind; end`;

t.test("a call on a large hierarchy means what it does on a small one", async (t) => {
  const { output } = openSession();
  t.equal(output(NODES), "0||");
  const rows = [
    ["an override, inherited or not", "p node.kind, Heir.new.as(Node).kind, Node0.new.as(Node).kind", "70\n70\n0"],
    ["a receiver that may be nil", "p (ARGV.empty? ? node : nil).try(&.kind)", "70"],
    ["literals are cast", "puts node.scaled(2), node.scaled(side: :right, by: 3)", "140.0 Left\n210.0 Right"],
    ["arguments pick overloads", 'p [1, "a"].map { |value| node.pick(value) }', '[70, "a"]'],
    ["class methods", "p node.class.number, node.class.new.kind", "70\n70"],
    ["a module's plain includers", 'p ([node.as(Named), "s", nil, 1] of Named).map(&.label)', '["node 70", "s", "nil", "int"]'],
    ["a default that describes the call", "p node.line\np node.line", "1\n2"],
    ["$~", 'node.finds("abbc"); p $~[0]', '"bb"'],
    ["a block", "node.each { |number| p number }", "70"],
    ["backtraces", 'begin; node.explode; rescue error; p error.backtrace.count(&.includes?("explode")); end', "1"],
  ];
  for (const [rule, source, printed] of rows) t.equal(output(source), `0|${printed}\n|`, rule);
  t.match(output("\nnode.secret"), /^2: private method 'secret' called for Node/);
  t.match(output("\nnode.pick(1.5)"), /^2: expected argument #1 to 'Node\d+#pick' to be Int32 or String, not Float64/);
});

t.test("a late subclass", async (t) => {
  const { check, output } = openSession();
  output(`${NODES}\nKIND = ->(node : Node) { node.kind }; KIND.call(node)`);
  const before = typingsFrom(check("kind_of(node)"));
  const late = "class Late < Node; def kind; 80; end; end; def late; Late.new.as(Node); end";
  t.equal(output(`${late}; p kind_of(late), KIND.call(late)`), "0|80\n80\n|", "reaches the code that was there");
  const changed = [...typingsFrom(check("kind_of(node)"))].filter(([unit, typings]) => before.get(unit) !== typings);
  t.same(
    changed.map(([{ name }]) => name).sort(),
    ["Late#kind", "Node#kind", "Node#kind", "__crystal_main"],
    "has the dispatch's root and last branch typed, and no caller",
  );
  const wider = 'class Wider < Node; def kind; "wide"; end; end; p kind_of(Wider.new.as(Node)), typeof(kind_of(node))';
  t.equal(output(wider), '0|"wide"\n(Int32 | String)\n|', "may widen the result");
  t.equal(output("class Node3; def kind; -3; end; end; p kind_of(Node3.new.as(Node))"), "0|-3\n|", "a reopened class is looked at again");
  t.match(output("class Broken < Node; def kind; 1.oops; end; end; kind_of(node)"), "undefined method 'oops' for Int32");
  t.equal(output("class Broken; def kind; 9; end; end; p kind_of(Broken.new.as(Node))"), "0|9\n|", "and an error in one can be mended");
});
