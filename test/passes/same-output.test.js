// The passes change how fast a program is, and nothing else.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { PASS_NAMES } from "../../dist/src/crystal/passes/names.js";
import { ROOT, scratchFolder, zoisite } from "../support.js";
import { generatedProgram } from "./generated-programs.js";
import { outputWith } from "./support.js";

const env = { ZOISITE_PASSES: "none", LANG: "C.UTF-8" };

t.test("generated programs print the same with all passes and with none", async (t) => {
  const source = generatedProgram(1, 40);
  const expected = outputWith("none", source);
  t.equal(expected.split("\n").length, 81, "each method prints two lines");
  t.equal(outputWith("all", source), expected);
});

t.test("no pass needs another", async (t) => {
  const source = generatedProgram(1000, 3);
  const expected = outputWith("none", source);
  for (const name of PASS_NAMES) t.equal(outputWith(`-${name}`, source), expected, `without ${name}`);
});

t.test("the acceptance programs pass with no passes", async (t) => {
  const folder = scratchFolder(t);
  fs.cpSync(path.join(ROOT, "test/cases"), folder, { recursive: true });
  for (const kind of ["language", "library"]) {
    const cwd = path.join(folder, kind);
    for (const name of fs.readdirSync(cwd).filter((each) => each.endsWith(".out"))) {
      const program = name.replace(/out$/, "cr");
      const flags = /^# flags: (.*)$/m.exec(fs.readFileSync(path.join(cwd, program), "utf8"))?.[1].split(" ") ?? [];
      t.equal(zoisite(["run", program, ...flags], { cwd, env }).stdout, fs.readFileSync(path.join(cwd, name), "utf8"), program);
    }
  }
});

t.test("so do the library's specs", async (t) => {
  const { stdout, stderr } = zoisite(["spec", "."], { cwd: path.join(ROOT, "test/stdlib"), env });
  t.match(stdout + stderr, /^[1-9]\d* examples, 0 failures, 0 errors, 0 pending$/m);
});

t.test("the choice of passes keys the cache, and a wrong one is named", async (t) => {
  const cwd = scratchFolder(t, { "app.cr": "def tiny_method(n); n + 1; end; p tiny_method(ARGV.size)" });
  const run = (passes) => zoisite(["run", "app.cr"], { cwd, env: { ZOISITE_PASSES: passes, ZOISITE_DEBUG: "js" } });
  t.notMatch(run("all").stderr, /function tiny_method/);
  t.match(run("-inlining").stderr, /function tiny_method/);
  t.match(run("inlinign"), { status: 1, stderr: /there is no pass 'inlinign'/ });
});
