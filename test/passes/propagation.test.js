// What is known of registers, and the constants that follow.
import t from "tap";
import { checkPass } from "./support.js";

checkPass(t, "propagation", {}, [
  ["a constant takes the place of its register", "a = 6; b = a * 7; b + n", "arithmetic *", 1, 0, "45"],
  ["a register that changes is not known", "a = 6; a = n if n > 0; a * 7", "arithmetic *", 1, 1, "21"],
  ["an overflow is left to happen", "a = Int32::MAX; (a + 1) rescue -1", "arithmetic +", 1, 1, "-1"],
  ["wrapping is worked out in the width of its type", "a = 200_u8; a &+ 100", "arithmetic &+", 1, 0, "44"],
  ["floats are folded too", "a = 1.0 / 4; a * n", "arithmetic /", 1, 0, "0.75"],
  ["early returns become branches", "return 1 if n < 0; return 2 if n < 3; n", "exit", 2, 0, "3"],
  ["a constant condition picks its branch", "a = 2; a < 3 ? n : 0", "if", 1, 0, "3"],
  ["the fields of a tuple are known", "pair = {n + 1, {n, 5}}; pair[0] + pair[1][1]", "field", 3, 0, "9"],
  ["they keep the values that they had", "a = n; pair = {a, a += 1}; a = 0; pair[0] * pair[1]", "field", 2, 0, "12"],
]);
