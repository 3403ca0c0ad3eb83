// A loaded library as the RPC service and the Node API see it, with no Ruby involved.
import t from "tap";
import { Source } from "../../dist/src/source/source.js";
import { Reference, driveAsync, driveBlocking, settle, waitFor } from "../../dist/src/exchange/index.js";
import { openLibrary } from "../../dist/src/crystal-peer/index.js";
import { capturing } from "../session.js";

const source = `
  module Shop
    LIMIT = 2_i64 ** 60
    private SECRET = 1

    class Basket
      include Enumerable(Int32)
      getter items = [] of Int32

      def add(price : Int32) : self
        tap { items << price }
      end

      def each(& : Int32 ->)
        items.each { |item| yield item }
      end
    end

    class Hamper < Basket
    end
  end

  def twice(value)
    value + value
  end

  def rest(seconds : Float64)
    done = Channel(String).new
    spawn { done.send("rested") }
    done.receive
  end

  def later(n : Int32, & : Int32 -> Int32)
    yield n
  end`;

const setting = capturing();
let callsCompiled = 0;

function countingCompiler(...options) {
  const compiler = setting.toolchain.newCompiler(...options);
  return { reply: (question) => ((callsCompiled += Number(question.startsWith("call "))), compiler.reply(question)) };
}

const toolchain = { ...setting.toolchain, newCompiler: countingCompiler };
const library = driveBlocking(openLibrary({ sources: [new Source("shop.cr", source)], ...setting, toolchain }));
const send = (receiver, name, ...args) => driveBlocking(settle(receiver.send(name, args)));
const evaluate = (code) => driveBlocking(library.eval(code));

t.test("names and constants", async (t) => {
  t.same(library.names, ["Shop", "twice", "rest", "later"]);
  t.equal(library.constant("Shop::LIMIT"), 2n ** 60n);
  for (const hidden of ["Shop::SECRET", "Shop::LIMIT::X", "File", "Anyolite", "Nope"]) t.equal(library.constant(hidden), undefined, hidden);
});

t.test("descriptions", async (t) => {
  const description = library.constant("Shop::Hamper").describe();
  t.match(description, { name: "Shop::Hamper", kind: "class", enumerable: true, fields: ["items"] });
  t.equal(description.superclass, library.constant("Shop::Basket"));
  t.same(description.instanceMethods.find(({ name }) => name === "add").signatures, ["add(price : Int32) : self"]);
  t.notOk(
    description.instanceMethods.some(({ name }) => name === "sum"),
    "Ruby's own sum is left to win",
  );
});

t.test("calls", async (t) => {
  const basket = send(library.constant("Shop::Basket"), "new");
  t.equal(send(basket, "add", 3), basket, "one object has one reference");
  t.equal(send(basket, "sum"), 3, "other callers still get Crystal's sum");
  t.equal(send(library.top, "rest", 0.5), "rested", "fibers run");
  t.throws(() => send(basket, "ad", 3), {
    rubyClass: "NoMethodError",
    message: "undefined method 'ad' for Shop::Basket. Did you mean 'add'?",
  });
});

t.test("a call is typed once, whether or not it compiles", async (t) => {
  const before = callsCompiled;
  for (let round = 0; round < 3; round++) {
    t.equal(send(library.top, "twice", "a"), "aa");
    t.throws(() => send(library.top, "twice", true), {
      rubyClass: "ArgumentError",
      message: /twice cannot be called with \(Bool\).*shop\.cr:24/,
    });
  }
  t.equal(callsCompiled - before, 2);
});

class SlowBlock extends Reference {
  send(_name, [n]) {
    return waitFor(Promise.resolve(n * 2));
  }
}

t.test("first calls that overlap are typed once", async (t) => {
  const before = callsCompiled;
  const callers = [1, 2, 3].map((n) => driveAsync(settle(library.top.send("later", [n], undefined, new SlowBlock()))));
  t.same(await Promise.all(callers), [2, 4, 6]);
  t.equal(callsCompiled - before, 1);
});

t.test("eval adds to the program", async (t) => {
  const basket = evaluate("Shop::Basket.new.add(twice(2))");
  evaluate("class Shop::Basket\n def total\n sum\n end\nend\ndef thrice(n)\n n * 3\nend");
  t.same([send(basket, "total"), send(library.top, "thrice", 2)], [4, 6]);
  t.throws(() => evaluate("1 + nil"), { diagnostic: { span: { start: 2 } } });
  t.throws(() => evaluate("exit 2"), { name: "GuestExit", status: 2 });
  t.same(evaluate("{1, :a}"), [1, Symbol.for("a")], "and goes on after either");
});
