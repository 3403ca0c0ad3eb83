// Mutable structs that are stored in place.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  struct Cell
    property count : Int32
    def initialize(@count); end
  end
  CELLS = Array.new(3) { |i| Cell.new(i) }
  record Fixed, count : Int32
`;

checkPass(t, "element-stores", { others: ["inlining", "propagation", "constructors", "moves", "splitting", "dead-code"], definitions }, [
  ["an element's fields are set", "CELLS.unsafe_put(0, Cell.new(n)); CELLS[0].count", "setField", 0, 1, "3"],
  ["a copy that was read before stays as it was", "old = CELLS[1]; CELLS.unsafe_put(1, Cell.new(n)); old.count", "setField", 0, 1, "1"],
  ["so does a copy of the array", "twin = CELLS.dup; CELLS.unsafe_put(2, Cell.new(n)); twin[2].count", "setField", 0, 1, "2"],
  ["an empty place gets a new struct", "Array.new(2) { |i| Cell.new(n + i) }.last.count", "setField", 0, 1, "4"],
  [
    "an immutable struct may be shared, so it is replaced",
    "all = [Fixed.new(1)]; old = all[0]; all.unsafe_put(0, Fixed.new(n)); old.count",
    "setField",
    0,
    0,
    "1",
  ],
]);
