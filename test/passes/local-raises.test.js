// Raises that jump.
import t from "tap";
import { checkPass } from "./support.js";

checkPass(t, "local-raises", { others: ["inlining"] }, [
  ["a raise under a rescue is no throw", "begin; raise KeyError.new if n > 0; 1; rescue; 2; end", "raise", 1, 0, "2"],
  [
    "what no clause takes jumps on outwards",
    "begin; begin; raise KeyError.new if n > 0; 1; rescue IndexError; 2; end; rescue; 3; end",
    "raise",
    2,
    0,
    "3",
  ],
  ["a raise in a clause is outside its guard", "begin; n // 1; rescue IndexError; 2; end", "raise", 1, 1, "3"],
]);
