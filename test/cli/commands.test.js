import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { CLI, ROOT, execute, scratchFolder, start, zoisite } from "../support.js";

const cwd = scratchFolder(t, {
  "args.cr": "puts ARGV.join('|'), {{ flag?(:loud) }}\nexit 3",
  "wrong.cr": "x = 1\nx.lenght",
  "deep.cr": "def down(n)\n  n == 0 ? 0 : down(n - 1) + 1\nend\nputs down(150_000)",
  "twice.cr": "module Twice\n  def self.of(n : Int32)\n    n * 2\n  end\nend",
  "script.rb": "puts Twice.of(21), ARGV.inspect",
  "raises.rb": "def fall = raise('fell')\nfall",
});
const run = (...args) => zoisite(args, { cwd });

const startZoisite = (t, args) => start(t, process.execPath, [CLI, ...args], { cwd });

t.test("help and version", async (t) => {
  t.equal(run("--version").stdout, `zoisite ${JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"))).version}\n`);
  const commands = [...run("--help").stdout.matchAll(/^ {2}(\w+) {2,}[A-Z]/gm)].map(([, name]) => name);
  t.same(commands, ["run", "eval", "check", "build", "spec", "serve", "stubs", "repl", "install", "init", "playground"]);
  for (const name of commands) t.match(run(name, "--help"), { status: 0, stdout: `Examples:\n  zoisite ${name}` }, name);
});

t.test("wrong use ends with status 2", async (t) => {
  for (const [args, message] of [
    [[], "no command given"],
    [["chekc"], "Did you mean 'check'?"],
    [["run", "args.cr", "--wacth"], "Did you mean '--watch'?"],
    [["--verison"], "Did you mean '--version'?"],
    [["build", "args.cr", "-o", "args.js"], "must end in .mjs"],
    [["args.cr", "--loud"], "own options go after '--'"],
    [["run", "args.cr", "--time-limit="], "--time-limit needs a value"],
    [["run", "args.cr", "-D", "--watch"], "-D needs a value"],
    [["stubs", "script.rb", "--rbs"], "stubs reads Crystal, and 'script.rb' is Ruby"],
    [["script.rb", "--with", "script.rb"], "--with reads Crystal"],
    [["run"], "run needs a file"],
    [["run", "args.cr", "-D"], "-D needs a value"],
    [["run", "args.cr", "--with", "twice.cr"], "--with is for Ruby scripts"],
    [["stubs", "twice.cr"], "one of --rbs and --dts"],
    [["check", "args.cr", "--format", "xml"], "text or json"],
  ])
    t.match(run(...args), { status: 2, stderr: message }, message);
});

t.test("running", async (t) => {
  t.same(run("run", "args.cr", "-D", "loud", "--", "a", "--b"), { status: 3, stdout: "a|--b\ntrue\n", stderr: "" });
  t.equal(run("args.cr", "x").stdout, "x\nfalse\n", "a file is short for run");
  t.equal(run("-D", "loud", "args.cr").stdout, "\ntrue\n", "also after options");
  t.equal(run("eval", "--", "-1.tap { puts ARGV }", "a").stdout, '["a"]\n', "code that starts with a dash");
  t.equal(run("eval", "puts (1..4).sum").stdout, "10\n");
  t.equal(zoisite(["run", "-"], { input: "puts 6 * 7" }).stdout, "42\n", "Crystal on standard input");
  t.equal(zoisite(["run", "-", "--ruby"], { input: "puts 6.pred" }).stdout, "5\n", "Ruby on standard input");
  t.equal(run("deep.cr").stdout, "150000\n", "recursion goes as deep as on a native stack");
  t.equal(run("script.rb", "--with", "twice.cr", "--", "z").stdout, '42\n["z"]\n');
});

t.test("every way of loading a library has a deep stack", async (t) => {
  const folder = scratchFolder(t, { "down.cr": "def down(n : Int32)\n  n == 0 ? 0 : down(n - 1) + 1\nend", "down.rb": "p down(40_000)" });
  const request = '{"jsonrpc":"2.0","id":1,"method":"call","params":{"method":"down","args":[40000]}}';
  for (const [args, input] of [
    [["down.rb", "--with=down.cr"]],
    [["serve", "down.cr"], request],
    [["repl", "--crystal", "down.cr"], "down(40_000)"],
  ])
    t.match(zoisite(args, { cwd: folder, input }), { status: 0, stdout: "40000" }, args[0]);
});

t.test("scripts with no ending, and pipes", async (t) => {
  fs.writeFileSync(path.join(cwd, "tool"), "#!/usr/bin/env zoisite\nputs ARGV", { mode: 0o755 });
  t.equal(run("./tool", "a", "--help").stdout, '["a", "--help"]\n', "an executable script gets all its options");
  fs.writeFileSync(path.join(cwd, "task"), "#!/usr/bin/env ruby\nputs RUBY_ENGINE");
  t.equal(run("task").stdout, "ruby\n", "a shebang can say that it is Ruby");
  const piped = execute("sh", ["-c", `echo 'puts RUBY_ENGINE' | "$0" "$1" run --ruby /dev/stdin`, process.execPath, CLI]);
  t.equal(piped.stdout, "ruby\n", "a pipe by name");
});

t.test("what the system refuses is said plainly", async (t) => {
  t.same(run("run", "args.cr/x"), { status: 1, stdout: "", stderr: "Error: can't find file 'args.cr/x'\n" });
  t.match(run("init", "args.cr/x"), { status: 1, stderr: /^Error: can't use 'args.cr\/x.*': not a directory\n$/ });
});

t.test("mistakes name the user's file and line", async (t) => {
  const wrong = run("wrong.cr");
  t.match(wrong, { status: 1, stderr: /wrong\.cr:2:3[^]*undefined method 'lenght' for Int32/ });
  t.notMatch(wrong.stderr, "\x1b[", "no colour on a pipe");
  t.match(run("raises.rb"), { status: 1, stderr: /raises\.rb:1:in `fall': fell \(RuntimeError\)/ });
  t.match(run("arg.cr"), { status: 1, stderr: /can't find file 'arg\.cr'[^]*Did you mean 'args\.cr'/ });
  t.match(JSON.parse(run("check", "wrong.cr", "--format", "json").stdout), [{ severity: "error", line: 2, column: 3 }]);
  t.same(run("check", "args.cr", "--format", "json"), { status: 0, stdout: "[]\n", stderr: "" });
});

t.test("a closed pipe ends quietly", async (t) => {
  for (const [language, flag] of [
    ["Crystal", ""],
    ["Ruby", "--ruby"],
  ]) {
    const line = `echo 'loop { puts 1 }' | "$0" "$1" run - ${flag} | head -n 1`;
    t.same(execute("sh", ["-c", line, process.execPath, CLI]), { status: 0, stdout: "1\n", stderr: "" }, language);
  }
  for (const args of [["--help"], ["init", "unread"]]) {
    const { child, ended } = startZoisite(t, args);
    child.stdout.destroy();
    t.same(await ended, [0, null], args[0]);
  }
  t.ok(fs.existsSync(path.join(cwd, "unread/src/greeter.cr")), "init still writes everything");
});

t.test("Ctrl-C stops a loop in either language", async (t) => {
  const [flushed, unbuffered] = ['puts "ready"\nSTDOUT.flush', 'STDOUT.sync = true\nputs "ready"'];
  for (const [name, greeting] of [
    ["spin.cr", flushed],
    ["spin.rb", flushed],
    ["sync.cr", unbuffered],
    ["sync.rb", unbuffered],
  ]) {
    fs.writeFileSync(path.join(cwd, name), `def spin\n  loop { }\nend\n${greeting}\nspin`);
    const { child, until, ended } = startZoisite(t, [name]);
    await until("ready");
    child.kill("SIGINT");
    t.same(await ended, [null, "SIGINT"], name);
  }
});

t.test("--watch runs again after a change", async (t) => {
  fs.writeFileSync(path.join(cwd, "watched.cr"), 'puts "first"');
  const { child, until, ended } = startZoisite(t, ["run", "watched.cr", "--watch"]);
  await until("first");
  fs.writeFileSync(path.join(cwd, "watched.cr"), 'puts "second"');
  await until("second");
  child.kill("SIGINT");
  t.same(await ended, [130, null]);
});

t.test("repl", async (t) => {
  const crystal = zoisite(["repl", "--crystal", "twice.cr"], {
    cwd,
    input: 'a = [1]\ndef f(x)\n  Twice.of(x)\nend\nnope\na << f(2)\na[9]\na = "s"\na.size\n',
  });
  t.equal(crystal.stdout, '=> [1]\n=> nil\n=> [1, 4]\n=> "s"\n=> 1\n', "Crystal keeps variables and methods, and goes on after errors");
  t.match(crystal.stderr, /undefined local variable or method 'nope'[^]*IndexError/);
  const ruby = zoisite(["repl", "twice.cr"], {
    cwd,
    input: "a = [1].map do |n|\n  Twice.of(n)\nend\nraise 'no'\na + _\nat_exit { puts :bye } && 1\nexit 4\n5\n",
  });
  t.same(ruby, { status: 4, stdout: "=> [2]\n=> [2, 2]\n=> 1\nbye\n", stderr: "no (RuntimeError)\n" });
  t.match(
    zoisite(["repl"], { input: "1 \\\n+ 2\nreturn\nBasicObject.new\n" }),
    { status: 0, stdout: /^=> 3\n=> #<BasicObject/, stderr: "unexpected return (LocalJumpError)\n" },
    "a continued line, a stray return, and a value with no inspect",
  );
});

t.test("init writes a working project, and overwrites nothing", async (t) => {
  t.equal(run("init", "fresh").status, 0);
  const inside = { cwd: path.join(cwd, "fresh") };
  t.equal(zoisite(["host.cr", "Ada"], inside).stdout, "HELLO, ADA!\n");
  t.match(zoisite(["spec"], inside), { status: 0, stdout: "1 examples, 0 failures" });
  fs.rmSync(path.join(inside.cwd, "plugins"), { recursive: true });
  t.match(run("init", "fresh"), { status: 1, stderr: "would overwrite fresh/host.cr" });
  t.notOk(fs.existsSync(path.join(inside.cwd, "plugins")), "nothing was written");
});

t.test("a damaged or unwritable code cache changes nothing", async (t) => {
  const cache = scratchFolder(t);
  const hello = (folder) => zoisite(["eval", "puts 1"], { env: { ZOISITE_CACHE_DIR: folder } });
  const expected = { status: 0, stdout: "1\n", stderr: "" };
  t.same(hello(cache), expected);
  const file = path.join(cache, fs.readdirSync(cache)[0]);
  fs.writeFileSync(file, fs.readFileSync(file).fill(7, 5000, 50_000));
  t.same(hello(cache), expected);
  t.same(hello(path.join(file, "below a file")), expected);
});
