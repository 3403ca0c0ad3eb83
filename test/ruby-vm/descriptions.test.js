import fs from "node:fs";
import t from "tap";
import { rubyAssets, rubyPackageFolder } from "../../dist/src/host/node/ruby-assets.js";
import { describeBuild } from "../../dist/src/ruby-vm/describe/index.js";
import { buildOf } from "../../dist/src/ruby-vm/builds/index.js";
import { repairModule } from "../../dist/src/ruby-vm/wasm/repair-module.js";
import { repairs } from "../../dist/src/ruby-vm/wasm/repairs.js";
import { descriptionFile, indexFile, versions } from "../../scripts/describe-ruby.mjs";

const moduleOf = (version, name = "ruby") => fs.readFileSync(`${rubyPackageFolder(buildOf(version).package)}/dist/${name}+stdlib.wasm`);

t.setTimeout(300_000);

t.test("the committed descriptions are what the script writes", async (t) => {
  t.same(versions, ["3.3", "3.4", "4.0"]);
  for (const make of [indexFile, ...versions.map((version) => () => descriptionFile(version))]) {
    const { filepath, text } = await make();
    t.equal(fs.readFileSync(filepath, "utf8"), text, filepath.split("/").at(-1));
  }
});

t.test("a build that breaks an assumption gets no description", async (t) => {
  const [stock, debug] = [moduleOf("3.3"), moduleOf("3.3", "ruby.debug")];
  const describe = (debug) => () => describeBuild(buildOf("3.3"), stock, debug, rubyAssets);
  t.throws(describe(moduleOf("3.4", "ruby.debug")), /the debug module is of another build/);
  t.throws(describe(stock), /no section named name/);
  debug.write("X", debug.lastIndexOf("\0RUBY_Qundef\0") + 1);
  t.throws(describe(debug), /the constant RUBY_Qundef was not found/);
});

t.test("a repair that does not find exactly what it expects fails by name", async (t) => {
  const stock = moduleOf("4.0");
  const { functions } = buildOf("4.0").code;
  const cases = [
    [(code) => code.text.ASCII++, /"make the locale, and so ENV, UTF-8" does not fit __nl_langinfo_l in Ruby 4\.0: .* 0 times, not 1/],
    [(code) => (code.parsers = 1), /"call a script's top level <main>" .* 3 times, not 2/],
    [(code) => (code.faults.overflowsWithoutBacktrace = true), /"give SystemStackError a backtrace" .* 0 times/],
    [(code) => (code.functions.sbrk = functions.cont_free), /"limit the heap" .* another signature/],
    [(code) => code.interpreter.callSite++, /"split the interpreter" .* Asyncify's guards/],
  ];
  for (const [spoil, message] of cases) {
    const build = structuredClone(buildOf("4.0"));
    spoil(build.code);
    t.throws(() => repairModule(stock, build), message);
  }
});

t.test("a repair that a build does not need is not applied to it", async (t) => {
  const [older, newer] = ["3.3", "4.0"].map((version) => repairs(buildOf(version)).map(({ name }) => name));
  t.same(
    older.filter((name) => !newer.includes(name)),
    ["reset the stack pointer after a jump", "free the jump buffer of a skipped frame", "give SystemStackError a backtrace"],
  );
  t.notOk(older.includes("shrink the shape cache"));
});
