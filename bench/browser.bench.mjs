// The playground in Chromium: what it downloads before its first Crystal result, and its speed beside Node's.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { findChromium } from "../scripts/chromium.mjs";
import { launch, servePlayground, visitor } from "../test/browser/support.js";

const MOST_DOWNLOADED = 1_500_000;
const PROGRAMS = ["nbody", "hailstones", "lexer", "maze"];

const computeFile = (name) => fs.readFileSync(new URL(`compute/${name}`, import.meta.url), "utf8");
const RESULTS = JSON.parse(computeFile("results.json"));

/** It times one call of the program, so warming up counts and compiling does not. */
const timed = (name) => `${computeFile(`${name}.cr`)}
start = Time.monotonic
puts ${name[0].toUpperCase()}${name.slice(1)}.run, (Time.monotonic - start).total_milliseconds`;

function millisecondsIn(output, name) {
  const [result, ms] = output.split("\n");
  if (result !== RESULTS[name]) throw new Error(`${name} gave ${output}, not ${RESULTS[name]}`);
  return Number(ms);
}

async function firstDownload(browser, url) {
  const page = await browser.newPage();
  const urls = new Set();
  // Each file counts once, since a second Worker finds it in the browser's cache.
  page.context().on("request", (request) => urls.add(request.url()));
  await page.goto(url);
  const output = await visitor(page).run("puts (1..10).map { |n| n * n }.sum");
  if (output !== "385\n") throw new Error(`the playground printed ${output}`);
  const bytes = (await Promise.all([...urls].map(transferredSize))).reduce((sum, size) => sum + size);
  console.log(
    `  first download         ${(bytes / 1e6).toFixed(2)} MB in ${urls.size} files: ${(bytes / MOST_DOWNLOADED).toFixed(2)}x the bound of 1.5 MB`,
  );
  await page.close();
}

async function transferredSize(url) {
  const [response] = await once(http.get(url, { headers: { "accept-encoding": "gzip" } }), "response");
  return Buffer.concat(await response.toArray()).length;
}

export default async function (bench) {
  if (!bench.has(findChromium() ?? "chromium")) return;
  const [browser, site] = await Promise.all([launch(), servePlayground()]);
  try {
    if (bench.wants("first download")) await firstDownload(browser, site.url);
    const page = await browser.newPage();
    const results = [];
    for (const name of PROGRAMS.filter((name) => bench.wants(name))) {
      const file = path.join(bench.folder, `${name}.cr`);
      fs.writeFileSync(file, timed(name));
      const contenders = {
        async Chromium() {
          await page.goto(site.url);
          return millisecondsIn(await visitor(page).run(timed(name)), name);
        },
        Node: () => millisecondsIn(bench.run([...bench.zoisite, "run", file]).stdout, name),
      };
      results.push(await bench.compare(name, contenders, { rounds: 3 }));
    }
    bench.summarize("all programs", results);
  } finally {
    site.close();
    await browser.close();
  }
}
