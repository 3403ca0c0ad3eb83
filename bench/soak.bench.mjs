// Handles and memory must stay flat through a long synchronous run of each kind of crossing, on each version of Ruby.
import { reportFlatness } from "./bridge/flatness.mjs";

/** `ZOISITE_RUBY` narrows the run to one version, which may be any. */
const VERSIONS = process.env.ZOISITE_RUBY ? [process.env.ZOISITE_RUBY] : ["3.3", "4.0"];

const SOAKS = [
  ["calls", 1_000_000, "work.add(1, 2)"],
  ["string calls", 1_000_000, 'work.shout("some text")'],
  ["block calls", 1_000_000, "work.once { }"],
  ["stored blocks", 1_000_000, "work.store { }"],
  ["raises", 1_000_000, "(work.once { raise 'no' } rescue nil)"],
  ["rescued raises", 1_000_000, "work.attempt { raise 'no' }"],
  ["Crystal raises", 1_000_000, "(work.fail rescue nil)"],
  ["dropped cycles", 1_000_000, "Work.new.then { |button| button.store { button.label } }"],
  ["captured cycles", 1_000_000, "Work.new.then { |button| button.capture { button.label } }"],
  ["finalized cycles", 1_000_000, "Finalized.new.then { |button| button.store { button.label } }"],
  ["overridden calls", 1_000_000, "($sale ||= Class.new(Work) { def add(a, b) = super + 1 }.new).add_one(2)"],
  ["dropped subclasses", 1_000_000, "($kind ||= Class.new(Work) { def add(a, _) = a }).new.add_one(2)"],
  ["evals", 100_000, "work.evaluate"],
];

export default async function (bench) {
  const rows = SOAKS.flatMap(([work, count, step]) => VERSIONS.map((ruby) => ({ label: `${work}, ${ruby}`, count, step, ruby })));
  reportFlatness(rows.filter(({ label }) => bench.wants(label)));
}
