// The quick ways for numbers must give what the general way does.
import t from "tap";
import { Bridge } from "../../dist/src/index.js";
import "../support.js";

const bridge = await Bridge.open();
t.teardown(() => bridge.close());
const lib = await bridge.import({
  language: "crystal",
  source: `def kind(value) : String\n  value.class.name\nend
    def pick(value : UInt8) : String\n  "byte"\nend
    def pick(value : Float64) : String\n  "float"\nend
    def add(a : Int32, b : Int32) : Int32\n  a + b\nend
    def grow(values : Array(Float64)) : Array(Float64)\n  values[0] = 9.5\n  (values << 1.5).values_at(0, 1, -1).to_a\nend
    def zero(values : Slice(Int32)) : Int32\n  values.sum.tap { values.fill(0) }\nend
    def widths(a : Slice(Float32), b : Array(Int64), c : Array(Float64)) : Float64\n  a.sum.to_f + b.sum + c.sum\nend
    class Shape\n  def sides(extra : Int32) : Int32\n    count + extra\n  end\n  def count : Int32\n    0\n  end\nend
    class Square < Shape\n  def count : Int32\n    4\n  end\nend`,
});

t.test("a warm call chooses as a cold one does", async (t) => {
  for (const round of ["cold", "warm"]) {
    t.strictSame(
      [1, 0.5, -0, 2 ** 40, 2 ** 60, NaN].map((value) => lib.kind(value)),
      ["Int32", "Float64", "Float64", "Int64", "Float64", "Float64"],
      round,
    );
    t.strictSame(
      [1, 300, 1].map((value) => lib.pick(value)),
      ["byte", "float", "byte"],
      round,
    );
    t.strictSame([new lib.Shape().sides(1), new lib.Square().sides(1), lib.add(1, 2)], [1, 5, 3], round);
    t.throws(() => lib.add(2 ** 31 - 1, 1), { className: "OverflowError" });
    t.throws(() => lib.add(1, 0.5), /add: argument b must be Int32/);
  }
  bridge.evalCrystal("def add(a : Int32, b : Int32) : Int32\n  a * b\nend");
  t.equal(lib.add(3, 3), 9, "a method that is defined again is the new one");
});

t.test("a typed array is copied", async (t) => {
  for (const length of [3, 5000]) {
    const [floats, integers] = [new Float64Array(length).fill(2), new Int32Array(length + 1).fill(1).subarray(1)];
    t.strictSame([lib.grow(floats), floats[0], lib.zero(integers), integers[0]], [[9.5, 2, 1.5], 2, length, 1]);
  }
  t.equal(lib.widths(Float32Array.of(0.5), BigInt64Array.of(2n), Uint16Array.of(3)), 5.5);
  t.throws(() => lib.zero(Float64Array.of(0.5)), /zero: argument values/);
});
