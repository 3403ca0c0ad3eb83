import { spawnSync } from "node:child_process";
import path from "node:path";
import t from "tap";
import ts from "typescript";
import { Source } from "../../dist/src/source/source.js";
import { stubsFor } from "../../dist/src/crystal-peer/index.js";
import { capturing } from "../session.js";
import { here, sourceAt } from "./support.js";

const stubs = (format) => stubsFor({ sources: [sourceAt(here("programs", "odd_names.cr"))], ...capturing() }, format);

function hasLines(t, text, lines) {
  const written = text.split("\n").map((line) => line.trim());
  for (const line of lines) t.ok(written.includes(line), line);
}

t.test("RBS", async (t) => {
  const text = stubs("rbs");
  hasLines(t, text, [
    "# Adds a line.",
    "class Basket < ::Shop::Holder",
    "include ::Enumerable[::Shop::Line]",
    "WEIGHTS: ::Hash[::String, ::Array[::Float]]",
    "def initialize: (::String owner, ?(::Shop::Size | :small | :extra_large) size) -> void",
    "| (label: ::String, ?cents: ::Integer) -> ::Shop::Basket",
    "def split: (::Integer first, second: (::Float | ::Integer)) -> [ ::Integer, ::Float ]",
    "def watch: () ?{ (*untyped) -> untyped } -> nil",
    "def zoom: (::Integer level, ?smooth: bool) -> nil",
    "def shows?: (city: ::String) -> bool",
    "def fail: () -> bot",
  ]);
  const folder = t.testdir({ "shop.rbs": text });
  const validate = 'require "rbs"; require "rbs/cli"; RBS::CLI.new(stdout: $stdout, stderr: $stderr).run(ARGV)';
  const { status, stderr } = spawnSync("ruby", ["-e", validate, "--", "-I", folder, "validate", "--silent"], { encoding: "utf8" });
  t.equal(status, 0, "rbs validate accepts it", { stderr });
});

t.test("the keyword annotations decide how a stub takes its arguments", async (t) => {
  const methods =
    "def self.of(a : Int32, b : Int32 = 1) : Nil\nend\ndef at?(a : Int32, b : Int32 = 1) : Nil\nend\ndef go(a : Int32, b : Int32 = 1) : Nil\nend";
  const ROWS = [
    ["@[Anyolite::NoKeywordArgs]", "def go: (::Integer a, ?::Integer b) -> nil"],
    ["@[Anyolite::WrapWithoutKeywordsInstanceMethod(go, 1)]", "def go: (::Integer a, ?b: ::Integer) -> nil"],
    ["@[Anyolite::WrapWithoutKeywordsClassMethod(of)]", "def self.of: (::Integer a, ?::Integer b) -> nil"],
    ['@[Anyolite::ForceKeywordArgInstanceMethod("at?")]', "def at?: (a: ::Integer, ?b: ::Integer) -> nil"],
    ["@[Anyolite::ForceKeywordArgClassMethod(of)]", "def self.of: (a: ::Integer, ?b: ::Integer) -> nil"],
    ["ANYOLITE_DEFAULT_OPTIONAL_ARGS_TO_KEYWORD_ARGS = true", "def go: (::Integer a, ?b: ::Integer) -> nil"],
  ];
  for (const [heading, line] of ROWS) {
    const sources = [new Source("cart.cr", `${heading}\nclass Cart\n${methods}\nend`)];
    t.match(stubsFor({ sources, ...capturing() }, "rbs"), new RegExp(`${line.replace(/[?().]/g, "\\$&")}\n(?! *\\|)`), heading);
  }
});

t.test("TypeScript", async (t) => {
  const text = stubs("dts");
  hasLines(t, text, ["/** Adds a line. */", '"Shop::LIMIT": number | bigint;', 'call(method: "fail", args?: []): never;']);
  const use = `
    import type { $Library } from "./shop.js";
    declare const bridge: $Library;
    const basket = bridge.constant("Shop::Basket").call("new", ["me"]).call("add", ["tea"], { kwargs: { cents: 2 } });
    export const cents: number[] = [...basket].map((line) => line.call("cents"));
    export const greeting: Promise<string> = bridge.callAsync("greet", ["you"], { block: async (name) => name.length });
    // @ts-expect-error a label is a string
    basket.call("add", [1]);`;
  const folder = t.testdir({ "shop.d.ts": text, "use.ts": use });
  const options = {
    strict: true,
    noEmit: true,
    types: [],
    lib: ["lib.es2015.d.ts"],
    target: ts.ScriptTarget.ES2015,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    module: ts.ModuleKind.ESNext,
  };
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([path.join(folder, "use.ts")], options));
  t.same(
    problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
    [],
    "tsc accepts it, and code that uses it",
  );
});
