// Loops that say what kind of numbers they carry.
import t from "tap";
import { checkPass } from "./support.js";

checkPass(t, "number-loops", {}, [
  [
    "a float is hinted before the loop and on each turn",
    "sum = 0.0; (n * 1000).times { sum += 0.5 }; sum",
    "machine numberHint",
    0,
    2,
    "1500.0",
  ],
  ["a BigInt passes through", "sum = 1_i64 << 60; n.times { sum += 1 }; sum", "machine numberHint", 0, 2, "1152921504606846979"],
  ["an Int32 needs no hint", "sum = 0; n.times { sum += 2 }; sum", "machine numberHint", 0, 0, "6"],
]);
