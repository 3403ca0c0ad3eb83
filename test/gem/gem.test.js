// Runs the gem's Minitest files on the system's Ruby, or the one that ZOISITE_TEST_RUBY names, and reports each of their tests.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import t from "tap";
import { CHILD_ENV } from "../support.js";

const here = fileURLToPath(new URL(".", import.meta.url));

for (const file of fs.readdirSync(here).filter((name) => name.endsWith("_test.rb"))) {
  t.test(file, { timeout: 300_000 }, async (t) => {
    const { status, stdout, stderr } = spawnSync(process.env.ZOISITE_TEST_RUBY ?? "ruby", ["-w", file, "--verbose", "--seed=6"], {
      cwd: here,
      env: CHILD_ENV,
      encoding: "utf8",
    });
    const results = [...stdout.matchAll(/#test_(\w+) = .* = (.)$/gm)];
    for (const [, name, mark] of results) t.equal(mark, ".", name.replaceAll("_", " "));
    t.ok(status === 0 && results.length > 0, "all passed", { stdout });
    t.equal(stderr, "", "with no warnings");
  });
}
