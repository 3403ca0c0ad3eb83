// Crossings between the embedded Ruby and Crystal against a call through the js gem on stock ruby.wasm,
// large values against a plain copy, and Ruby's own speed against the stock VM's.
import { driveBlocking } from "../dist/src/exchange/index.js";
import { CROSSINGS, PLAIN_RUBY, timed, WARM_UP_ROUNDS } from "./bridge/crossings.mjs";
import { openStockRuby } from "./bridge/stock-ruby.mjs";
import { openRuby } from "./bridge/support.mjs";

const TEXT_SIZE = 32 << 20;
const ARRAY_SIZE = 1_000_000;

export default async function (bench) {
  const { vm, evaluate } = openRuby();
  const stock = await openStockRuby();
  const evaluateStock = (code) => Number(stock.eval(code).toString());
  const compare = async (label, contenders, unit) => {
    if (!bench.wants(label)) return;
    for (let round = 0; round < WARM_UP_ROUNDS; round++) for (const contender of Object.values(contenders)) contender();
    await bench.compare(label, contenders, { unit });
  };

  globalThis.add = (a, b) => a + b;
  stock.eval('require "js"');
  const each = (run, code, count, expected = count) => timed(() => run(code), expected, count, 1e6);
  const jsGem = each(evaluateStock, "js = JS.global; i = 0; i = js.call(:add, i, 1).to_i while i < 30_000; i", 30_000);
  for (const [label, code, count] of CROSSINGS) await compare(label, { zoisite: each(evaluate, code, count), "js gem call": jsGem }, "ns");

  const size = evaluate("->(value) { value.size }");
  const sizeInRuby = (value) => driveBlocking(size.call([value]));
  const text = Buffer.alloc(TEXT_SIZE, "text");
  const [string, numbers] = [text.toString(), Array.from({ length: ARRAY_SIZE }, (_, index) => index)];
  driveBlocking(vm.setGlobal("$large", [string, numbers]));
  const copyText = timed(() => Buffer.from(text).length, TEXT_SIZE);
  const copyArray = timed(() => numbers.slice().length, ARRAY_SIZE);
  await compare("32 MB string into Ruby", { zoisite: timed(() => sizeInRuby(string), TEXT_SIZE), "a plain copy": copyText }, "ms");
  await compare("32 MB string out", { zoisite: timed(() => evaluate("$large[0]").length, TEXT_SIZE), "a plain copy": copyText }, "ms");
  await compare("1M integers into Ruby", { zoisite: timed(() => sizeInRuby(numbers), ARRAY_SIZE), "a plain copy": copyArray }, "ms");
  await compare("1M integers out", { zoisite: timed(() => evaluate("$large[1]").length, ARRAY_SIZE), "a plain copy": copyArray }, "ms");

  for (const [label, code, result] of PLAIN_RUBY) {
    await compare(
      label,
      { zoisite: timed(() => evaluate(code), result), "stock ruby.wasm": timed(() => evaluateStock(code), result) },
      "ms",
    );
  }
  vm.close();
}
