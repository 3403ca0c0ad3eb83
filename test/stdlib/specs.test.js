// Runs every Crystal spec in this folder through the built command line, each as a program of its own.
import { execFile } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import t from "tap";

const folder = fileURLToPath(new URL(".", import.meta.url));
const cli = fileURLToPath(new URL("../../dist/zoisite.cjs", import.meta.url));

const runSpec = (file) =>
  new Promise((resolve) => {
    execFile(process.execPath, [cli, "spec", file], { cwd: folder }, (error, stdout, stderr) => resolve({ error, output: stdout + stderr }));
  });

t.jobs = 2;
for (const file of fs.readdirSync(folder).filter((name) => name.endsWith("_spec.cr")).sort()) {
  t.test(file, async (t) => {
    const { error, output } = await runSpec(file);
    t.match(output, /^[1-9]\d* examples, 0 failures, 0 errors, 0 pending$/m, "every example passes");
    t.notOk(error, "it exits with 0");
  });
}
