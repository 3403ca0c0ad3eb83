// Calls that give way to their callee's body.
import t from "tap";
import { checkPass } from "./support.js";

const definitions = `
  def tiny(n); n + 1; end
  def middling(n); n * n + n * 2 + n * 3 + n * 4 + n * 5 + n * 6 + n * 7 + n * 8; end
  def wave(x); ${Array.from({ length: 30 }, (_, n) => `x * ${n}`).join(" + ")}; end
  def looping(n); n.times { }; n; end
  def first(a, b); a; end
  def fail(n); raise "no" if n > 0; middling(n) + middling(n + 1) + n * 5 + n * 6 + n * 7 + n * 8; end
  abstract class Pet; end; class Cat < Pet; end; class Dog < Pet; end
  def cat?(pet); pet.is_a?(Cat); end
`;

checkPass(t, "inlining", { definitions }, [
  ["a trivial method is inlined anywhere", "tiny(n)", "call tiny", 1, 0, "4"],
  ["a short one is not, outside a loop", "middling(n)", "call middling", 1, 1, "114"],
  ["but is inside one", "sum = 0; n.times { |i| sum += middling(i) }; sum", "call middling", 1, 0, "110"],
  ["as is a long one that passes floats", "sum = 0.0; n.times { |i| sum += wave(i / 2) }; sum", "call wave", 1, 0, "652.5"],
  ["one with a loop stays a call", "looping(n)", "call looping", 1, 1, "3"],
  ["one that a new subclass can change stays a call", "cat?(n > 0 ? Cat.new : Dog.new)", "call cat?", 1, 1, "true"],
  ["an argument keeps its value while a later one assigns it", "first(n, n = 9)", "call first", 1, 0, "3"],
  ["one that raises is inlined under a rescue", "fail(n) rescue 0", "call fail", 1, 0, "0"],
]);
