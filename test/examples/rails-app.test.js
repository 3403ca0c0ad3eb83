// The Rails example, on real Rails and Puma.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { ROOT, execute, scratchFolder, start } from "../support.js";

const TEA = { 1: 100, 6: 550, 25: 2150 };
const ENV = { RUBYLIB: path.join(ROOT, "ruby/lib"), PORT: "0", LANG: "C.UTF-8" };

function copyOfApp(t) {
  const folder = scratchFolder(t);
  fs.cpSync(path.join(ROOT, "examples/rails-app"), folder, { recursive: true, filter: (file) => !file.endsWith("Gemfile") });
  return folder;
}

async function serve(t, cwd, env, lastWords) {
  const { child, until } = start(t, "puma", ["-C", "config/puma.rb"], { cwd, env: { ...ENV, ...env } });
  child.stderr.resume();
  let printed = "";
  for (const words of lastWords) printed += await until(words);
  const [address] = /http:\/\/127\.0\.0\.1:\d+/.exec(printed);
  return (route) => fetch(address + route, { headers: { connection: "close", accept: "text/html" } });
}

function cheapestTea(count) {
  const cheapest = [0];
  for (let wanted = 1; wanted <= count; wanted++) {
    cheapest.push(Math.min(...Object.entries(TEA).map(([size, cents]) => cents + cheapest[Math.max(0, wanted - size)])));
  }
  return { sku: "tea", count, cents: cheapest[count] };
}

/** Eight clients at once, each with its share of the requests. */
async function quotes(get, total) {
  const answers = [];
  const client = async (first) => {
    for (let count = first; count < total; count += 8) {
      const response = await get(`/quote?sku=tea&count=${count}`);
      answers[count] = response.ok ? await response.json() : response.status;
    }
  };
  await Promise.all(Array.from({ length: 8 }, (_, first) => client(first)));
  return answers;
}

const rightQuotes = (total) => Array.from({ length: total }, (_, count) => cheapestTea(count));

t.test("in production, preloaded by two workers of four threads", async (t) => {
  const get = await serve(t, copyOfApp(t), { RAILS_ENV: "production" }, ["booted", "booted"]);
  t.same(await quotes(get, 400), rightQuotes(400), "400 requests are answered rightly");
  t.match((await get("/quote?sku=tea")).headers.get("server-timing"), /^crystal;dur=\d+\.\d+$/, "calls are seen through Notifications");
  const unknown = await get("/quote?sku=air");
  t.same([unknown.status, await unknown.json()], [404, { error: "nothing is sold as air", sku: "air" }], "rescue_from takes its exception");

  const bridges = async () => {
    const byWorker = new Map();
    for (let round = 0; round < 200 && byWorker.size < 2; round++) {
      const responses = await Promise.all(Array.from({ length: 12 }, () => get("/health")));
      for (const { worker, bridge } of await Promise.all(responses.map((response) => response.json()))) {
        if (worker) byWorker.set(worker, bridge);
      }
    }
    return byWorker;
  };
  const [[worker, killed], [other, spared]] = await bridges();
  t.not(killed, spared, "each worker has its own bridge");
  process.kill(killed, "SIGKILL");
  const meanwhile = await quotes(get, 80);
  t.ok(meanwhile.filter((answer) => answer === 503).length <= 4, "only the calls that find the bridge dead fail");
  t.same(
    meanwhile.map((answer, count) => (answer === 503 ? cheapestTea(count) : answer)),
    rightQuotes(80),
    "the others are right",
  );
  const after = await bridges();
  t.ok(after.has(worker) && after.get(worker) !== killed && after.get(other) === spared, "that worker has a new bridge");
  t.same(await quotes(get, 80), rightQuotes(80), "and goes on");
});

t.test("in development", async (t) => {
  const folder = copyOfApp(t);
  const file = path.join(folder, "app/crystal/pricing.cr");
  const source = fs.readFileSync(file, "utf8");
  const get = await serve(t, folder, { RAILS_ENV: "development", WEB_CONCURRENCY: "0" }, ["Use Ctrl-C"]);
  const cents = async () => (await (await get("/quote?sku=tea")).json()).cents;
  t.equal(await cents(), 100);
  fs.writeFileSync(file, source.replace("1 => 100", "1 => 120"));
  t.equal(await cents(), 120, "an edit is reloaded");

  const mistakes = [
    ["a syntax error", "cheapest = [0]", "cheapest = [0 0]"],
    ["a type error in a method", "cheapest.last", "cheapest.lastt"],
  ];
  for (const [kind, right, wrong] of mistakes) {
    fs.writeFileSync(file, source.replace(right, wrong));
    const line = source.split("\n").findIndex((text) => text.includes(right)) + 1;
    for (const turn of ["first", "second"]) {
      const response = await get("/quote?sku=tea");
      const page = await response.text();
      t.ok(response.status === 500 && page.includes("Zoisite::CompileError"), `${kind} is on the error page of the ${turn} request`);
      t.match(page, new RegExp(`around line <strong>#${line}<[^]*class="line active">.*${wrong.slice(0, 10)}`), "with the Crystal line");
    }
  }
  fs.writeFileSync(file, source);
  t.equal(await cents(), 100, "a correction is reloaded");
});

t.test("the task for deployment", async (t) => {
  const cwd = copyOfApp(t);
  const cache = scratchFolder(t);
  const precompile = () => execute("rake", ["zoisite:precompile"], { cwd, env: { ...ENV, ZOISITE_CACHE_DIR: cache } });
  t.match(precompile(), { status: 0 });
  t.not(fs.readdirSync(cache).length, 0, "it fills the cache");
  fs.appendFileSync(path.join(cwd, "app/crystal/pricing.cr"), "\ndef never_called(n : Int32)\n  n.nope\nend\n");
  t.match(precompile(), { status: 1, stderr: /pricing\.cr:\d+[^]*undefined method 'nope'/ }, "it finds a mistake that no call has reached");
});
