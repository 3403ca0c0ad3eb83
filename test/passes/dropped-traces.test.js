// Rescue clauses that keep no hold of their exception, which then needs no backtrace.
import t from "tap";
import { outputWith } from "./support.js";

const cases = [
  ["a clause with no variable drops it", "rescue", false],
  ["so does one that reads its message", "rescue error; error.message", false],
  ["or gives it to a method that only looks", "rescue error; kind(error)", false],
  ["a method that keeps it does not, whatever its name", "rescue error; error.as(Sly).message", true],
  ["nor a clause that stores it", "rescue error; other = error; KEPT << other", true],
  ["nor one that makes it a cause", 'rescue error; Exception.new("outer", error)', true],
];

const source = `
  KEPT = [] of Exception
  class Sly < Exception; def message; KEPT << self; "sly"; end; end
  def kind(error); error.is_a?(KeyError); end
  ${cases
    .map(([, clause], index) => {
      const made = clause.includes("Sly") ? "Sly.new" : "KeyError.new";
      const typed = clause.replace("rescue error", `rescue error : ${made.slice(0, -4)}`);
      return `def try${index}(made); raise made; ${typed}; end; made = ${made}; try${index}(made); puts !made.callstack.nil?`;
    })
    .join("\n")}`;

const [traced, withoutPass] = ["dropped-traces", "none"].map((passes) => outputWith(passes, source).trimEnd().split("\n"));
cases.forEach(([rule, , isTraced], index) => t.same([traced[index], withoutPass[index]], [String(isTraced), "true"], rule));
