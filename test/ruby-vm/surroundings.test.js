// Files, streams, scripts, limits and the end of an interpreter.
import fs from "node:fs";
import t from "tap";
import { callHost, driveBlocking, GuestExit, MemoryLimitError, BridgeClosedError, TimeLimitError } from "../../dist/src/exchange/index.js";
import { startRuby, thrownBy } from "./support.js";

t.setTimeout(120_000);

const SCRIPT = 'puts "é #{__LINE__}"\r\nputs <<~TEXT.inspect\r\n  a\r\nTEXT\r\n';
const folder = t.testdir({
  "main.rb": 'require_relative "lib/near"\nrequire "far"\np [__FILE__ == $0, ARGV, NEAR, FAR, DATA.read]\n__END__\nrest',
  lib: { "near.rb": "NEAR = 1" },
  gems: { "far.rb": "FAR = 2" },
  "bom.rb": `\uFEFF${SCRIPT}`,
  "little.rb": Buffer.from(`\uFEFF${SCRIPT}`, "utf16le"),
  "big.rb": Buffer.from(`\uFEFF${SCRIPT}`, "utf16le").swap16(),
  "broken.rb": "1\ndef (",
});

t.test("scripts", async (t) => {
  const { vm, run, output } = startRuby({ host: { cwd: folder, argv: ["ü"] }, loadPaths: ["gems"] });
  const load = (file, options) => driveBlocking(vm.loadFile(file, options));
  load("main.rb", { main: true });
  for (const file of ["bom.rb", "little.rb", "big.rb"]) load(file);
  t.equal(output(), `[true, ["ü"], 1, 2, "rest"]\n${'é 1\n"a\\n"\n'.repeat(3)}`);
  t.match(
    thrownBy(() => load("broken.rb")),
    { className: "SyntaxError", message: /^broken.rb:2:/ },
  );
  t.match(
    thrownBy(() => load("absent.rb")),
    { className: "LoadError", message: "cannot load absent.rb: no such file" },
  );
  t.same([run("local = 1; require_relative 'lib/near'"), run("defined?(local)")], [false, null]);
  driveBlocking(vm.setGlobal("$level", [1]));
  t.same(driveBlocking(vm.getGlobal("$level")), [1]);
  t.match(
    thrownBy(() => driveBlocking(vm.getGlobal("$a; exit"))),
    { className: "NameError" },
  );
});

t.test("the standard library and the bundled gems load, and the js gem does not", async (t) => {
  const { run } = startRuby();
  t.equal(run("require 'yaml'; require 'erb'; require 'prime'; ERB.new('<%= YAML.load(%q{[7]})[0].prime? %>').result"), "true");
  t.ok(run("Gem::Version.new('1.10') > Gem::Version.new('1.9')"));
  for (const name of ["js", "js.so"]) t.equal(thrownBy(() => run(`require '${name}'`)).className, "LoadError");
});

t.test("files", async (t) => {
  const { run } = startRuby({ host: { cwd: folder } });
  const ROWS = [
    ["File.write('a', 'one'); File.write('a', 'two', mode: 'a'); File.read('a')", "onetwo"],
    ["File.open('a', 'r+') { |f| f.seek(-3, :END); f.write('T'); f.rewind; [f.read, f.size] }", ["oneTwo", 6]],
    ["File.open('b', File::RDWR | File::CREAT) { |f| f.write('xy'); f.flush; f.truncate(1) }; File.read('b')", "x"],
    ["File.open('b', 'wx') rescue $!.class.name", "Errno::EEXIST"],
    ["File.read('lib') rescue $!.class.name", "Errno::EISDIR"],
    ["Dir.mkdir('d'); 300.times { File.write(\"d/file number #{_1}\", '') }; Dir.children('d').uniq.size", 300],
    ["Dir['**/near.rb']", ["lib/near.rb"]],
    ["File.symlink('a', 'link'); [File.readlink('link'), File.symlink?('link'), File.file?('link')]", ["a", true, true]],
    ["File.open('link', File::RDONLY | File::NOFOLLOW) rescue $!.class.name", "Errno::ELOOP"],
    ["require 'logger'; Logger.new('log').info('hello'); File.read('log').end_with?(\"hello\\n\")", true],
    ["require 'pstore'; PStore.new('store').then { |s| s.transaction { s[:a] = 1 }; s.transaction { s[:a] } }", 1],
    ["begin; File.open('a') { _1.flock(File::LOCK_EX) }; rescue NotImplementedError; $!.message[/\\S+/]; end", "File#flock"],
    ["File.rename('b', 'c'); File.utime(5, 7, 'c'); [File.exist?('b'), File.mtime('c').to_i]", [false, 7]],
    ["require 'fileutils'; FileUtils.rm_r('d'); Dir.exist?('d')", false],
    ["Dir.chdir('lib') { File.read('near.rb') }", "NEAR = 1"],
  ];
  for (const [source, expected] of ROWS) t.same(run(source), expected, source);
  t.equal(fs.readFileSync(`${folder}/a`, "utf8"), "oneTwo");
});

t.test("streams, variables and clocks are the host's, and random numbers are not the image's", async (t) => {
  const input = [Buffer.from("first\nsec"), Buffer.from("ond\n")];
  const stdin = { isTerminal: false, read: (into) => input.shift()?.copy(into) ?? 0 };
  const { run, host, output } = startRuby({ host: { stdin, env: { COLOUR: "grün" } } });
  host.stdout.write("host ");
  t.same(run("print 'out '; warn 'error'; $stdin.readlines"), ["first\n", "second\n"]);
  t.ok(run("ENV.to_h == { 'COLOUR' => 'grün' }"));
  t.equal(output(), "host out error\n");
  t.ok(Math.abs(run("Time.now.to_i") - Date.now() / 1000) < 60);
  t.ok(run("start = Time.now; sleep 0.02; Time.now - start > 0.015"));
  const other = startRuby();
  for (const source of ["rand(2**50)", "'a'.hash", "1.hash", ":a.hash"]) t.not(run(source), other.run(source), source);
  t.same(run("[RbConfig::CONFIG.key?('host_os'), Warning[:deprecated], 'puts'.to_sym.equal?(:puts)]"), [true, false, true]);
  t.same(run("[require('set'), warn('unseen', category: :deprecated)]"), [false, null], "tables from the image still find their keys");
  t.equal(thrownBy(() => run("system('ls')")).className, "NotImplementedError");
});

t.test("at_exit blocks run at the end, last first", async (t) => {
  const { vm, run, output } = startRuby();
  run("at_exit { print 'b'; exit 4 }; at_exit { print 'a' }");
  t.match(
    thrownBy(() => driveBlocking(vm.finish())),
    { status: 4 },
  );
  t.same([output(), vm.closed], ["ab", true]);
});

function withEnsure(options) {
  const state = { ensured: false };
  const ruby = startRuby({
    ...options,
    functions: {
      *guard(_, { block }) {
        try {
          return yield* block.call([]);
        } finally {
          state.ensured = true;
        }
      },
      close: () => (ruby.vm.close(), null),
      host: ([source]) => callHost(() => ruby.run(source)),
    },
  });
  return { ...ruby, state };
}

const BOTH = { timeLimitMs: 60_000, memoryLimitMb: 32 };
for (const [source, options, ending] of [
  ["loop { begin; loop {}; rescue Exception; end }", { timeLimitMs: 200 }, TimeLimitError],
  ["('a' * 40 + '!').match?(/^(a+)+\\1$/)", { timeLimitMs: 200 }, TimeLimitError],
  ["sleep 100", { timeLimitMs: 200 }, TimeLimitError],
  ["Peer.host('loop {}')", { timeLimitMs: 200 }, TimeLimitError],
  ["raise Class.new(StandardError) { def message = loop {} }", { timeLimitMs: 200 }, TimeLimitError],
  ["a = []; loop { begin; a << 'x' * 1_000_000; rescue NoMemoryError; end }", BOTH, MemoryLimitError],
  ["a = []; loop { a << [a.size] }", BOTH, MemoryLimitError],
  ["exit!(2)", {}, GuestExit],
  ["Peer.close; loop {}", {}, BridgeClosedError],
  ["Marshal.dump((1..200_000).reduce([]) { |inner, _| [inner] })", {}, BridgeClosedError],
]) {
  t.test(`${source} ends the interpreter with ${ending.name}`, async (t) => {
    const { vm, run, state } = withEnsure(options);
    const held = run("Object.new");
    t.type(
      thrownBy(() => run(`Peer.guard { ${source} }`)),
      ending,
    );
    t.same([vm.closed, state.ensured], [true, true]);
    t.type(
      thrownBy(() => driveBlocking(held.send("inspect", []))),
      BridgeClosedError,
    );
    vm.close();
  });
}

t.test("a value that is small only because it shares its parts cannot fill the host's memory", async (t) => {
  const { run } = startRuby(BOTH);
  for (const source of ["['x' * 1_000_000] * 100_000", "(1..60).reduce([]) { |inner, _| [inner, inner] }"]) {
    t.match(
      thrownBy(() => run(source)),
      { className: "ArgumentError", message: /over 64 MB/ },
      source,
    );
  }
});

t.test("garbage does not count against the memory limit", async (t) => {
  t.equal(startRuby(BOTH).run("300.times { 'x' * 1_000_000 }"), 300);
});
