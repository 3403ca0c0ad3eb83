import fc from "fast-check";
import t from "tap";
import { CompileFailure } from "../../dist/src/source/diagnostic.js";
import { fileLoader } from "../../dist/src/host/node/file-loader.js";
import { expandInlineMacro } from "../../dist/src/crystal/macros/index.js";
import { methodNames } from "../../dist/src/crystal/macros/methods/index.js";
import { Source } from "../../dist/src/source/source.js";
import { parse } from "../../dist/src/crystal/syntax/index.js";
import { Program } from "../../dist/src/crystal/types/model/program.js";

const program = new Program({ loader: fileLoader(process.cwd()), flags: new Set(), print: () => {}, warn: () => {} });
const { top } = program;
const context = { program, type: top, scope: { owner: top, self: top }, def: parse(new Source("f.cr", "def f(a, *b); end")), locals: [] };

const VALUES = {
  NumberLiteral: ["0", "-1", "3", "255_u8", "2147483647", "1.5", "1e308", "1_f32"],
  StringLiteral: ['""', '"é b"', '"12"', ":a", '"a".id', "'c'"],
  ArrayLiteral: ["[1, 2]", "([] of Nil)", '{"a", 1}', "[[1], [2]]"],
  HashLiteral: ["{1 => 2}", "{a: 1}"],
  RangeLiteral: ["(1..2)", "(..)", "(-5...9)", '("a"..)'],
  TypeNode: [
    "Int32",
    "Tuple",
    "Tuple(Int32)",
    "NamedTuple(a: Nil)",
    "Union(Int32, Nil)",
    "Int32.class",
    "NoReturn",
    "Array.type_vars[0]",
    "@type",
  ],
  Def: ["@def"],
  Arg: ["@def.args[0]"],
  RegexLiteral: ["/(a)?/", "/\\b/", "nil"],
};

const anyValue = fc.constantFrom(...Object.values(VALUES).flat());
const callOn = ([kind, values]) =>
  fc
    .tuple(
      fc.constantFrom(...values),
      fc.constantFrom(...methodNames({ kind })),
      fc.array(anyValue, { maxLength: 2 }),
      fc.constantFrom("", "", " { |a, b| a }"),
    )
    .map(([receiver, name, args, block]) => `(${receiver}).${name}(${args.join(", ")})${block}`);

let evaluated = 0;

/** Throws unless the expression gives a value or a compile error. */
function evaluate(code) {
  try {
    expandInlineMacro(parse(new Source("main.cr", `{{ (${code}).stringify }}`)), context);
    evaluated++;
  } catch (error) {
    if (!(error instanceof CompileFailure)) throw error;
  }
}

const calls = fc.oneof(...Object.entries(VALUES).map(callOn));
const { failed, counterexample, error } = fc.check(fc.property(calls, evaluate), { seed: 3, numRuns: 8000, endOnFailure: true });
t.notOk(failed, "any built-in method, given any arguments, gives a value or a compile error", { counterexample, error });
t.ok(evaluated > 500, "many of the calls are valid");
