// Methods that are inlined in themselves.
import t from "tap";
import { checkPass } from "./support.js";

checkPass(t, "recursion", {}, [
  ["a tiny one is inlined twice", "n == 0 ? 0 : subject0(n - 1) + 2", "arithmetic +", 1, 3, "6"],
  ["one with a loop is not", "n.times { }; n == 0 ? 0 : subject1(n - 1) + 2", "arithmetic +", 1, 1, "6"],
]);
