// Chains of type tests.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  abstract class Pet; end; class Cat < Pet; end; class Dog < Pet; end; class Puppy < Dog; end
  PETS = [Cat.new, Dog.new, nil, Puppy.new] of Pet?
`;

checkPass(t, "dispatch", { definitions }, [
  [
    "a chain asks once, and the first test that passes wins",
    "case PETS[n]; when Cat then 1; when Dog then 2; when Puppy then 3; else 4; end",
    "isA",
    3,
    0,
    "2",
  ],
  ["nil passes none", "case PETS[2]; when Cat then 1; when Dog then 2; else 4; end", "isA", 2, 0, "4"],
  ["a lone test stays", "PETS[n].is_a?(Cat) ? 1 : 2", "isA", 1, 1, "2"],
]);
