// Structs and objects that are kept as their fields.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  record Vec, x : Float64, y : Float64 do
    def +(other); Vec.new(x + other.x, y + other.y); end
  end
  struct Cell
    property count : Int32
    def initialize(@count); end
  end
  class Tally; property count = 0; end
  def seen(value); 1.times { }; value; end
`;

checkPass(t, "splitting", { others: ["inlining", "propagation", "constructors", "dead-code"], definitions }, [
  [
    "a sum is not built on each turn",
    "sum = Vec.new(0.0, 1.0); n.times { |i| sum += Vec.new(1.0, sum.x) }; sum.y",
    "construct Vec",
    2,
    0,
    "4.0",
  ],
  ["each new field sees the old ones", "a = Vec.new(1.0, 2.0); n.times { a = Vec.new(a.y, a.x) }; a.x", "construct Vec", 2, 0, "2.0"],
  [
    "it is built where it is needed whole",
    "a = Vec.new(0.0, 0.0); n.times { a += Vec.new(1.0, 2.0) }; seen(a).y",
    "construct Vec",
    2,
    1,
    "6.0",
  ],
  ["the branches of a value set the fields", "a = n > 0 ? {n, 1} : {0, 2}; a[0] + a[1]", "construct", 2, 0, "4"],
  ["a copy of a mutable struct has fields of its own", "a = Cell.new(n); b = a; b.count += 1; a.count * b.count", "setField", 1, 0, "12"],
  ["an object that stays here is split", "tally = Tally.new; n.times { tally.count += 2 }; tally.count", "construct Tally", 1, 0, "6"],
  ["one that a call sees is not", "tally = Tally.new; seen(tally).count = n; tally.count", "construct Tally", 1, 1, "3"],
]);
