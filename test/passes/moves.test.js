// Copies of mutable structs that can be left out.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  struct Cell
    property count : Int32
    def initialize(@count); end
  end
  def take(cell); cell.count += 1; end
`;

checkPass(t, "moves", { definitions }, [
  ["the last use of a struct takes it", "a = Cell.new(n); take(a)", "copy", 1, 0, "4"],
  ["an earlier use copies it", "a = Cell.new(n); take(a) + take(a)", "copy", 2, 1, "8"],
  ["so does one in a loop", "a = Cell.new(n); sum = 0; 2.times { sum += take(a) }; sum", "copy", 1, 1, "8"],
  ["and one that a pointer may still reach", "a = StaticArray[n]; view = a.to_slice; b = a; view[0] = 0; b[0]", "copy", 2, 2, "3"],
  ["a result is its register's own struct", "a = Cell.new(n); a.count += 1; a", "copy", 1, 0, "Cell(@count=4)"],
]);
