// No program makes the compiler fail in any way but a diagnostic, and what it accepts runs as its types say.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import t from "tap";
import { CompileFailure } from "../../dist/src/source/diagnostic.js";
import { Source } from "../../dist/src/source/source.js";
import { openSession } from "../emit/support.js";
import { ROOT } from "../support.js";

const SEED = Number(process.env.SEED ?? 20);
const SCALE = Number(process.env.SCALE ?? 1);

const variable = fc.constantFrom("a", "b", "c");
const type = fc.constantFrom("Int32", "Float64", "String", "Nil", "Char", "Int64", "Tuple", "Spot", "Number");
const literal = fc.constantFrom("1", "2.5", '"s"', "nil", "true", "false", "'c'", "7_i64", ":k", "Spot.new(1)");
const shaped = (format, ...parts) => fc.tuple(...parts).map((values) => format(...values));
const { expression } = fc.letrec((tie) => {
  const e = tie("expression");
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.oneof(
        literal,
        variable,
        shaped((v) => `seen(${v}, ${v}.class)`, variable),
      ),
      shaped((v, x) => `(${v} = (tick; ${x}))`, variable, e),
      shaped((x, y) => `(${x}; ${y})`, e, e),
      shaped((x, y) => `(tick ? ${x} : ${y})`, e, e),
      shaped((x, op, y) => `(${x} ${op} ${y})`, e, fc.constantFrom("&&", "||"), e),
      shaped((v, k, x, y) => `(if ${v}.is_a?(${k}); seen(${v}, ${v}.class); ${x}; else; ${y}; end)`, variable, type, e, e),
      shaped((x, y, z) => `(while tick; ${x}; break ${y} if tick; ${z}; end)`, e, e, e),
      shaped((x, y) => `(twice { |item| next ${x} if tick; ${y}; item })`, e, e),
      shaped((x, y, z) => `(begin; ${x}; raise "r" if tick; ${y}; rescue; ${z}; end)`, e, e, e),
      shaped((x) => `(->{ ${x} }.call)`, e),
      shaped((x, y) => `{ ${x}, ${y} }[0]`, e, e),
    ),
  };
});

t.test("generated programs compile, and every value has the class that its static type says", async (t) => {
  const { run } = openSession();
  run(`
    record Spot, x : Int32
    COIN = Random.new(1)
    def tick; COIN.next_bool; end
    def twice; yield 1; yield "two"; end
    def seen(value, type); abort "#{value.inspect} is no #{type}" unless KNOWN[value.inspect]? == type.to_s; value; end
    KNOWN = {"1" => "Int32", "2.5" => "Float64", %("s") => "String", %("two") => "String", "nil" => "Nil", "true" => "Bool",
             "false" => "Bool", "'c'" => "Char", "7" => "Int64", ":k" => "Symbol", "Spot(@x=1)" => "Spot"}
  `);
  fc.assert(
    fc.property(expression, expression, (first, second) => {
      const { status, stderr } = run(`a = 1; b = nil; c = 2.5\n${first}\nr = ${second}\n{a, b, c, r}.each { |v| seen(v, v.class) }`);
      if (status !== 0) throw new Error(stderr);
    }),
    { seed: SEED, numRuns: 100 * SCALE, endOnFailure: true },
  );
  t.pass("held");
});

t.test("valid programs, cut and mutated, compile or give a diagnostic", async (t) => {
  const folder = path.join(ROOT, "test/cases/language");
  const programs = fs
    .readdirSync(folder)
    .filter((name) => name.endsWith(".cr"))
    .map((name) => fs.readFileSync(path.join(folder, name), "utf8"));
  // Exchanging whole words and lines keeps most mutants parseable, so that they reach the later phases.
  const mutate = (text, [from, to, byLine]) => {
    const pieces = byLine ? text.split(/(?<=\n)/) : text.split(/(?<![\w@])(?=[\w@])|(?<=\w)(?!\w)/);
    const choices = [...pieces.keys()].filter((index) =>
      byLine ? !/^\s*(def|end|class|struct|module|if)\b/.test(pieces[index]) : /^[\w@]/.test(pieces[index]),
    );
    return pieces.with(choices[to % choices.length], from % 5 === 0 ? "" : pieces[choices[from % choices.length]]).join("");
  };
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { minLength: 1, maxLength: 2 });
  const outcomes = { accepted: 0, refused: 0 };
  fc.assert(
    fc.property(fc.constantFrom(...programs), edits, (program, changes) => {
      try {
        openSession().program.load([new Source("mutant.cr", changes.reduce(mutate, program))]);
        outcomes.accepted++;
      } catch (error) {
        if (!(error instanceof CompileFailure) || error.message.includes("BUG")) throw error;
        outcomes.refused++;
      }
    }),
    { seed: SEED, numRuns: 100 * SCALE, endOnFailure: true },
  );
  t.ok(outcomes.accepted > 5 && outcomes.refused > 5, "both outcomes occur");
});
