// Registers that are not needed.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  def noisy(n); print n; n; end
`;

checkPass(t, "dead-code", { definitions }, [
  ["one that is never read goes, with its value", "a = {n, n}; n", "construct", 1, 0, "3"],
  ["but not with its effects", "a = noisy(n); 0", "call noisy", 1, 1, "30"],
  ["one that is read at once gives way to its value", "a = noisy(n); a + 1", "let", 1, 0, "34"],
  ["a value does not move past another effect", "a = noisy(1); noisy(2) + a", "let", 1, 1, "123"],
  ["nor into a branch", "a = noisy(1); n < 0 ? a : 0", "let", 1, 1, "10"],
]);
