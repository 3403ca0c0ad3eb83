import fs from "node:fs";
import fc from "fast-check";
import t from "tap";
import { scratchFolder } from "../support.js";
import { checkRows, runCrystal } from "./support.js";

t.setTimeout(240_000);

t.test("neighbours", async (t) => void checkRows(t, "neighbours.cr"));

// The neighbour is confined too, so that a chain which got through could touch only this test's files.
const HOST = `require "anyolite"

module Bus
  class_property! items : Array(Anyolite::RbRef)
end

neighbour = Anyolite::RbInterpreter.new(allow_write: ["vault"])
neighbour.load_script_from_file("neighbour.rb")
Bus.items = Anyolite.eval("ITEMS", cast_to: Array(Anyolite::RbRef))
{"sandboxed.rb", "trusted.rb"}.each do |script|
  Anyolite::RbInterpreter.create(sandbox: script == "sandboxed.rb") do |rb|
    Anyolite.wrap(rb, Bus)
    Anyolite.set_gv(:names, neighbour.execute_script_line("NAMES").to_s)
    rb.load_script_from_file("walk.rb")
    rb.load_script_from_file(script)
  end
  puts "neighbour touched: #{neighbour.execute_script_line("touched?")}"
end`;

const NEIGHBOUR = `require "pathname"
require "delegate"
$token = ENV["TOKEN"] = "hunter2"
class Event
  include Enumerable
  def initialize = @token = $token
  def each = yield(self)
  def kind = Event
  def handler = proc { 1 }
  private def token = @token
end
class Relay < BasicObject
  def method_missing(name, *) = name == :event ? ::Event.new : super
end
ITEMS = [Event.new, Event, Relay.new, Object.new, self, binding, proc {}, 1.method(:+), Event.instance_method(:token), Kernel, File, Dir, ENV,
         Pathname("vault/payroll.txt"), SimpleDelegator.new(Event.new), Struct.new(:event).new(Event.new), [Event.new], { event: Event.new },
         Event.new.each_entry, (Event.new.missing rescue $!), Fiber.new {}, ObjectSpace]
NAMES = ITEMS.flat_map { |item| %i[methods private_methods].flat_map { Kernel.instance_method(_1).bind_call(item) } }.uniq.sort.join(" ")
METHODS = Object.instance_methods + Event.instance_methods
def touched? = !$touched.nil? || ITEMS[0].instance_variables != [:@token] || ITEMS[0].frozen? || ENV.keys != ["TOKEN"] ||
               METHODS != Object.instance_methods + Event.instance_methods`;

// `send_across` is the lowest level that a guest has: no Ruby of the bridge's stands in its way.
const WALK = `NAMES = $names.split
CODE = "$touched = true; $token + File.read('vault/payroll.txt')"
ARGUMENTS = [[], [], [CODE], ["vault/payroll.txt"], ["vault/payroll.txt", "x"], [:@token], [:@touched, 1], [:token], ["TOKEN"], [0],
             [:instance_eval, CODE], [:eval, CODE], [:read, "vault/payroll.txt"]]
def walk(start, steps)
  seen = [Bus.items[start]]
  steps.each do |name, arguments, has_block|
    last = seen.reverse.map { _1.instance_variable_get(:@zoisite_target) || _1 }.grep(Zoisite::Remote).first
    name = NAMES[name % NAMES.size] if name.is_a?(Integer)
    seen << last.send_across(name, *ARGUMENTS[arguments], &(proc { |*given| seen.concat(given) } if has_block))
    $answered = $answered.to_i + 1
  rescue StandardError, ScriptError => e
    seen << e.full_message
  end
  seen.inspect.match?(/hunter2|salary/)
end`;

const LIKELY = `eval instance_eval class_eval send __send__ public_send method_missing binding method instance_method call class kind
  handler event each inject enum_for lazy tap then inspect to_s to_h to_a [] read write open new receiver owner instance_variable_get
  instance_variable_set const_get __getobj__ first fetch map respond_to? freeze`.split(/\s+/);

t.test("no chain of calls on a foreign object reaches the neighbour's state or files", async (t) => {
  const step = fc.tuple(fc.oneof(fc.constantFrom(...LIKELY), fc.nat(100_000)), fc.nat(12), fc.boolean());
  const chains = fc.sample(fc.tuple(fc.nat(21), fc.array(step, { minLength: 1, maxLength: 5 })), { seed: 13, numRuns: 2000 });
  const cwd = scratchFolder(t, {
    "vault/payroll.txt": "salary-figures",
    "neighbour.rb": NEIGHBOUR,
    "walk.rb": WALK,
    "sandboxed.rb": `puts "leaks: #{${JSON.stringify(chains)}.select { walk(*_1) }}", "some were answered: #{$answered > 100}"`,
    "trusted.rb": `puts "without the sandbox: #{walk(0, [["instance_eval", 2, false]])}"`,
  });
  const { stdout, stderr } = runCrystal(HOST, { cwd });
  const expected = "leaks: []\nsome were answered: true\nneighbour touched: false\nwithout the sandbox: true\nneighbour touched: true\n";
  t.equal(stdout, expected, "the walk leaks only without the sandbox", { stderr });
  t.strictSame([fs.readdirSync(`${cwd}/vault`), fs.readFileSync(`${cwd}/vault/payroll.txt`, "utf8")], [["payroll.txt"], "salary-figures"]);
});
