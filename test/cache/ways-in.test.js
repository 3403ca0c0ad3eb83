import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { ROOT, execute } from "../support.js";
import { cached, compiled, project } from "./support.js";

const LIBRARY = `
require "./unit"

abstract class Shape
  abstract def area : Int32
end

class Square < Shape
  def initialize(@side : Int32)
  end

  def area : Int32
    @side * @side * UNIT
  end
end

def twice(value)
  value + value
end

def area_of(shape : Shape) : Int32
  shape.area
end
`;

const FILES = { "lib.cr": LIBRARY, "unit.cr": "UNIT = 1" };

/** Runs statements against a bridge that has loaded the library. */
function inNode({ folder, env, watched }, statements) {
  const code = `import fs from "node:fs";
    import { Bridge } from ${JSON.stringify(path.join(ROOT, "dist/src/index.js"))};
    const bridge = await Bridge.open({});
    bridge.load("lib.cr");
    const square = (side) => bridge.constant("Square").call("new", [side]);
    ${statements}
    bridge.close();`;
  return watched(() => execute(process.execPath, ["--input-type=module", "-e", code], { cwd: folder, env }));
}

t.test("what a late compiler adds is saved, and may be asked for in any order", async (t) => {
  const setting = project(t, FILES);
  const [number, text] = ['console.log(bridge.call("twice", [2]));', 'console.log(bridge.call("twice", ["a"]));'];
  t.same([inNode(setting, number), inNode(setting, number)], [compiled("4\n"), cached("4\n")]);
  t.same(inNode(setting, text + number), compiled("aa\n4\n"));
  t.same([inNode(setting, number + text), inNode(setting, text)], [cached("4\naa\n"), cached("aa\n")]);
});

t.test("a late compiler sees the files as they were at the start", async (t) => {
  const setting = project(t, FILES);
  inNode(setting, "");
  t.same(inNode(setting, 'fs.writeFileSync("unit.cr", "UNIT = 10"); console.log(square(3).call("area"));'), compiled("9\n"));
  t.same(inNode(setting, 'console.log(square(3).call("area"));'), compiled("90\n"));
});

t.test("one run's evals are not applied to another", async (t) => {
  const setting = project(t, FILES);
  const show = 'console.log(bridge.call("area_of", [square(2)]));';
  const redefine = 'bridge.evalCrystal("class Square; def area : Int32; -1; end; end");';
  t.same([inNode(setting, show + redefine + show), inNode(setting, show + redefine + show)], [compiled("4\n-1\n"), cached("4\n-1\n")]);
  t.same(inNode(setting, `${show} console.log(square(5).call("area"));`), compiled("4\n25\n"));
});

t.test("a cached call that does not compile fails as it did", async (t) => {
  const setting = project(t, { "lib.cr": "def broken : Int32\n  missing\nend" });
  const call = 'try { bridge.call("broken"); } catch ({ diagnostics: [{ line, message }] }) { console.log(line, message); }';
  const first = inNode(setting, call);
  t.match(first.printed, /^2 undefined local variable or method 'missing'/);
  t.same(inNode(setting, call), first);
});

t.test("a cached program keeps its backtraces", async (t) => {
  const { run } = project(t, { "main.cr": "def pick(list)\n  list[3]\nend\n\npick([1])" });
  const report =
    "Unhandled exception: Index out of bounds (IndexError)\n  from main.cr:2:7 in 'pick'\n  from main.cr:5:1 in '__crystal_main'\n";
  t.same([run(), run()], [compiled(report), cached(report)]);
});

t.test("spec", async (t) => {
  const { run } = project(t, { "spec/sum_spec.cr": 'require "spec"\nit("adds") { (1 + 1).should eq 2 }' });
  t.match([run(["spec"]), run(["spec"])], [compiled("1 examples, 0 failures"), cached("1 examples, 0 failures")]);
});

t.test("the gem", async (t) => {
  const { folder, env, watched } = project(t, FILES);
  const script = 'require "zoisite"; Zoisite.load("lib.cr"); p area_of(Square.new(4))';
  const run = () => watched(() => execute("ruby", ["-I", path.join(ROOT, "ruby/lib"), "-e", script], { cwd: folder, env }));
  t.same([run(), run()], [compiled("16\n"), cached("16\n")]);
});

t.test("a sandbox has images of its own, and its guest cannot reach them", async (t) => {
  const { folder, cache, run, write, images } = project(t, {
    "main.cr": 'print {{ read_file?("secret.txt") }}.inspect',
    "secret.txt": "s",
  });
  t.equal(run().printed, '"s"');
  t.equal(run(["run", "--sandbox", "main.cr"]).printed, "nil");
  const before = images().map((file) => [file, fs.statSync(file).ino]);
  t.equal(before.length, 2);
  t.equal(run(["run", "--sandbox", "main.cr"]).printed, "nil");
  t.same(
    images().map((file) => [file, fs.statSync(file).ino]),
    before,
    "the second run wrote no image",
  );
  write("meddle.cr", "File.write(ARGV[0], 0) rescue print :unwritten\nFile.read(ARGV[0]) rescue print :unread");
  const grants = [path.dirname(cache), folder].flatMap((each) => [`--allow-read=${each}`, `--allow-write=${each}`]);
  t.equal(run(["run", ...grants, "meddle.cr", "--", before[0][0]]).printed, "unwrittenunread");
});
