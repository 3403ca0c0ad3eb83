// What `require "spec"` prints, and how its options and hooks behave.
import { fileURLToPath } from "node:url";
import t from "tap";
import { zoisite } from "../support.js";

const folder = fileURLToPath(new URL("fixtures", import.meta.url));

function run(file, ...options) {
  const { status, stdout, stderr } = zoisite(["run", file, "--", ...options], { cwd: folder });
  return { status, output: (stdout + stderr).replace(/Finished in .*/, "Finished") };
}

const FULL_REPORT = `.F*

Pending:
  Kettle descales

Failures:

  1) Kettle when empty whistles
     Failure/Error: "silence".should eq("whistle")

       Expected: "whistle"
            got: "silence"

     # kettle.cr:10

Finished
3 examples, 1 failures, 0 errors, 1 pending

Failed examples:

zoisite spec kettle.cr:9 # Kettle when empty whistles
`;

t.same(run("kettle.cr"), { status: 1, output: FULL_REPORT }, "a failure is reported in full and fails the run");
t.same(
  run("kettle.cr", "-v", "-e", "boils"),
  { status: 0, output: "Kettle\n  boils\n\nFinished\n1 examples, 0 failures, 0 errors, 0 pending\n" },
  "-e picks examples and -v names them",
);

const tapOf = (...options) => run("kettle.cr", "--tap", ...options).output;
t.equal(tapOf("--tag", "~noisy"), "ok 1 - Kettle boils\nok 2 - # SKIP Kettle descales\n1..2\n", "a tag excludes its group");
t.equal(tapOf("--location", "kettle.cr:10"), "not ok 1 - Kettle when empty whistles\n1..1\n", "a line picks its example");
t.match(run("kettle.cr", "--fast"), { status: 1, output: /unknown argument '--fast'/ }, "an unknown option is refused");
t.match(
  run("hooks.cr").output,
  /^suite all\( before_all each\( outer inner focused\.inner outer \)each after_all \)all [^]*Only running `focus: true`/,
  "hooks nest around the focused example",
);
