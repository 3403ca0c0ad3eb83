// Each program holds many rows, since starting Ruby costs more than any of them.
import t from "tap";
import { checkRows } from "./support.js";

for (const topic of ["values", "annotations", "objects", "calls", "blocks", "habits", "lifetime", "interpreters"]) {
  t.test(topic, async (t) => t.equal(checkRows(t, `${topic}.cr`).stderr, "", "nothing is reported"));
}

t.test("arguments", async (t) => {
  const { stderr } = checkRows(t, "arguments.cr");
  t.equal(
    stderr,
    "warning: Kit.unusable(thing : NoSuchType) is not exposed: undefined constant NoSuchType. " +
      "Correct the restriction, or hide the method with @[Anyolite::Exclude]\n",
    "one warning gives the reason and the fix",
  );
});

t.test("-D anyolite_legacy", async (t) => {
  const { stderr } = checkRows(t, "legacy.cr", { flags: ["anyolite_legacy"] });
  t.match(stderr, /printed \(RuntimeError\)/, "an uncaught error is printed");
});
