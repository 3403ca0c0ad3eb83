// How whole programs start and end: Crystal hosts, Ruby scripts with libraries, and the example.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { renderDiagnostic } from "../../dist/src/source/render-diagnostic.js";
import { openInterpreter } from "../../dist/src/sandbox/interpreter.js";
import { runRubyScript } from "../../dist/src/crystal-peer/index.js";
import { capturing } from "../session.js";
import { here, runCrystal, sourceAt } from "./support.js";

const hosting = (body, before = "") => `require "anyolite"\n${before}\nAnyolite::RbInterpreter.create do |rb|\n${body}\nend`;

t.test("an unrescued Ruby error ends a host with status 1, and names the Ruby file and line", async (t) => {
  const cwd = t.testdir({ "plugin.rb": "puts 'started'\nnil.upcase\n" });
  const { status, stdout, stderr } = runCrystal(hosting('rb.load_script_from_file("plugin.rb")\nputs "unreached"'), { cwd });
  t.same([status, stdout], [1, "started\n"]);
  t.match(
    stderr,
    /^Unhandled exception: undefined method .upcase' for nil \(NoMethodError\)\n {2}from plugin\.rb:2:.*\n(.*\n)* {2}from test\.cr:4:/,
  );
  t.notMatch(stderr, /\.js|wasm|<bridge>/);
});

t.test("exit in either language ends the program, after its at_exit blocks", async (t) => {
  const before = 'at_exit { puts "bye" }\nmodule Door\ndef self.leave\nexit 4\nend\nend';
  t.match(runCrystal(hosting('Anyolite.eval("exit 3")\nputs "unreached"', before)), { status: 3, stdout: /^bye\n$/ });
  t.match(runCrystal(hosting('Anyolite.wrap(rb, Door)\nAnyolite.eval("Door.leave")\nputs "unreached"', before)), {
    status: 4,
    stdout: /^bye\n$/,
  });
});

t.test("the rest of the raw C interface is refused by name", async (t) => {
  for (const name of ["RbCore", "RbCast", "Macro"]) {
    t.match(runCrystal(`require "anyolite"\nAnyolite::${name}.anything`), { status: 1, stderr: `'anything' for Anyolite::${name}` });
  }
});

t.test("a legacy host reads a failure from get_last_rb_error, and resumes a Fiber", async (t) => {
  const code = `require "anyolite"
    include Anyolite
    RbInterpreter.create do |rb|
      rb.execute_script_line("raise 'kept'", clear_error: false)
      puts RbCast.cast_to_string(rb, RbCore.rb_inspect(rb, RbCore.get_last_rb_error(rb)))
      rb.execute_script_line("raise 'cleared'")
      p RbCast.check_for_nil(RbCore.get_last_rb_error(rb))
      fiber = rb.execute_script_line("Fiber.new { |a, b| Fiber.yield(a + b) * 2 }")
      values = [RbCast.return_value(rb, 3), RbCast.return_value(rb, 4)]
      p Macro.convert_from_ruby_to_crystal(rb, RbCore.rb_fiber_resume(rb, fiber, 2, values), Int32)
      p RbCore.get_rb_fixnum(RbCore.rb_fiber_resume(rb, fiber, 1, values.to_unsafe))
    end`;
  t.match(runCrystal(code, { flags: ["anyolite_legacy"] }), { status: 0, stdout: "#<RuntimeError: kept>\ntrue\n7\n6\n" });
});

t.test("a number for a time limit, and a name for a type, are refused while compiling", async (t) => {
  t.match(runCrystal('require "anyolite"\nAnyolite::RbInterpreter.new(time_limit: 5)').stderr, "time_limit must be a Time::Span");
  t.match(runCrystal('require "anyolite"\nAnyolite.eval("1", cast_to: "Int32")').stderr, "cast_to takes a type, such as Int32");
});

t.test("a block for Ruby cannot return, since Ruby may keep it", async (t) => {
  const code = 'require "anyolite"\ndef first\nAnyolite.call_rb_method_of_object([1], :each) { |item| return item }\nend\nfirst';
  t.match(runCrystal(code), { status: 1, stderr: /test\.cr:3:.*can't return from captured block/s });
});

t.test("a generic type needs its arguments", async (t) => {
  t.match(runCrystal(hosting("Anyolite.wrap(rb, Crate)", "class Crate(T)\nend")).stderr, "Crate(T) is generic: wrap an instance of it");
});

function runScript(t, script, library) {
  const cwd = t.testdir({ "script.rb": script, "library.cr": library, gems: { "pure.rb": "PURE = 'gem'" } });
  const { printed, ...surroundings } = capturing(cwd);
  const libraries = [sourceAt(path.join(cwd, "library.cr"))];
  const status = runRubyScript({
    ...surroundings,
    path: "script.rb",
    libraries,
    interpreters: openInterpreter,
    loadPaths: [path.join(cwd, "gems")],
  });
  return { status, ...printed() };
}

t.test("a Ruby script gets a library's types, constants and top-level methods", async (t) => {
  const library = `
    puts "loaded"
    at_exit { puts "crystal ends" }
    RATE = 2
    record Coin, cents : Int32
    class String
      def shout
        upcase
      end
    end
    def double(coin : Coin)
      Coin.new(coin.cents * RATE)
    end
    def ask(ref : Anyolite::RbRef)
      Anyolite.call_rb_method_of_object(ref, :to_json, cast_to: String).shout + Anyolite.eval("PURE", cast_to: String)
    end
    private def hidden
    end`;
  const script = `
    require "json"
    require "pure"
    at_exit { puts "ruby ends" }
    p double(Coin.new(4)).copy_with(cents: RATE), ask({ a: nil }), respond_to?(:hidden, true), "".respond_to?(:shout), $0`;
  const stdout = 'loaded\nCoin(@cents=2)\n"{\\"A\\":NULL}gem"\nfalse\nfalse\n"script.rb"\nruby ends\ncrystal ends\n';
  t.same(runScript(t, script, library), { status: 0, stdout, stderr: "" });
});

t.test("an error that ends a script has the frames of both languages", async (t) => {
  const { status, stderr } = runScript(t, "\nfirst([])\n", "def first(items : Array(Int32))\n  items[0]\nend\n");
  t.equal(status, 1);
  t.match(stderr, /^library\.cr:2:in `first': Index out of bounds \(IndexError\)\n(.*\n)*\tfrom script\.rb:2:/);
});

t.test("a mistake in a method that only Ruby calls ends the run with the compiler's report", async (t) => {
  const code = "module Kit\n  def self.loud(n : Int32)\n    n.upcase\n  end\nend";
  const { status, stderr } = runCrystal(hosting('Anyolite.wrap(rb, Kit)\nAnyolite.eval("Kit.loud(1)")', code));
  t.equal(status, 1);
  t.match(stderr, /test\.cr:4:7.*n\.upcase.*undefined method 'upcase' for Int32/s);
  t.notMatch(stderr, /<bridge>|__0/);
  const failure = t.throws(() => runScript(t, "Kit.loud(1)", code));
  t.match(renderDiagnostic(failure.diagnostic), /library\.cr:3:7.*n\.upcase/s, "and so does one in a library");
});

t.test("the plugin host example", async (t) => {
  const folder = here("../../examples/plugin-host");
  const { status, stdout, stderr } = runCrystal(sourceAt(path.join(folder, "main.cr")));
  t.same([status, stderr], [0, ""]);
  t.equal(stdout, fs.readFileSync(path.join(folder, "expected.txt"), "utf8"));
});
