// Choosing a version of Ruby, and what happens when it cannot be run.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { Bridge, OptionError, RubyUnavailableError, Sandbox } from "../../dist/src/index.js";
import { ROOT, execute, scratchFolder, zoisite } from "../support.js";
import { startRuby } from "./support.js";

const VERSION = "RUBY_VERSION[0, 3]";
const UNKNOWN = 'zoisite has no description of Ruby "2.7", so it cannot run it: choose one of 3.3, 3.4, 4.0';
const INSTALL = "npm install --save-exact @ruby/4.0-wasm-wasi@2.10.1";

t.setTimeout(300_000);

t.test("versions run side by side, and call each other", async (t) => {
  const newer = startRuby({ ruby: "4.0" });
  const older = startRuby({ ruby: "3.3", functions: { newer: ([source]) => newer.vm.eval(source) } });
  t.same(older.run(`[${VERSION}, Peer.newer("${VERSION}"), Peer.newer("Set[2**70]") == Set[2**70]]`), ["3.3", "4.0", true]);
});

for (const kind of [Bridge, Sandbox]) {
  t.test(`${kind.name}.open`, async (t) => {
    const opened = await kind.open({ ruby: "4.0" });
    t.teardown(() => opened.close());
    t.equal(await opened.evalRuby(VERSION), "4.0");
    const source = `require "anyolite"
      def inner
        Anyolite::RbInterpreter.create(sandbox: true) { Anyolite.eval("${VERSION}").to_s }
      end`;
    await opened.load({ source, language: "crystal" });
    t.equal(await opened.call("inner"), "4.0", "so is an interpreter that its Crystal opens");
    await t.rejects(kind.open({ ruby: "2.7" }), new RubyUnavailableError(UNKNOWN));
    await t.rejects(kind.open({ ruby: 4.0 }), new OptionError(`${kind.name}.open: ruby: expected a version as a string, such as "4.0"`));
  });
}

t.test("RbInterpreter.create, whose option comes before the variable", async (t) => {
  const program = `require "anyolite"
    {nil, "3.3", "2.7"}.each do |version|
      Anyolite::RbInterpreter.create(ruby: version, sandbox: true) { Anyolite.eval("puts ${VERSION}") }
    rescue error : Anyolite::RbError
      puts error.message
    end`;
  t.same(zoisite(["eval", program], { env: { ZOISITE_RUBY: "4.0" } }), { status: 0, stdout: `4.0\n3.3\n${UNKNOWN}\n`, stderr: "" });
});

t.test("the REPL knows an unfinished entry, whichever parser Ruby has", async (t) => {
  const input = "def f\n  [1,\n  'a\nb']\nend\n1 +)\nf.size +\n<<A.size\nxy\nA\n";
  for (const version of ["3.3", "3.4", "4.0"]) {
    const expected = { status: 0, stdout: /^=> :f\n=> 5\n$/, stderr: "(SyntaxError)" };
    t.match(zoisite(["repl"], { input, env: { ZOISITE_RUBY: version } }), expected, version);
  }
});

t.test("the command line", async (t) => {
  const cwd = scratchFolder(t, { "version.rb": `puts ${VERSION}`, "plain.cr": "puts 1" });
  const run = (version, file = "version.rb", root = ROOT, env = {}) =>
    execute(process.execPath, [path.join(root, "dist/zoisite.cjs"), "run", file], { cwd, env: { ZOISITE_RUBY: version, ...env } });
  const printed = (stdout) => ({ status: 0, stdout, stderr: "" });
  const refused = (message) => ({ status: 1, stdout: "", stderr: `Error: ${message}\n` });
  t.same(run("4.0"), printed("4.0\n"));
  t.same(run(""), printed("3.3\n"));
  t.same(run("2.7"), refused(UNKNOWN));
  t.same(run("2.7", "plain.cr"), printed("1\n"), "a program without Ruby does not care");

  // An installation of its own, whose Ruby packages can be changed. The cache has an image of 4.0 by now.
  const root = fs.realpathSync(scratchFolder(t));
  for (const name of ["dist", "package.json", "ruby", "src/crystal/stdlib"]) {
    fs.cpSync(path.join(ROOT, name), path.join(root, name), { recursive: true });
  }
  fs.mkdirSync(path.join(root, "node_modules/@ruby"), { recursive: true });
  for (const name of Object.keys(JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"))).dependencies)) {
    fs.mkdirSync(path.dirname(path.join(root, "node_modules", name)), { recursive: true });
    fs.symlinkSync(path.join(ROOT, "node_modules", name), path.join(root, "node_modules", name));
  }
  t.same(run("4.0", "version.rb", root), refused(`Ruby 4.0 is not installed: where zoisite is installed, run \`${INSTALL}\``));

  const folder = path.join(root, "node_modules/@ruby/4.0-wasm-wasi");
  const module = path.join(folder, "dist/ruby+stdlib.wasm");
  const undescribed = (what) => refused(`zoisite has no description of ${what}, so it cannot run it: use \`${INSTALL}\``);
  fs.mkdirSync(path.dirname(module), { recursive: true });
  fs.writeFileSync(module, "");
  fs.writeFileSync(path.join(folder, "package.json"), '{ "version": "2.11.0" }');
  t.same(run("4.0", "version.rb", root), undescribed("@ruby/4.0-wasm-wasi 2.11.0"), "another release, though an image is at hand");
  fs.writeFileSync(path.join(folder, "package.json"), '{ "version": "2.10.1" }');
  t.same(
    run("4.0", "version.rb", root, { ZOISITE_CACHE_DIR: scratchFolder(t) }),
    undescribed(`${module}, whose SHA-256 is e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855`),
    "another module under the same release",
  );
});
