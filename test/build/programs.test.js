import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { FAULT_CLASSES } from "../../dist/src/runtime/fault-classes.js";
import { ROOT, execute, scratchFolder, zoisite } from "../support.js";

/** Builds in one folder, and gives a way to run the module in another that holds nothing else. */
function built(t, file, cwd) {
  const out = scratchFolder(t);
  t.same(zoisite(["build", file, "-o", path.join(out, "app.mjs")], { cwd }), { status: 0, stdout: "", stderr: "" });
  const env = { ZOISITE_CACHE_DIR: scratchFolder(t) };
  return { out, run: (...args) => execute(process.execPath, ["app.mjs", ...args], { cwd: out, env }) };
}

const builtFrom = (t, code) => built(t, "app.cr", scratchFolder(t, { "app.cr": code }));

t.test("one line is small", async (t) => {
  const { out, run } = builtFrom(t, 'puts "it\'s \\"#{ARGV.join(" ")}\\" é"');
  t.same(run("a", "--b"), { status: 0, stdout: 'it\'s "a --b" é\n', stderr: "" });
  t.ok(fs.statSync(path.join(out, "app.mjs")).size < 100_000);
});

t.test("sockets and processes are bundled where they are used", async (t) => {
  const { run } = builtFrom(
    t,
    `require "socket"
server = TCPServer.new("127.0.0.1", 0)
spawn { server.accept { |client| client << \`echo from a child\` } }
print TCPSocket.new("127.0.0.1", server.local_address.port).gets_to_end`,
  );
  t.same(run(), { status: 0, stdout: "from a child\n", stderr: "" });
});

t.test("errors, exit handlers and backtraces need no compiler", async (t) => {
  const { out, run } = builtFrom(
    t,
    `class Late < Exception; end
at_exit { |status| puts "ends with #{status}" }
def add(a, b)
  a + b
end
begin
  /#{ARGV[0]}/
rescue error
  puts error.class
end
raise Late.new("late") if ARGV[1]?
add(Int32::MAX, ARGV.size)`,
  );
  t.same(run("("), {
    status: 1,
    stdout: "ArgumentError\nends with 1\n",
    stderr:
      "Unhandled exception: Arithmetic overflow (OverflowError)\n  from app.cr:4:5 in 'add'\n  from app.cr:12:1 in '__crystal_main'\n",
  });
  t.match(run("a", "b").stderr, /^Unhandled exception: late \(Late\)\n {2}from app\.cr:11:1/);

  const { SourceMap } = await import("node:module");
  const map = JSON.parse(fs.readFileSync(path.join(out, "app.mjs.map"), "utf8"));
  const lines = fs.readFileSync(path.join(out, "app.mjs"), "utf8").split("\n");
  const line = lines.findIndex((text) => text.includes('"late"'));
  t.match(new SourceMap(map).findEntry(line, lines[line].indexOf('"late"')), { originalSource: /app\.cr$/, originalLine: 10 });
  t.match(lines.at(-2), "//# sourceMappingURL=app.mjs.map");
});

t.test("deep recursion, fibers, and the packages that the library loads late", async (t) => {
  const { run } = builtFrom(
    t,
    `require "yaml"
require "html"
def depth(n)
  n == 0 ? 0 : depth(n - 1) + 1
end
channel = Channel(Int32).new
spawn { sleep 1.millisecond; channel.send(depth(100_000)) }
p channel.receive, YAML.parse("a: [1]"), HTML.unescape("&eacute;"), ARGV`,
  );
  t.same(run("x"), { status: 0, stdout: '100000\n{"a" => [1]}\n"é"\n["x"]\n', stderr: "" });
});

t.test("a program that hosts Ruby needs only ruby.wasm's packages", async (t) => {
  const { out, run } = builtFrom(
    t,
    `require "anyolite"
module Sums
  def self.twice(value)
    value + value
  end
end
Anyolite::RbInterpreter.create do |ruby|
  Anyolite.wrap(ruby, Sums)
  ruby.execute_script_line("p Sums.twice(#{ARGV[0]})")
end`,
  );
  fs.mkdirSync(path.join(out, "node_modules"));
  fs.symlinkSync(path.join(ROOT, "node_modules/@ruby"), path.join(out, "node_modules/@ruby"));
  t.same([run("2").stdout, run("'a'").stdout, run("2").stdout], ["4\n", '"aa"\n', "4\n"]);
});

t.test("a program that does not compile writes nothing", async (t) => {
  const cwd = scratchFolder(t, { "app.cr": "nothing" });
  t.match(zoisite(["build", "app.cr"], { cwd }), { status: 1, stderr: "undefined local variable or method 'nothing'" });
  t.same(fs.readdirSync(cwd), ["app.cr"]);
});

t.test("every class that the runtime raises can be made in a built program", async (t) => {
  const files = fs.readdirSync(path.join(ROOT, "src"), { recursive: true }).filter((name) => /\.(ts|cr)$/.test(name));
  const text = files.map((name) => fs.readFileSync(path.join(ROOT, "src", name), "utf8")).join("\n");
  const raised = new Set(Array.from(text.matchAll(/(?:new Fault|raising|Zoisite\.fail)\(\s*"([\w:]+)"/g), ([, name]) => name));
  t.ok(raised.has("IndexError"));
  t.same(
    [...raised].filter((name) => !FAULT_CLASSES.includes(name)),
    [],
  );
});
