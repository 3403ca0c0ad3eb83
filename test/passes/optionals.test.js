// Unions that are kept as a flag and a member.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  record Vec, x : Float64, y : Float64
  def seen(value); 1.times { }; value; end
`;

checkPass(t, "optionals", { others: ["inlining", "propagation", "constructors", "splitting", "dead-code"], definitions }, [
  ["a float that may be nil is never boxed", "root = n > 0 ? n / 2 : nil; root ? root + 1 : 0.0", "truthy", 1, 0, "2.5"],
  ["it is nil again on a later turn", "best = nil; n.times { |i| best = i == 1 ? 0.5 : nil }; seen(best)", "convert", 3, 2, "nil"],
  [
    "a struct in a union can be split",
    'found = n > 0 ? Vec.new(1.0, 2.0) : "none"; found.is_a?(Vec) ? found.y : 0.0',
    "construct Vec",
    1,
    0,
    "2.0",
  ],
  [
    "the other members keep their values",
    'found = n < 0 ? 1.5 : n.odd? ? "odd" : 7; found.is_a?(Float64) ? "" : seen(found)',
    "set",
    0,
    6,
    '"odd"',
  ],
  ["a value that comes whole is taken apart", "half = 0.5; half = seen(n > 0 ? 1.5 : nil) if n > 1; half.try(&.+(1))", "isA", 1, 1, "2.5"],
]);
