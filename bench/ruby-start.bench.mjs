// A Crystal host that wraps a module and runs Ruby, from start to exit, against booting stock ruby.wasm.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const HOST = `require "anyolite"

module Tools
  def self.add(a : Int32, b : Int32)
    a + b
  end
end

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, Tools)
  Anyolite.eval("puts Tools.add(1, 2)")
end
`;

const REPORT_PEAK = `if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => require("node:fs").writeSync(2, "peak " + process.resourceUsage().maxRSS));
}`;

export default async function (bench) {
  const [host, reporter] = ["host.cr", "peak.cjs"].map((name) => path.join(bench.folder, name));
  fs.writeFileSync(host, HOST);
  fs.writeFileSync(reporter, REPORT_PEAK);
  const ours = [...bench.zoisite, "run", host];
  const stockRuby = fileURLToPath(new URL("bridge/stock-ruby.mjs", import.meta.url));
  // With fast calls, node:wasi can crash the process.
  const stock = [process.execPath, "--no-turbo-fast-api-calls", stockRuby, "puts 1 + 2"];
  const run = (command, cache = "cache") =>
    bench.run(command, { expect: "3\n", env: { ...process.env, ZOISITE_CACHE_DIR: path.join(bench.folder, cache) } });
  const peak = ([node, ...rest]) => Number(/peak (\d+)/.exec(run([node, "--require", reporter, ...rest]).stderr)[1]) / 1024;

  let cold = 0;
  run(ours);
  await bench.compare("caches warm", { zoisite: () => run(ours).ms, "stock ruby.wasm": () => run(stock).ms });
  await bench.compare(
    "first run",
    { zoisite: () => run(ours, `cold-${cold++}`).ms, "stock ruby.wasm": () => run(stock).ms },
    { rounds: 3 },
  );
  await bench.compare("peak memory", { zoisite: () => peak(ours), "stock ruby.wasm": () => peak(stock) }, { rounds: 3, unit: "MB" });
}
