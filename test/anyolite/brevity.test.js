// A time limit leaves a brief call unwatched, so no call that can run away may pass for one.
import t from "tap";
import { openLibrary } from "../../dist/src/crystal-peer/index.js";
import { driveBlocking, settle } from "../../dist/src/exchange/index.js";
import { Source } from "../../dist/src/source/source.js";
import { capturing } from "../session.js";
import { runCrystal } from "./support.js";

const BRIEF = {
  getter: "@count",
  setter: "@count = n",
  arithmetic: "(n * 3 + @count) // 2",
  text: '"#{@name}: #{n}".upcase',
  element: "@items[n]",
  search: "@items.includes?(n)",
  lookup: '@prices.fetch("tea", n)',
  collection: "@items",
  raising: 'n < 0 ? raise(ArgumentError.new("no #{n}")) : n',
  helper: "double(double(n))",
  object: "self",
};

const LONG = {
  loop: "while n > 1; end",
  counted: "n.times { @count &+= 1 }",
  growing: "@items.each { |item| @items << item if n > 1 }",
  recursion: "n > 1 ? recursion(n - 1) &+ recursion(n - 2) : 1",
  regex: "@name.matches?(/(a*)*b/)",
  proc: "@callback.call(n)",
  waiting: "sleep n.milliseconds",
  key: "@keyed[Key.new(n)]?",
  worded: "n < 0 ? @keyed[Key.new(n)] : 0",
  exception: "n < 0 ? raise(Wordy.new) : n",
  hooked: "[Identified.new]",
};

const methods = Object.entries({ ...BRIEF, ...LONG }).map(([name, body]) => `def ${name}(n : Int32)\n${body}\nend`);
const code = `
  record Key, n : Int32 do
    def ==(other : Key)
      while n > 1; end
      true
    end
  end
  class Wordy < Exception
    def message
      loop { }
    end
  end
  class Identified
    def rb_ref_id
      1
    end
  end
  class Shop
    @count = 1
    @name = "shop"
    @items = [1, 2]
    @prices = {"tea" => 3}
    @keyed = {} of Key => Int32
    @callback : Int32 -> Int32 = ->(n : Int32) { n }
    ${methods.join("\n")}
    def double(n)
      n * 2
    end
  end`;

t.test("only a call whose structure bounds its time is brief", async (t) => {
  const { top } = driveBlocking(openLibrary({ ...capturing(), sources: [new Source("shop.cr", code)] }));
  const type = top.describe().constants.get("Shop");
  const shop = driveBlocking(settle(type.send("new", [])));
  for (const name of Object.keys({ ...BRIEF, ...LONG })) {
    const method = type.instanceMethod(name);
    t.notOk(method.isBrief(shop, [1]), `${name} has yet to be compiled`);
    driveBlocking(settle(method.invoke(shop, [1])));
    t.equal(method.isBrief(shop, [1]), name in BRIEF, name);
  }
});

t.test("a host's method that has ended before is still stopped when it runs away", async (t) => {
  const { stdout } = runCrystal(`require "anyolite"
    class Dial
      getter count = 1
      def spin(n : Int32)
        while n > 1; end
      end
    end
    {"20.times { |n| dial.count; dial.spin(n / 10 * 2) }", "loop { dial.count }"}.each do |code|
      Anyolite::RbInterpreter.create(time_limit: 300.milliseconds) do |rb|
        Anyolite.wrap(rb, Dial)
        Anyolite.eval("dial = Dial.new; #{code}")
      rescue error : Anyolite::TimeLimitExceeded
        puts error.message.to_s.includes?("inside a Crystal method")
      end
    end`);
  t.equal(stdout, "true\nfalse\n");
});
