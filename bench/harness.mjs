// Takes measurements side by side, and prints them as ratios with their spread.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const figure = (value) => String(Number(value.toPrecision(3)));
const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

function describe(ratios) {
  const ratio = median(ratios);
  const spread = `${figure(Math.min(...ratios))} to ${figure(Math.max(...ratios))}`;
  return `${figure(ratio)}x (${spread}${ratio < 0.67 ? `; ${figure(1 / ratio)} times less` : ""})`;
}

export class Bench {
  /** The command that runs zoisite. */
  zoisite = [process.execPath, fileURLToPath(new URL("../dist/zoisite.cjs", import.meta.url))];

  /** `folder` is for scratch files, and is removed afterwards. */
  constructor(folder, filter = "") {
    this.folder = folder;
    this.filter = filter;
  }

  /** Whether the command line asked for the work with this label. */
  wants(label) {
    return label.includes(this.filter);
  }

  /** Whether a peer is installed. One that is not is named in the output. */
  has(program) {
    const found = !spawnSync(program, ["--version"]).error;
    if (!found) console.log(`  ${program} is not installed, so nothing is compared with it`);
    return found;
  }

  /** Runs a command, and gives its output and wall time. Throws if it fails, or prints other than `expect`. */
  run([program, ...args], { expect, ...options } = {}) {
    const start = performance.now();
    const { status, stdout, stderr, error } = spawnSync(program, args, { encoding: "utf8", maxBuffer: 1 << 28, ...options });
    const ms = performance.now() - start;
    if (status !== 0) throw new Error(`${program} ${args.join(" ")}: ${error?.message ?? stderr}`);
    if (expect !== undefined && stdout !== expect)
      throw new Error(`${args.at(-1)} printed ${JSON.stringify(stdout)}, not ${JSON.stringify(expect)}`);
    return { stdout, stderr, ms };
  }

  /**
   * Measures each contender in turn, `rounds` times over. A contender is a function that gives its
   * figure, where less is better, and the first is zoisite. Gives each peer's ratios, one for each round.
   */
  async compare(label, contenders, { rounds = 5, unit = "ms" } = {}) {
    if (!this.wants(label)) return {};
    const samples = new Map(Object.keys(contenders).map((name) => [name, []]));
    for (let round = 0; round < rounds; round++) {
      for (const [name, taken] of samples) taken.push(await contenders[name]());
    }
    const [[, ours], ...peers] = samples;
    const ratios = Object.fromEntries(peers.map(([name, theirs]) => [name, ours.map((value, round) => value / theirs[round])]));
    const columns = peers.map(([name, theirs]) => `${name} ${figure(median(theirs))} ${unit}: ${describe(ratios[name])}`.padEnd(46));
    console.log(`  ${label.padEnd(22)} ${`${figure(median(ours))} ${unit}`.padEnd(10)} ${columns.join(" ")}`.trimEnd());
    return ratios;
  }

  /** Prints the geometric mean, for each peer, of what several calls of `compare` gave. */
  summarize(label, results) {
    for (const peer of Object.keys(results[0] ?? {})) {
      const rounds = results[0][peer].map((_, round) => geometricMean(results.map((result) => result[peer][round])));
      console.log(`  ${label}, against ${peer}: ${describe(rounds)}`);
    }
  }
}
