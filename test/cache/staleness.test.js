import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { ROOT, execute, scratchFolder } from "../support.js";
import { cached, compiled, project } from "./support.js";

t.test("an edit that keeps the size and the time stamp", async (t) => {
  const { folder, run, write } = project(t, { "main.cr": 'require "./part"\nputs PART', "part.cr": "PART = 1" });
  const part = path.join(folder, "part.cr");
  fs.utimesSync(part, 1000, 1000);
  t.same([run(), run()], [compiled("1\n"), cached("1\n")]);
  write("part.cr", "PART = 2");
  fs.utimesSync(part, 1000, 1000);
  t.same([run(), run()], [compiled("2\n"), cached("2\n")]);
});

t.test("a new file under a wildcard, and one that shadows a required one", async (t) => {
  const { run, write } = project(t, { "main.cr": 'require "./parts/*"\nrequire "./b"', "parts/a.cr": "print 1", "b/b.cr": "print :deep" });
  t.same([run(), run()], [compiled("1deep"), cached("1deep")]);
  write("parts/z.cr", "print 2");
  t.same(run(), compiled("12deep"));
  write("b.cr", "print :near");
  t.same(run(), compiled("12near"));
});

t.test("a flag, and what macros read", async (t) => {
  const main = 'print {{ flag?(:loud) }}, {{ env("TONE") }}, {{ read_file("note.txt") }}, {{ file_exists?("extra") }}';
  const { run, write } = project(t, { "main.cr": main, "note.txt": "a" });
  t.same([run(), run()], [compiled("falseafalse"), cached("falseafalse")]);
  t.same(run(["run", "-D", "loud", "main.cr"]), compiled("trueafalse"));
  t.same(run(undefined, { TONE: "low" }), compiled("falselowafalse"));
  write("note.txt", "b");
  t.same(run(), compiled("falsebfalse"));
  write("extra", "");
  t.same(run(), compiled("falsebtrue"));
});

t.test("what a macro's program prints", async (t) => {
  const maker = 'File.write("runs", "x", mode: "a")\nprint File.read("word.txt").inspect, " + ", ARGV[0].inspect';
  const main = '{% for n in %w[a b] %}print {{ run("./maker", n) }}\n{% end %}';
  const { folder, run, write } = project(t, { "main.cr": main, "maker.cr": maker, "word.txt": "x" });
  t.same(run(), compiled("xaxb"));
  t.equal(fs.readFileSync(path.join(folder, "runs"), "utf8"), "xx", "it runs once for each call");
  t.same(run(), cached("xaxb"));
  write("word.txt", "y");
  t.same(run(), compiled("yayb"));
  write("maker.cr", "print 7");
  t.same(run(), compiled("77"));
});

t.test("another version", async (t) => {
  const { folder, env, watched } = project(t, { "main.cr": "puts 1" });
  const installed = scratchFolder(t);
  for (const name of ["zoisite.cjs", "cli.cjs", "compiler.cjs", "library.pack"])
    fs.cpSync(path.join(ROOT, "dist", name), path.join(installed, "dist", name));
  fs.mkdirSync(path.join(installed, "src/crystal/stdlib"), { recursive: true });
  const runAs = (version) => {
    fs.writeFileSync(path.join(installed, "package.json"), JSON.stringify({ name: "zoisite", version }));
    return watched(() => execute(process.execPath, [path.join(installed, "dist/zoisite.cjs"), "main.cr"], { cwd: folder, env }));
  };
  t.same([runAs("1.0.0"), runAs("1.0.0"), runAs("1.0.1")], [compiled("1\n"), cached("1\n"), compiled("1\n")]);
});

t.test("what compiling prints is printed from the image too", async (t) => {
  const { run } = project(t, { "main.cr": '{% puts "hello" %}\nputs 1' });
  t.same([run(), run()], [compiled("hello\n1\n"), cached("hello\n1\n")]);
});
