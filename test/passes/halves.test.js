// 64-bit integers as pairs of 32-bit ones.
import t from "tap";
import { checkPass } from "./support.js";

checkPass(t, "halves", {}, [
  [
    "a hash is joined only at its end",
    "hash = 1_u64; n.times { |i| hash = (hash ^ i) &* 0x100000001b3_u64 }; hash",
    "machine joinHalves",
    0,
    1,
    "623206489240442908",
  ],
  ["a comparison needs no join", "a = n.to_u64 << 62; a > 1_u64 << n", "machine joinHalves", 0, 0, "true"],
  ["nor does a short remainder", "(n.to_u64 << 62) % 1000", "machine joinHalves", 0, 0, "712"],
  ["a register that a proc shares stays whole", "a = 1_u64; -> { a ^= UInt64::MAX }.call; a", "set", 1, 1, "18446744073709551614"],
  [
    "an element of UInt64 is stored as halves",
    "all = Slice(UInt64).new(1); all.storage[0] ^= n.to_u64 << 62; all[0]",
    "machine putHalves",
    0,
    1,
    "13835058055282163712",
  ],
  ["checked arithmetic is left alone", "n.to_i64 * 5 + 1", "machine", 0, 0, "16"],
]);
