// The cost of one collection operation at ten times the size, against its cost at the base size.
// O(1) gives about 1x and O(log n) a little more, plus cache misses; O(n) would give 10x.
import { fileURLToPath } from "node:url";

const PROGRAM = fileURLToPath(new URL("growth/operations.cr", import.meta.url));
const BASE_SIZE = 100_000;
const OPERATIONS = [
  "Array#shift",
  "Array#unshift",
  "Deque#rotate!",
  "Hash#[]=, Int32",
  "Hash#[]=, String",
  "Hash#delete",
  "Hash#shift",
  "Set#includes?",
  "String::Builder#<<",
  "String#[], not ASCII",
  "String#gsub, not ASCII",
  "Array#sort",
  "Array#sort, block",
];

export default async function growth(bench) {
  for (const operation of OPERATIONS) {
    const at = (size) => () => Number(bench.run([...bench.zoisite, "run", PROGRAM, "--", operation, String(size)]).stdout);
    await bench.compare(
      operation,
      { "ten times": at(BASE_SIZE * 10), [`${BASE_SIZE} elements`]: at(BASE_SIZE) },
      { rounds: 3, unit: "ns" },
    );
  }
}
