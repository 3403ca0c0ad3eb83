// Wide programs compile, each limit is the one that the manual states, and what grows without end meets a limit.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { Source } from "../../dist/src/source/source.js";
import { capturedSession, unlessRefused } from "../session.js";
import { scratchFolder, zoisite } from "../support.js";
import { endless, levels, links, operands, wide } from "./wide-programs.js";

const outcome = (text) =>
  unlessRefused(
    () => capturedSession().run(new Source("main.cr", text)).stdout,
    ({ message }) => message,
  );

for (const [name, source, printed] of wide(1500)) t.equal(outcome(source), `${printed}\n`, `1,500 ${name}`);

/** This thread's stack ends before 250 inlined blocks do. */
const needsDeepStack = (name) => name.startsWith("blocks");

for (const [shapes, limit, unit] of [
  [levels, 250, "levels"],
  [operands, 500, "operands"],
  [links, 1000, "links"],
]) {
  for (const [name, source, printed] of shapes(limit)) {
    if (needsDeepStack(name)) t.match(outcome(source), /^1\n$|nested too deeply for this thread's stack/, `${limit} ${name} are no crash`);
    else t.equal(outcome(source), `${printed}\n`, `${limit} ${name} run`);
  }
  for (const [name, source] of shapes(limit + 1)) t.match(outcome(source), `the limit is ${limit} ${unit}`, `${limit + 1} ${name} do not`);
}
for (const [name, source] of levels(100)) if (needsDeepStack(name)) t.equal(outcome(source), "1\n", `100 ${name} run`);

const file = path.join(scratchFolder(t), "deep.cr");
for (const [name, source] of levels(250).filter(([name]) => needsDeepStack(name))) {
  fs.writeFileSync(file, source);
  t.equal(zoisite(["run", file]).stdout, "1\n", `the command line runs 250 ${name}`);
}

for (const [name, source, message] of endless) t.match(outcome(source), message, name);
