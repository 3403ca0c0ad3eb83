// Runs the Crystal specs in this folder as one program, which compiles the library once for all of them.
import { fileURLToPath } from "node:url";
import t from "tap";
import { zoisite } from "../support.js";

const folder = fileURLToPath(new URL(".", import.meta.url));

const { status, stdout, stderr } = zoisite(["spec", "."], { cwd: folder });
t.match(stdout + stderr, /^[1-9]\d* examples, 0 failures, 0 errors, 0 pending$/m, "every example passes");
t.equal(status, 0, "the run exits with 0");
t.comment(stdout.trimEnd().split("\n").at(-1));
