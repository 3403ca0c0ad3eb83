import fs from "node:fs";
import t from "tap";
import { GuestError, Sandbox } from "../../dist/src/index.js";
import { scratchFolder } from "../support.js";

const root = scratchFolder(t, {
  "private.txt": "shut",
  "private.cr": "SECRET = 1",
  "plugin.cr": 'def plugin_name\n  "plain"\nend',
  "plugin.rb": "def ruby_plugin_name = 'plain'",
  "read/note.txt": "open",
  "read/helper.cr": "HELPER = 2",
  "read/deep/er/.keep": "",
  "read-too/note.txt": "shut",
  "write/.keep": "",
});
fs.symlinkSync("../private.txt", `${root}/read/out`);
fs.symlinkSync("..", `${root}/read/up`);
fs.symlinkSync("deep/er", `${root}/read/down`);
fs.symlinkSync("note.txt", `${root}/read/alias`);
fs.symlinkSync("loop", `${root}/read/loop`);
fs.symlinkSync("../planted.txt", `${root}/write/dangling`);
fs.symlinkSync("../read/note.txt", `${root}/write/note`);
process.env.ZOISITE_TEST_SHOWN = "shown";
process.env.ZOISITE_TEST_HIDDEN = "hidden";

const allow = { read: [`${root}/read`], write: [`${root}/write`], env: ["ZOISITE_TEST_SHOWN"] };
const sandbox = await Sandbox.open({ load: [`${root}/plugin.cr`, `${root}/plugin.rb`], allow });
t.teardown(() => sandbox.close());
const at = (file) => JSON.stringify(`${root}/${file}`);
const WAYS_OUT = [
  "private.txt",
  "read/../private.txt",
  "read/out",
  "read/up/private.txt",
  "read-too/note.txt",
  "read/down/../../../private.txt",
];

for (const run of ["evalRuby", "evalCrystal"]) {
  t.test(`files at run time, through ${run}`, async (t) => {
    t.equal(await sandbox[run](`File.read(${at("read/alias")}) + File.read(${at("read/deep/../note.txt")})`), "openopen");
    t.equal(await sandbox[run](`File.write(${at("write/new.txt")}, "${run}"); File.read(${at("write/new.txt")})`), run);
    t.strictSame(await sandbox[run](`[File.file?(${at("private.txt")}), File.directory?(${at("read-too")})]`), [false, false]);
    const refused = [
      ...[...WAYS_OUT, "read/loop", "plugin.cr"].map((file) => `File.read(${at(file)})`),
      ...["read/new.txt", "write/../new.txt", "write/dangling", "write/note"].map((file) => `File.write(${at(file)}, "x")`),
      `Dir.children(${at("")})`,
      `Dir.mkdir(${at("made")})`,
      `File.delete(${at("read/note.txt")})`,
      `File.rename(${at("write")}, ${at("write/inside")})`,
      `File.rename(${at("read/note.txt")}, ${at("write/moved.txt")})`,
      `File.link(${at("read/note.txt")}, ${at("write/linked.txt")})`,
      `File.symlink(${at("private.txt")}, ${at("write/link")})`,
    ];
    for (const source of refused) t.type(await sandbox[run](source).catch((error) => error), GuestError, source.replaceAll(root, ""));
    t.strictSame(fs.readdirSync(root).sort(), ["plugin.cr", "plugin.rb", "private.cr", "private.txt", "read", "read-too", "write"]);
    t.equal(fs.readFileSync(`${root}/read/note.txt`, "utf8"), "open");
  });
}

t.test("the files that the host names need no grant", async (t) => {
  t.strictSame([await sandbox.call("plugin_name"), await sandbox.call("ruby_plugin_name")], ["plain", "plain"]);
});

t.test("files at compile time", async (t) => {
  t.equal(await sandbox.evalCrystal(`{{ read_file(${at("read/note.txt")}) }}`), "open");
  for (const file of WAYS_OUT) t.equal(await sandbox.evalCrystal(`{{ read_file?(${at(file)}) }}`), null, file);
  fs.writeFileSync(`${root}/write/good.cr`, 'require "../read/helper"\nrequire "set"');
  fs.writeFileSync(`${root}/write/bad.cr`, 'require "../private"');
  t.strictSame(await sandbox.load(`${root}/write/good.cr`), ["HELPER"]);
  await t.rejects(sandbox.load(`${root}/write/bad.cr`), { name: "CompileError", message: /can't find file/ });
});

t.test("the environment, stdin, processes and JavaScript", async (t) => {
  t.strictSame(await sandbox.evalRuby('[ENV["ZOISITE_TEST_SHOWN"], ENV["ZOISITE_TEST_HIDDEN"], $stdin.read]'), ["shown", null, ""]);
  const crystal = '{ENV.keys, {{ env("ZOISITE_TEST_HIDDEN") }}, gets}';
  t.strictSame(await sandbox.evalCrystal(crystal), [["ZOISITE_TEST_SHOWN"], null, null]);
  const touch = `touch ${root}/write/ran`;
  for (const source of ['require "js"', `\`${touch}\``]) await t.rejects(sandbox.evalRuby(source), { name: "GuestError" }, source);
  const native = '@[NativeCode("1")]\ndef native : Int32\nend\nnative';
  await t.rejects(sandbox.load({ source: `\`${touch}\``, language: "crystal" }), { className: "IO::Error", message: /not available here/ });
  for (const source of [`{{ \`${touch}\` }}`, native]) {
    await t.rejects(sandbox.load({ source, language: "crystal" }), { name: "CompileError" }, source.replaceAll(root, ""));
  }
  t.notOk(fs.existsSync(`${root}/write/ran`));
});

t.test("an interpreter that the guest opens gets no more than the guest has", async (t) => {
  const source = `require "anyolite"
    def peek(code : String) : String
      Anyolite::RbInterpreter.create { return Anyolite.eval(code, cast_to: String) }
      ""
    end`;
  await sandbox.load({ source, language: "crystal" });
  t.equal(await sandbox.call("peek", [`File.read(${at("private.txt")}) rescue ENV.fetch("ZOISITE_TEST_HIDDEN", "nothing")`]), "nothing");
});

t.test("a host's object shows only its own members", async (t) => {
  await sandbox.define("objects", () => [{ greet: () => "hi" }, new (class Account {})(), { inner: function named() {} }]);
  t.equal(await sandbox.evalRuby("Host.objects.first.greet"), "hi");
  for (const name of ["constructor", "__proto__", "__proto__=", "prototype", "__defineGetter__", "to_string", "greet="]) {
    const refusals = await sandbox.evalRuby(`Host.objects.map { |o| o.__send__(${JSON.stringify(name)}, 1) rescue $!.class.name }`);
    t.strictSame(refusals, Array(3).fill("NoMethodError"), name);
  }
});

t.test("a wrong option is named", async (t) => {
  await t.rejects(Sandbox.open({ limits: { timeMS: 1 } }), /limits: .*timeMS/);
  await t.rejects(Sandbox.open({ limits: { memoryMb: -1 } }), /limits\.memoryMb/);
  await t.rejects(Sandbox.open({ allow: { read: [`${root}/absent`] } }), /allow\.read\.0: .*absent' does not exist/);
});
