// Code that is compiled while earlier code lives on.
import { setImmediate } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import t from "tap";
import { Source } from "../../dist/src/source/source.js";
import { openSession } from "./support.js";

v8.setFlagsFromString("--expose-gc");
const collectGarbage = vm.runInNewContext("gc");

t.test("a stored proc reaches a subclass that was loaded after it", async (t) => {
  const { run } = openSession();
  run(`
    abstract class Shape; abstract def sides; end
    class Square < Shape; def sides; 4; end; end
    def count(shape); shape.sides; end
    COUNT = ->(shape : Shape) { count(shape) }
    COUNT.call(Square.new)
  `);
  t.equal(run("class Triangle < Shape; def sides; 3; end; end; p COUNT.call(Triangle.new)").stdout, "3\n");
  t.equal(run("class Slow < Shape; def sides; Fiber.yield; 5; end; end; p COUNT.call(Slow.new)").stdout, "5\n", "even one that waits");
});

t.test("a class that has objects can gain variables", async (t) => {
  const { run } = openSession();
  run("class Lamp; getter watts = 40; end; OLD = Lamp.new; OLD.watts");
  run('class Lamp; property hue = "red"; property note : String?; end');
  t.equal(run("p Lamp.new.hue, Lamp.new.watts, Lamp.new.note").stdout, '"red"\n40\nnil\n');
  t.equal(run("p OLD.watts, OLD.note").stdout, "40\nnil\n", "an older object has nil where that fits");
  t.match(run("p OLD.hue").stderr, /this Lamp has no @hue: it was made before/);
  t.equal(run('OLD.hue = "blue"; p OLD.hue').stdout, '"blue"\n', "and can be given a value");
  t.throws(() => run("class Lamp; def dim; @watts = 0.5; end; end; OLD.dim"), /'@watts' of Lamp must be Int32, not Float64/);
});

t.test("an abstract method has its declared type before any class implements it", async (t) => {
  const { run } = openSession();
  run("abstract class Toll; abstract def fee : Float64; end; TOLLS = [] of Toll; def total; TOLLS.sum(&.fee); end");
  t.equal(run("p total, TOLLS.map(&.fee)").stdout, "0.0\n[]\n");
  t.equal(run("class Bridge < Toll; def fee : Float64; 2.5; end; end; TOLLS << Bridge.new; p total").stdout, "2.5\n");
});

t.test("code that was released is not kept, unless it made a proc", async (t) => {
  const { session, context, run } = openSession();
  run(
    "abstract class Pet; end; class Cat < Pet; def cry; 1; end; end; PETS = [Cat.new] of Pet; KEPT = [] of Pet -> Int32; PETS.sum(&.cry)",
  );
  const runOnce = (code) => {
    const source = new Source("once.cr", code);
    const entry = session.load([source]);
    // Any question brings the running side what the compiler has made.
    context.ask("check", []);
    context.entry(entry).run();
    context.ask("release", entry.id);
    return new WeakRef(source);
  };
  const [, dropped] = [1, 2].map((n) => runOnce(`PETS.sum(&.cry) + ${n}`));
  runOnce("KEPT << ->(pet : Pet) { pet.cry }");
  await setImmediate();
  collectGarbage();
  t.equal(dropped.deref(), undefined);
  t.equal(run("class Dog < Pet; def cry; 2; end; end; PETS << Dog.new; p PETS.sum(&.cry)").stdout, "3\n");
  t.equal(run("p KEPT[0].call(Cat.new)").stdout, "1\n");
});

t.test("only code that can reach a wait is a generator", async (t) => {
  const { session, run } = openSession();
  run("def apply(f); f.call(1); end; def nap; Fiber.yield; 1; end");
  const suspends = (code) => session.compile(code).suspends;
  t.equal(suspends("spawn { nap }"), false, "starting a fiber");
  t.equal(suspends("[1].map { nap }"), true, "waiting in a block");
  t.equal(suspends("apply(->(n : Int32) { n })"), false, "calling a proc, while none of its type waits");
  t.equal(run("p apply(->(n : Int32) { n + nap })").stdout, "2\n");
  t.equal(suspends("apply(->(n : Int32) { n })"), true, "calling a proc, once one of its type waits");
});

t.test("a struct is copied before its mutator is ever compiled", async (t) => {
  const { run } = openSession();
  run(
    "struct Counter; property count = 0; end; class Pair; getter a : Counter, b : Counter; def initialize(@a); @b = @a; end; end; PAIR = Pair.new(Counter.new)",
  );
  t.equal(run("PAIR.a.count = 1; p PAIR.b.count").stdout, "0\n");
});

t.test("the classes of a wide hierarchy share a shape, and stay themselves", async (t) => {
  const { run } = openSession();
  run(`
    module Loud; end
    abstract class Tool; getter uses = 0; def label; self.class.name; end; end
    {% for n in 1..6 %} class Tool{{n}} < Tool; getter part{{n}} = {{n}}.5; end; {% end %}
    class Tool2; include Loud; def label; "two"; end; end
    TOOLS = [Tool1.new, Tool2.new, Tool6.new] of Tool
  `);
  t.equal(run("p TOOLS.map(&.label), TOOLS.map(&.is_a?(Loud))").stdout, '["Tool1", "two", "Tool6"]\n[false, true, false]\n');
  t.match(run("p TOOLS.last.dup").stdout, /^#<Tool6:0x\w+ @uses=0, @part6=6.5>$/m);
  run('class Tool7 < Tool2; end; class Tool1; include Loud; property note = "new"; end; TOOLS << Tool7.new << Tool1.new');
  t.equal(
    run("p TOOLS.map(&.is_a?(Loud)), TOOLS[3].label, TOOLS[4].as(Tool1).note").stdout,
    '[true, true, false, true, true]\n"two"\n"new"\n',
  );
  t.match(run("p TOOLS[0].as(Tool1).note").stderr, /this Tool1 has no @note/);

  run("class Tool1; property part2 = 0.25; property part6 : Float64?; end; class Tool6; property note : String?; end");
  run("FIRST = TOOLS[0].as(Tool1)");
  t.match(run("p FIRST.part2").stderr, /this Tool1 has no @part2/, "a relative's variable is not read as its blank");
  t.match(run("p FIRST.note").stderr, /this Tool1 has no @note/, "nor as the nil that a relative gained");
  t.equal(run("p FIRST.part6, TOOLS[2].as(Tool6).note, TOOLS[2].as(Tool6).part6, Tool1.new.part2").stdout, "nil\nnil\n6.5\n0.25\n");
  run('FIRST.part2 = 7.0; FIRST.note = "set"; class Tool1; property part3 : Float64?; end');
  t.equal(run("copy = FIRST.dup; p({copy.note, copy.part2, copy.part3})").stdout, '{"set", 7.0, nil}\n');
});
