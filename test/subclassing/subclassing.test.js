import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { Bridge } from "../../dist/src/index.js";
import { ROOT, execute, scratchFolder, zoisite } from "../support.js";

const here = (name) => path.join(ROOT, "test/subclassing", name);
const expected = { status: 0, stdout: fs.readFileSync(here("plugin.out"), "utf8"), stderr: "" };
const withGem = (script) => execute("ruby", ["-I", path.join(ROOT, "ruby/lib"), "-rzoisite", "-e", script], { cwd: here(".") });

function host(t, body) {
  const source = `require "anyolite"\n${fs.readFileSync(here("host.cr"), "utf8")}
Anyolite::RbInterpreter.create do |rb|
  {% for type in %w[Command Echo Hook Pricing Listener Source Bot] %}
    Anyolite.wrap(rb, {{ type.id }})
  {% end %}
  ${body}
end`;
  return zoisite(["run", "main.cr"], { cwd: scratchFolder(t, { "main.cr": source }) });
}

t.test("Ruby implements Crystal's interfaces", async (t) => {
  t.same(host(t, `rb.load_script_from_file(${JSON.stringify(here("plugin.rb"))})`), expected, "in a plugin");
  t.same(zoisite(["run", here("plugin.rb"), "--with", here("host.cr")]), expected, "in a script");
  t.same(withGem('Zoisite.load("host.cr"); load "plugin.rb"'), expected, "through the gem");
});

t.test("an object that neither side needs is collected", async (t) => {
  const script = `class Sale < Pricing; def discount(cents) = 1; end
    20_000.times { Bot.checkout(Sale.new) }`;
  const count = "3.times { GC.start }; p ObjectSpace.each_object(Sale).count < 5000";
  const collect = "Anyolite::RbRefTable.number_of_references";
  t.same(host(t, `Anyolite.eval(%(${script}))\n${collect}\nAnyolite.eval(%(${count}))`).stdout, "true\n", "in a plugin");
  t.same(withGem(`Zoisite.load("host.cr"); ${script}; ${count}`).stdout, "true\n", "through the gem");
});

t.test("an override that Ruby reaches through Crystal runs as any Ruby does", async (t) => {
  const script = `class Sale < Pricing
      def discount(cents) = cents.times.count { before = GC.count; GC.start; break GC.count - before }
    end
    class Refusal < Pricing; def discount(cents) = throw(:refused, cents); end
    p Bot.checkout(Sale.new), catch(:refused) { Bot.checkout(Refusal.new) }`;
  t.same(host(t, `Anyolite.eval(%(${script}))`), { status: 0, stdout: "999\n1000\n", stderr: "" }, "it can collect, and throw");
});

t.test("a forked worker's objects keep their overrides", async (t) => {
  const script = `Zoisite.load("host.cr")
    class Sale < Pricing; def discount(cents) = 1; end
    class Quiet < Command; def run(_) = @word; def initialize(word) = (super("quiet"); @word = word); end
    class Tally; include Listener; def on_score(points) = "tally"; end
    sale = Sale.new
    Bot.add(Quiet.new("shh"))
    Bot.listen(Tally.new)
    Process.wait(fork { p Bot.checkout(sale), Bot.commands.map { |command| Bot.try(command, "") }, Bot.score(1) })`;
  t.same(withGem(script), { status: 0, stdout: '999\n["quiet: shh (no help)"]\n["tally"]\n', stderr: "" });
});

t.test("a host that relies on a result being narrower than declared still compiles", async (t) => {
  const source = `require "anyolite"
    class Card
      def title : String?
        "Ace"
      end
    end
    Anyolite::RbInterpreter.create { |rb| Anyolite.wrap(rb, Card); p Card.new.title.size }`;
  t.same(zoisite(["eval", source]), { status: 0, stdout: "3\n", stderr: "" });
});

t.test("JavaScript extends a Crystal class", async (t) => {
  const bridge = await Bridge.open();
  t.teardown(() => bridge.close());
  const { Bot, Command, Pricing, Source } = await bridge.import(here("host.cr"));
  class Words extends Source {
    each(block) {
      for (const word of ["one", "two"]) block(word);
    }
    weigh(block) {
      return block("four", 2);
    }
  }
  t.equal(new Words().survey(), '["ONE", "TWO"] two 2 8 two nil', "and is lent a block");
  class Sale extends Pricing {
    off = 200;
    discount(cents) {
      return super.discount(cents) + this.off;
    }
  }
  class Roll extends Command {
    #sides;
    constructor(sides) {
      super("roll");
      this.#sides = sides;
    }
    get name() {
      return super.name.toUpperCase();
    }
    run(words) {
      return `${words.length}d${this.#sides}`;
    }
    weight() {
      return 2;
    }
    describe(prefix, { width }) {
      return prefix + width;
    }
    later(block) {
      return block(20);
    }
  }
  t.same([Bot.checkout(new Sale()), new Sale().total(1000), Bot.checkout(new Pricing())], [790, 790, 990]);
  const roll = new Roll(6);
  t.same([Bot.try(roll, "a b"), Bot.survey(roll)], ["ROLL: 2d6 (no help)", "-4 21 2.0"]);
  Bot.add(roll);
  t.ok(Bot.commands[0] === roll && roll instanceof Roll && roll instanceof Command);
  t.match(Bot.try(new (class Lazy extends Command {})("lazy"), ""), "Lazy must implement the abstract Command#run");
  t.throws(() => new Command("plain"), /cannot be constructed/);
});
