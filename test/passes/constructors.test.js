// Stores that become operands of a construction.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  class Plain; getter a : Int32, b : Int32; def initialize(@a); @b = @a + 1; end; end
  class Branchy; getter a = 0; def initialize(n); @a = n if n > 0; end; end
  class Leaky; class_property last : Leaky?; getter a = 0; def initialize(n); Leaky.last = self; @a = n; end; end
`;

checkPass(t, "constructors", { others: ["inlining", "propagation"], definitions }, [
  ["the first stores are folded in", "Plain.new(n).b", "setField", 2, 0, "4"],
  ["a store in a branch is not", "Branchy.new(n).a", "setField", 2, 1, "3"],
  ["nor one after the object was seen", "Leaky.new(n); Leaky.last.not_nil!.a", "setField", 2, 1, "3"],
]);
