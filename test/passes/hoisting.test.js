// Loads that move out of loops.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  TABLE = [[1, 2], [3, 4]]
  LATE = [7]
  def spin; 1.times { }; end
`;

checkPass(t, "hoisting", { others: ["inlining", "propagation", "dead-code"], definitions }, [
  ["a row is loaded before the loop", "sum = 0; 2.times { |i| sum += TABLE[n - 2][i] }; sum", "intrinsic storage_covers", 2, 4, "7"],
  [
    "one out of bounds raises on the turn that reads it",
    "sum = 0; begin; 2.times { |i| sum += 1; sum += TABLE[n][i] }; rescue IndexError; end; sum",
    "peekGlobal",
    0,
    1,
    "1",
  ],
  ["and not if no turn does", "sum = 0; 2.times { |i| sum += i > 5 ? TABLE[n][i] : 1 }; sum", "peekGlobal", 0, 1, "2"],
  [
    "a row that the loop replaces is read again",
    "rows = TABLE.dup; sum = 0; 2.times { |i| sum += rows[0][0]; rows[0] = rows[1] }; sum",
    "intrinsic storage_covers",
    4,
    4,
    "4",
  ],
  ["a loop that calls out is left alone", "sum = 0; 2.times { |i| sum += TABLE[0][i]; spin }; sum", "peekField", 0, 0, "3"],
]);
