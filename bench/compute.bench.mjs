// The programs in `compute/`, beside `crystal build --release` and beside the same programs in Ruby.
// Each run is a fresh process that times one call of the program, so warming up counts and compiling does not.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const PROGRAMS = fileURLToPath(new URL("compute", import.meta.url));
const RESULTS = JSON.parse(fs.readFileSync(path.join(PROGRAMS, "results.json"), "utf8"));

const moduleOf = (name) => name[0].toUpperCase() + name.slice(1);

function crystalDriver(bench, file, names) {
  const requires = names.map((name) => `require ${JSON.stringify(path.relative(bench.folder, path.join(PROGRAMS, name)))}\n`);
  const cases = names.map((name) => `when "${name}" then ${moduleOf(name)}.run.to_s\n`);
  const timed = `start = Time.monotonic\nresult = case ARGV[0]\n${cases.join("")}end\nelapsed = Time.monotonic - start\n`;
  fs.writeFileSync(path.join(bench.folder, file), `${requires.join("")}${timed}puts result, elapsed.total_milliseconds\n`);
  return path.join(bench.folder, file);
}

function rubyCommand(name) {
  const clock = "Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_millisecond)";
  return ["ruby", "-r", path.join(PROGRAMS, name), "-e", `start = ${clock}; puts ${moduleOf(name)}.run, ${clock} - start`];
}

function timeOf(bench, name, command) {
  const [result, ms] = bench.run(command).stdout.split("\n");
  if (result !== RESULTS[name]) throw new Error(`${name} gave ${result} under ${command[0]}, not ${RESULTS[name]}`);
  return Number(ms);
}

export default async function compute(bench) {
  const names = Object.keys(RESULTS).filter((name) => bench.wants(name));
  const [hasCrystal, hasRuby] = [bench.has("crystal"), bench.has("ruby")];
  const native = path.join(bench.folder, "native");
  if (hasCrystal) bench.run(["crystal", "build", "--release", "-o", native, crystalDriver(bench, "native.cr", names)]);

  const results = [];
  for (const name of names) {
    const driver = crystalDriver(bench, `${name}.cr`, [name]);
    const contenders = { zoisite: () => timeOf(bench, name, [...bench.zoisite, "run", driver, "--", name]) };
    if (hasCrystal) contenders.native = () => timeOf(bench, name, [native, name]);
    // MRI takes seconds and varies little, so it runs once.
    let rubyTime;
    if (hasRuby) contenders.MRI = () => (rubyTime ??= timeOf(bench, name, rubyCommand(name)));
    results.push(await bench.compare(name, contenders));
  }
  bench.summarize(`Geometric mean of ${names.length}`, results);
}
