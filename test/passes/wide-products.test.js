// Products that are reduced with no BigInt.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  def noisy(n); print n; n; end
`;

checkPass(t, "wide-products", { definitions }, [
  [
    "a product and a remainder are one step",
    "(n.to_i64 * 2_000_000_000_000_000_001 + 5) % 1_000_000_007",
    "machine productModulo",
    0,
    1,
    "302",
  ],
  ["the product still overflows", "(n.to_i64 * Int64::MAX % 7) rescue -1", "machine productModulo", 0, 1, "-1"],
  ["a modulus with an effect waits for the product", "n.to_i64 * 5 % noisy(7)", "machine productModulo", 0, 0, "71"],
]);
