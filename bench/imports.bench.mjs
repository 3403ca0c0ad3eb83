// What a call from JavaScript into Crystal costs through an import, against a Handle, and a typed array against a copy of it.
import { Bridge } from "../dist/src/index.js";

const SOURCE = `
  class Meter
    getter total = 0.0

    def add(a : Int32, b : Int32) : Int32
      a &+ b
    end

    def scale(value : Float64) : Float64
      value * 1.5
    end

    def in_array(samples : Array(Float64)) : Float64
      samples.last
    end

    def in_slice(samples : Slice(Float64)) : Float64
      samples.last
    end
  end`;

/** The CPU time of one turn of the loop, in a unit of which a microsecond has `perMicrosecond`. */
const each = (count, perMicrosecond, loop) => {
  loop(count);
  return () => {
    const start = process.cpuUsage();
    loop(count);
    const { user, system } = process.cpuUsage(start);
    return ((user + system) * perMicrosecond) / count;
  };
};

/** Each loop is compiled apart, so that no call site is shared between contenders. */
const loopOf = (call, subject, samples) =>
  new Function("it", "samples", `return (count) => { for (let i = 0; i < count; i++) ${call}; }`)(subject, samples);

export default async function (bench) {
  const bridge = await Bridge.open();
  const meter = new (await bridge.import({ language: "crystal", source: SOURCE })).Meter();
  const handle = bridge.constant("Meter").call("new");
  for (const [label, imported, byName] of [
    ["two integers", "it.add(i, 1)", 'it.call("add", [i, 1])'],
    ["a float", "it.scale(i + 0.5)", 'it.call("scale", [i + 0.5])'],
    ["a getter", "it.total", 'it.call("total")'],
  ]) {
    const contenders = { zoisite: each(1e6, 1000, loopOf(imported, meter)), "Handle#call": each(1e6, 1000, loopOf(byName, handle)) };
    await bench.compare(label, contenders, { unit: "ns" });
  }
  const samples = Float64Array.from({ length: 1e6 }, (_, index) => index / 7);
  for (const [label, method] of [
    ["1e6 floats to Array", "inArray"],
    ["1e6 floats to Slice", "inSlice"],
  ]) {
    await bench.compare(label, {
      zoisite: each(20, 0.001, loopOf(`it.${method}(samples)`, meter, samples)),
      "slice()": each(20, 0.001, loopOf("samples.slice()", meter, samples)),
    });
  }
  bridge.close();
}
