// Each shape that Ruby gives an object in memory, since builds differ in them.
import t from "tap";
import { startRuby } from "./support.js";

const { run } = startRuby();
const range = (count) => Array.from({ length: count }, (_, index) => index);

t.test("whatever the image hashed is found under the new seed", async (t) => {
  t.same(run("Symbol.all_symbols.reject { |symbol| symbol.name.dup.to_sym.equal?(symbol) }"), []);
  t.ok(run("Zoisite::VM.constants.all? { |name| (-name.name.dup).equal?(name.name) }"), "interned strings");
  const lost = "(table.is_a?(Hash) ? table.keys : table.to_a).reject { |key| table.include?(key) }";
  t.equal(run(`[Hash, Set].flat_map { ObjectSpace.each_object(_1).to_a }.sum { |table| ${lost}.size }`), 0);
  t.same(run("ObjectSpace.each_object(String).to_a.reject { |text| text.hash == String.new(text).hash }.size"), 0, "stored hashes");
});

t.test("small objects are embedded, and large ones are not", async (t) => {
  const sizes = range(180);
  t.same(
    run("(0...180).map { |n| [2**(32 * n), -(2**(32 * n + 31))] }").map((pair) => pair.map(BigInt)),
    sizes.map((n) => [2n ** BigInt(32 * n), -(2n ** BigInt(32 * n + 31))]),
  );
  t.same(
    run("(0...180).map { |n| [Array.new(n) { _1 }, 'abcd' * n] }"),
    sizes.map((n) => [range(n), "abcd".repeat(n)]),
  );
});

t.test("deleted entries are left out", async (t) => {
  for (const size of [3, 40]) {
    const kept = range(size).filter((n) => n !== 1);
    t.same([...run(`(0...${size}).to_h { [_1, 0] }.tap { _1.delete(1) }`).keys()], kept);
    t.same([...run(`(0...${size}).to_set.delete(1)`)], kept);
  }
});

t.test("a Set of any class or kind is copied", async (t) => {
  t.same(run("[Set[], Class.new(Set)[1, 2], Set['a'].compare_by_identity, Set[Set[3]].freeze]"), [
    new Set(),
    new Set([1, 2]),
    new Set(["a"]),
    new Set([new Set([3])]),
  ]);
  t.equal(run("[Set.allocate, Time.allocate, Regexp.allocate, Range.allocate]").length, 4, "one that was only allocated does no harm");
});

t.test("Ruby reserves little at boot, and goes on when its cache of shapes is full", async (t) => {
  const { vm, run } = startRuby();
  t.ok(vm.stats().memoryBytes < 100 * 2 ** 20);
  const fill = `
    names = Array.new(3000) { :"@v#{_1}" }
    objects = Array.new(2400) do |first|
      Class.new.new.tap { |object| names[first, 75].each { object.instance_variable_set(_1, _1) } }
    end
    [RubyVM.stat(:shape_cache_size), objects.all? { |object| object.instance_variables.all? { object.instance_variable_get(_1) == _1 } }]`;
  const [cached, isIntact] = run(fill);
  t.ok(cached > 2 ** 18 && cached < 2 ** 20, "3.3 runs out of shapes first");
  t.ok(isIntact);
});
