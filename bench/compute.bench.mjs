// The programs in `compute/`, beside `crystal build --release` and beside the same programs in Ruby with YJIT.
// Each run is a fresh process that times one call of the program, so warming up counts and compiling does not.
//
// BENCH_RUBY names the Ruby to run, in place of `ruby`. A run of all the programs beside both peers draws docs/compute.svg.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { ratioChart } from "./compute/chart.mjs";

const PROGRAMS = fileURLToPath(new URL("compute", import.meta.url));
const CHART = fileURLToPath(new URL("../docs/compute.svg", import.meta.url));
const RESULTS = JSON.parse(fs.readFileSync(path.join(PROGRAMS, "results.json"), "utf8"));
const RUBY = process.env.BENCH_RUBY ?? "ruby";

/** It measures what native backtraces cost, so the means leave it out. */
const OUTLIER = "exceptions";

/** The same in Crystal and in Ruby. Only Linux tells a process its peak memory this way. */
const PRINT_PEAK = `puts File.exists?("/proc/self/status") ? File.read("/proc/self/status")[/VmHWM:\\s*(\\d+)/, 1] : "NaN"`;

const moduleOf = (name) => name[0].toUpperCase() + name.slice(1);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function crystalDriver(bench, file, names) {
  const requires = names.map((name) => `require ${JSON.stringify(path.relative(bench.folder, path.join(PROGRAMS, name)))}\n`);
  const cases = names.map((name) => `when "${name}" then ${moduleOf(name)}.run.to_s\n`);
  const timed = `start = Time.monotonic\nresult = case ARGV[0]\n${cases.join("")}end\nelapsed = Time.monotonic - start\n`;
  fs.writeFileSync(path.join(bench.folder, file), `${requires.join("")}${timed}puts result, elapsed.total_milliseconds\n${PRINT_PEAK}\n`);
  return path.join(bench.folder, file);
}

function rubyCommand(name) {
  const clock = "Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)";
  const script = `start = ${clock}; puts ${moduleOf(name)}.run, ${clock} - start; ${PRINT_PEAK.replace("exists?", "exist?")}`;
  return [RUBY, "--yjit", "-r", path.join(PROGRAMS, name), "-e", script];
}

function measure(bench, name, command) {
  const [result, ms, kilobytes] = bench.run(command).stdout.split("\n");
  if (result !== RESULTS[name]) throw new Error(`${name} gave ${result} under ${command[0]}, not ${RESULTS[name]}`);
  return { ms: Number(ms), megabytes: Number(kilobytes) / 1024 };
}

/** The peers that are installed, each by its name and version, with its command for a program. */
function peersOf(bench, names) {
  const peers = [];
  if (bench.has("crystal")) {
    const native = path.join(bench.folder, "native");
    bench.run(["crystal", "build", "--release", "-o", native, crystalDriver(bench, "native.cr", names)]);
    peers.push({ label: `Crystal ${bench.run(["crystal", "env", "CRYSTAL_VERSION"]).stdout.trim()}`, command: (name) => [native, name] });
  }
  if (bench.has(RUBY)) {
    const describe = `print "Ruby #{RUBY_VERSION} #{defined?(RubyVM::YJIT) && RubyVM::YJIT.enabled? ? "with YJIT" : "with no JIT"}"`;
    // Ruby takes seconds and varies little, so it runs once.
    peers.push({ label: bench.run([RUBY, "--yjit", "-e", describe]).stdout, command: rubyCommand, once: true });
  }
  return peers;
}

async function compareOne(bench, name, peers) {
  const driver = crystalDriver(bench, `${name}.cr`, [name]);
  const sides = [{ label: "zoisite", command: () => [...bench.zoisite, "run", driver, "--", name] }, ...peers];
  const runs = sides.map(() => []);
  const contenders = sides.map(({ label, command, once }, side) => {
    const take = () => {
      if (!once || runs[side].length === 0) runs[side].push(measure(bench, name, command(name)));
      return runs[side].at(-1).ms;
    };
    return [label, take];
  });
  const ratios = await bench.compare(name, Object.fromEntries(contenders));
  const peaks = sides.map(({ label }, side) => `${label} ${Math.round(median(runs[side].map(({ megabytes }) => megabytes)))} MB`);
  console.log(`  ${"".padEnd(22)} peak memory: ${peaks.join(", ")}`);
  return ratios;
}

export default async function compute(bench) {
  const names = Object.keys(RESULTS).filter((name) => bench.wants(name));
  const peers = peersOf(bench, names);
  const results = new Map();
  for (const name of names) results.set(name, await compareOne(bench, name, peers));
  results.delete(OUTLIER);
  bench.summarize(`Geometric mean of ${results.size}, without ${OUTLIER}`, [...results.values()]);

  if (peers.length < 2 || names.length < Object.keys(RESULTS).length) return;
  const series = peers.map(({ label }) => ({ label, ratios: [...results.values()].map((ratios) => median(ratios[label])) }));
  fs.writeFileSync(CHART, ratioChart(`zoisite's time on Node ${process.versions.node}, over each peer's`, [...results.keys()], series));
  console.log(`  The chart is in ${path.relative(process.cwd(), CHART)}`);
}
