// Calls that are written once for each literal.
import t from "tap";
import { checkPass } from "./support.js";

checkPass(t, "proc-calls", {}, [
  ["two literals make two calls", "[->(a : Int8) { a + 1 }, ->(a : Int8) { a * 3 }][n % 2].call(5_i8)", "callProc", 1, 2, "15"],
  ["one literal makes one", "->(a : Int16) { a + 1 }.call(5_i16)", "callProc", 1, 1, "6"],
]);
