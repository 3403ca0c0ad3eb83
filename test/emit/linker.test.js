// Code that is compiled while earlier code lives on.
import t from "tap";
import { asProc } from "../../dist/src/crystal/types/model/types.js";
import { openSession } from "./support.js";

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

t.test("only code that can reach a wait is a generator", async (t) => {
  const { session, run } = openSession();
  run("def apply(f); f.call(1); end; def nap; Fiber.yield; 1; end");
  const suspends = (code) => session.compile(code).suspends;
  t.equal(suspends("spawn { nap }"), false, "starting a fiber");
  t.equal(suspends("[1].map { nap }"), true, "waiting in a block");
  t.equal(suspends("apply(->(n : Int32) { n })"), false, "calling a proc, while none of its type waits");
  t.equal(run("p apply(->(n : Int32) { n + nap })").stdout, "2\n");
  t.equal(suspends("apply(->(n : Int32) { n })"), true, "calling a proc, once one of its type waits");

  session.linker.markSuspending(asProc(session.compile("->(n : Int32) { 'a' }").type));
  t.equal(suspends("apply(->(n : Int32) { 'b' })"), true, "calling a proc of a type that was marked");
});

t.test("a struct is copied before its mutator is ever compiled", async (t) => {
  const { run } = openSession();
  run(
    "struct Counter; property count = 0; end; class Pair; getter a : Counter, b : Counter; def initialize(@a); @b = @a; end; end; PAIR = Pair.new(Counter.new)",
  );
  t.equal(run("PAIR.a.count = 1; p PAIR.b.count").stdout, "0\n");
});
