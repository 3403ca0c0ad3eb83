// Ruby 4.0 beside the default, 3.3: starting, crossings, and Ruby's own speed.
import { CROSSINGS, PLAIN_RUBY, timed, WARM_UP_ROUNDS } from "./bridge/crossings.mjs";
import { openRuby } from "./bridge/support.mjs";
import { nodeHost } from "../dist/src/host/node/host.js";
import { RubyVm } from "../dist/src/ruby-vm/index.js";

const VERSIONS = ["4.0", "3.3"];
const MORE_CROSSINGS = [
  ["Ruby passes a string", 'work = Work.new; 100_000.times { work.shout("some text") }', 100_000],
  ["Ruby raises through", "work = Work.new; 2_000.times { work.once { raise 'no' } rescue nil }", 2_000],
];

export default async function (bench) {
  const rubies = VERSIONS.map((version) => ({ version, ...openRuby(version) }));
  const compare = async (label, contender, unit) => {
    if (!bench.wants(label)) return;
    const contenders = Object.fromEntries(rubies.map((ruby) => [`Ruby ${ruby.version}`, contender(ruby)]));
    for (let round = 0; round < WARM_UP_ROUNDS; round++) for (const measure of Object.values(contenders)) measure();
    await bench.compare(label, contenders, { unit });
  };

  console.log("  The first figure is Ruby 4.0's.");
  await compare("one more interpreter", ({ version }) => timed(() => RubyVm.create({ host: nodeHost(), ruby: version }).close()), "ms");
  for (const [label, code, count] of [...CROSSINGS, ...MORE_CROSSINGS]) {
    await compare(label, ({ evaluate }) => timed(() => evaluate(code), count, count, 1e6), "ns");
  }
  for (const [label, code, result] of PLAIN_RUBY) await compare(label, ({ evaluate }) => timed(() => evaluate(code), result), "ms");
  for (const { vm } of rubies) vm.close();
}
