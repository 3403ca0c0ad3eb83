// The acceptance programs: each stands beside its exact output (.out), or part of its compile error (.err).
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { ROOT, execute, scratchFolder, zoisite } from "./support.js";

t.setTimeout(1_200_000);

const folder = scratchFolder(t);
fs.cpSync(path.join(ROOT, "test/cases"), path.join(folder, "cases"), { recursive: true });
fs.mkdirSync(path.join(folder, "node_modules"));
fs.symlinkSync(ROOT, path.join(folder, "node_modules/zoisite"));

function run(file, command) {
  const [name, options] = [path.basename(file), { cwd: path.dirname(file), env: { LANG: "C.UTF-8" } }];
  if (name.endsWith(".rb")) return execute("ruby", ["-I", path.join(ROOT, "ruby/lib"), name], options);
  if (name.endsWith(".mjs")) return execute(process.execPath, [name], options);
  return zoisite([command, name, ...(/^# flags: (.*)$/m.exec(fs.readFileSync(file, "utf8"))?.[1].split(" ") ?? [])], options);
}

const names = fs.readdirSync(path.join(folder, "cases"), { recursive: true }).sort();
for (const name of names.filter((each) => /\.(out|err)$/.test(each))) {
  const expected = fs.readFileSync(path.join(folder, "cases", name), "utf8");
  const program = [".cr", ".rb", ".mjs"].map((ending) => name.slice(0, -4) + ending).find((each) => names.includes(each));
  const { status, stdout, stderr } = run(path.join(folder, "cases", program), name.endsWith(".err") ? "check" : "run");
  if (name.endsWith(".out")) t.same({ status, stdout }, { status: 0, stdout: expected }, program, { stderr });
  else t.ok(status === 1 && stderr.includes(expected.trim()), program, { status, stderr, expected });
}
