// A plain HTTP::Server under wrk on loopback, beside node:http and native Crystal. Less time for each request is more requests a second.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const source = (name) => fileURLToPath(new URL(`http/${name}`, import.meta.url));
const SOAK_REQUESTS = 1_000_000;
const SAMPLES = 10;
const CLOCK_TICK_US = 10_000;

async function start([program, ...args]) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "inherit"] });
  const [port] = await Promise.race([
    once(child.stdout, "data"),
    once(child, "exit").then(() => Promise.reject(new Error(`${program} has ended`))),
  ]);
  return { child, url: `http://127.0.0.1:${Number(port)}/` };
}

const residentMb = ({ child }) => Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${child.pid}/status`, "utf8"))[1]) / 1024;

function processorUs({ child }) {
  const [user, system] = fs.readFileSync(`/proc/${child.pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 13);
  return (Number(user) + Number(system)) * CLOCK_TICK_US;
}

const wrkArguments = ({ url }, connections, seconds) => ["-t1", `-c${connections}`, `-d${seconds}s`, "--timeout", "10s", url];

function requestsIn(report) {
  if (/Socket errors|Non-2xx/.test(report)) throw new Error(`some requests failed:\n${report}`);
  return Number(/(\d+) requests in/.exec(report)[1]);
}

function load(bench, server, connections, seconds) {
  const before = processorUs(server);
  const { stdout } = bench.run(["wrk", ...wrkArguments(server, connections, seconds)]);
  const requests = requestsIn(stdout);
  return { eachUs: 1e6 / Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)[1]), processorUs: (processorUs(server) - before) / requests };
}

/** The connections stay open throughout. */
async function soak(bench, server) {
  const seconds = Math.ceil((1.2 * SOAK_REQUESTS * load(bench, server, 1000, 3).eachUs) / 1e6);
  const sizes = [];
  const sampling = setInterval(() => sizes.push(Math.round(residentMb(server))), (seconds * 1000) / SAMPLES);
  const { stdout } = await promisify(execFile)("wrk", wrkArguments(server, 1000, seconds));
  clearInterval(sampling);
  console.log(`  ${requestsIn(stdout)} requests on 1,000 connections, resident MB along the way: ${sizes.join(" ")}`);
}

export default async function (bench) {
  if (!bench.has("wrk")) return;
  const commands = { zoisite: [...bench.zoisite, "run", source("server.cr")], "node:http": [process.execPath, source("server.mjs")] };
  if (bench.wants("native") && bench.has("crystal")) {
    commands.native = [path.join(bench.folder, "native")];
    bench.run(["crystal", "build", "--release", "-o", commands.native[0], source("server.cr")]);
  }
  const servers = {};
  try {
    for (const [name, command] of Object.entries(commands)) load(bench, (servers[name] = await start(command)), 50, 2);
    const each = (measure) => Object.fromEntries(Object.entries(servers).map(([name, server]) => [name, () => measure(server)]));
    const options = { rounds: 3, unit: "µs" };
    await bench.compare(
      "50 connections",
      each((server) => load(bench, server, 50, 1).eachUs),
      options,
    );
    await bench.compare(
      "1,000 connections",
      each((server) => load(bench, server, 1000, 2).eachUs),
      options,
    );
    await bench.compare(
      "processor time",
      each((server) => load(bench, server, 50, 1).processorUs),
      options,
    );
    if (bench.wants("memory")) await soak(bench, servers.zoisite);
  } finally {
    for (const { child } of Object.values(servers)) child.kill();
  }
}
