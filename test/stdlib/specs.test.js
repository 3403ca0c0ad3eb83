// Runs the Crystal specs in this folder as one program, which compiles the library once for all of them.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import t from "tap";

const folder = fileURLToPath(new URL(".", import.meta.url));
const cli = fileURLToPath(new URL("../../dist/zoisite.cjs", import.meta.url));

t.setTimeout(300_000);
const { status, stdout, stderr } = spawnSync(process.execPath, [cli, "spec", "."], { cwd: folder, encoding: "utf8" });
t.match(stdout + stderr, /^[1-9]\d* examples, 0 failures, 0 errors, 0 pending$/m, "every example passes");
t.equal(status, 0, "the run exits with 0");
t.comment(stdout.trimEnd().split("\n").at(-1));
