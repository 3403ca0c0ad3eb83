import t from "tap";
import { Bridge, byReference, Sandbox } from "../../dist/src/index.js";
import "../support.js";

const RUBY = `
  def summary(items) = [items.is_a?(Enumerable), items.map { |item| item * 2 }]
  def first_two(items) = items.first(2)
  def lazily(items) = items.lazy.select(&:even?).first(2)
  def stepwise(items) = items.each.then { |steps| [steps.next, steps.next] }
  def attempt(items) = (items.to_a rescue $!.message)`;

const CRYSTAL = `
  def total(items : Enumerable(Int32)) : Int32\n  items.sum\nend
  def head(items : Enumerable(Int32)) : Array(Int32)\n  items.first(2)\nend
  def count(items : Enumerable) : Int32\n  items.size\nend`;

for (const Kind of [Bridge, Sandbox]) {
  t.test(`${Kind.name}: an iterable is Enumerable in a guest`, async (t) => {
    const guest = await Kind.open();
    t.teardown(() => guest.close());
    let ended = 0;
    function* counting(last = Infinity) {
      try {
        for (let number = 1; number <= last; number++) yield number;
      } finally {
        ended++;
      }
    }
    async function* slowly() {
      for (const number of [1, 2]) yield await Promise.resolve(number);
    }
    function* failing() {
      yield null;
      throw new Error("dry");
    }
    const ruby = await guest.import({ language: "ruby", source: RUBY });
    t.strictSame(await ruby.summary(counting(2)), [true, [2, 4]]);
    t.strictSame([await ruby.firstTwo(counting()), await ruby.lazily(counting()), ended], [[1, 2], [2, 4], 3], "leaving early ends it");
    t.strictSame(await ruby.stepwise(counting()), [1, 2]);
    t.strictSame(await ruby.summary.$async()(slowly()), [true, [2, 4]]);
    t.equal(await ruby.attempt(failing()), "dry");
    t.equal(await ruby.firstTwo({ [Symbol.iterator]: counting, first: () => "own" }), "own", "a member of its own comes first");
    t.strictSame(await ruby.firstTwo(byReference([7, 8, 9])), [7, 8]);
    const crystal = await guest.import({ language: "crystal", source: CRYSTAL });
    ended = 0;
    t.strictSame([await crystal.total(counting(3)), await crystal.head(counting()), await crystal.total([4]), ended], [6, [1, 2], 4, 2]);
    t.strictSame([await crystal.total.$async()(slowly()), await crystal.count(counting(4))], [3, 4]);
    await t.rejects(crystal.total.$async()(failing()), /must be Int32, not nil/);
  });
}
