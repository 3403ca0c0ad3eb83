// Handles and memory must stay flat over 10,000 descents of 200 levels, whatever happens at the bottom.
import { reportFlatness } from "./bridge/flatness.mjs";

const [COUNT, LEVELS] = [10_000, 200];

const DESCENTS = {
  "C frames": "[1].each { down(levels - 1, &bottom) }",
  yields: "$work.once { down(levels - 1, &bottom) }",
  calls: "$work.ask(-> { down(levels - 1, &bottom) })",
};
const BOTTOMS = { raise: "raise Bottom", Fiber: "[1].each.next", GC: "GC.start" };

const ROWS = Object.entries(DESCENTS).flatMap(([way, descent]) =>
  Object.entries(BOTTOMS).map(([name, bottom]) => ({
    label: `${way}, ${name}`,
    count: COUNT,
    setup: `Bottom = Class.new(StandardError); $reached = 0; def down(levels, &bottom) = levels.zero? ? bottom.call : ${descent}`,
    step: `begin; down(${LEVELS}) { $reached += 1; ${bottom} }; rescue Bottom; end`,
    check: `raise "only #{$reached} descents reached the bottom" if $reached != ${COUNT}`,
  })),
);

export default async function (bench) {
  reportFlatness(ROWS.filter(({ label }) => bench.wants(label)));
}
