// Handles and memory must stay flat through a long synchronous run of each kind of crossing.
import { reportFlatness } from "./bridge/flatness.mjs";

export const SOAKS = [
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
  ["evals", 100_000, "work.evaluate"],
];

export default async function (bench) {
  reportFlatness(SOAKS.filter(([label]) => bench.wants(label)).map(([label, count, step]) => ({ label, count, step })));
}
