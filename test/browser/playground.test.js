// The playground, as `zoisite playground` serves it to Chromium.
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import t from "tap";
import { CLI, execute } from "../support.js";
import { launch, ROOT, servePlayground, visitor } from "./support.js";

/** Links that people have stored must go on working. */
const FIRST_FORMAT_LINK = "v1.q1ZKLqosLknMUbJSKigtKVYwVNJRKipNqlSyUlKqBQA";

const [browser, site] = await Promise.all([launch(), servePlayground()]);
t.teardown(() => (site.close(), browser.close()));
const context = await browser.newContext();
context.setDefaultTimeout(120_000);
const requested = [];
context.on("request", (request) => requested.push(request.url()));

async function open(url) {
  const page = await context.newPage();
  page.on("pageerror", (error) => t.error(error));
  await page.goto(url);
  return [page, visitor(page)];
}

const [page, visit] = await open(site.url);
const hasAskedForRuby = () => requested.some((url) => url.endsWith(".wasm"));

t.test("what a program prints stays text, and Crystal alone needs no Ruby", async (t) => {
  t.equal(await visit.run('puts "<img src=x><b>é</b>"'), "<img src=x><b>é</b>\n");
  t.equal(await page.getByRole("log").locator("img, b").count(), 0);
  t.notOk(hasAskedForRuby());
});

t.test("an uncaught exception names its line", async (t) => {
  t.match(await visit.run('def fall\n  raise "down"\nend\nfall'), /Unhandled exception: down[^]*main\.cr:2/);
  t.equal(await visit.status.textContent(), "Exited with status 1");
});

t.test("an error is underlined as it is typed, until it is mended", async (t) => {
  const underline = page.locator(".cm-lintRange-error");
  await visit.type("Crystal", 'puts "😀".revrse');
  await page.locator("#mistake", { hasText: "revrse" }).waitFor();
  t.equal((await underline.allTextContents()).join(""), "revrse");
  await visit.type("Crystal", "puts 1");
  await t.resolves(underline.first().waitFor({ state: "detached" }));
});

t.test("the JavaScript can be seen", async (t) => {
  await visit.type("Crystal", "puts ARGV.size + 12345");
  await page.getByRole("tab", { name: "Output" }).press("ArrowRight");
  await visit.editor("JavaScript").getByText("function").first().waitFor();
  t.match(await visit.editor("JavaScript").textContent(), /function/);
});

t.test("Stop ends an endless loop and a flood, by keyboard too", async (t) => {
  await visit.type("Crystal", 'print "before"\nloop { }');
  await page.keyboard.press("ControlOrMeta+Enter");
  await page.getByRole("log").getByText("before").waitFor();
  await page.keyboard.press("ControlOrMeta+.");
  t.equal(await visit.ended(), "before");

  await visit.type("Crystal", '1.step { |n| puts "line #{n}"; STDERR.puts n }');
  await visit.press("Run");
  await page.getByRole("log").getByText("left out").first().waitFor();
  await visit.press("Stop");
  t.ok((await visit.ended()).length < 101_000);
  t.equal(await visit.status.textContent(), "Stopped");
  t.match(await visit.run("200_000.times { |n| puts n }"), /left out[^]*\n199999\n$/, "the end of a long output is kept");
});

t.test("each example prints what it does on Node", async (t) => {
  const folder = path.join(ROOT, "src/playground/examples");
  const textOf = (file) => (fs.existsSync(path.join(folder, file)) ? fs.readFileSync(path.join(folder, file), "utf8") : "");
  const names = ["plugin", "rb_ref", "blocks", "interface", "short_blocks", "fibers"];
  t.equal(await page.locator("#examples option:not([hidden])").count(), names.length);
  for (const [index, name] of names.entries()) {
    const cwd = t.testdir({ "main.cr": textOf(`${name}.cr`), "plugin.rb": textOf(`${name}.rb`) });
    await page.selectOption("#examples", { index: index + 1 });
    await visit.press("Run");
    if (index === 0) await t.resolves(page.getByRole("progressbar").waitFor(), "a bar shows while Ruby comes");
    const { stdout, status } = execute(process.execPath, [CLI, "run", "main.cr"], { cwd });
    t.same([await visit.ended(), status], [stdout, 0], name);
  }
  t.ok(hasAskedForRuby());
});

t.test("the language's and the bridge's programs print what they do on Node", async (t) => {
  await page.evaluate(() => void (globalThis.worker = new globalThis.Worker("worker.js", { type: "module" })));
  const stdoutOf = (crystal) =>
    new Promise((resolve) => {
      let stdout = "";
      globalThis.worker.onmessage = ({ data: { printed = [], ending } }) => {
        for (const { stream, text } of printed) if (stream === "stdout") stdout += text;
        if (ending) resolve(stdout + (ending.text ?? ""));
      };
      globalThis.worker.postMessage({ kind: "run", program: { crystal, ruby: "" } });
    });
  for (const folder of ["language", "bridge/core"].map((name) => path.join(ROOT, "test/cases", name))) {
    for (const name of fs.readdirSync(folder).filter((name) => name.endsWith(".cr"))) {
      const [source, expected] = [name, name.replace(/cr$/, "out")].map((file) => fs.readFileSync(path.join(folder, file), "utf8"));
      t.equal(await page.evaluate(stdoutOf, source), expected, name);
    }
  }
});

t.test("a link holds the program, which runs only when asked", async (t) => {
  await visit.type("Crystal", 'puts "</script> é #{6 * 7}"');
  await visit.type("Ruby", "# ünused");
  await visit.press("Share");
  await page.waitForURL(/#v1\./);
  const [other, guest] = await open(page.url());
  await guest.status.getByText("has not been run").waitFor();
  t.equal(await guest.editor("Ruby").textContent(), "# ünused");
  t.same([await guest.output(), other.workers().length], ["", 0]);
  t.equal(await guest.run(), "</script> é 42\n");

  const links = { [FIRST_FORMAT_LINK]: "has not been run", "v2.AAAA": "This link has format 2", "v1.AAAA": "This link is damaged" };
  for (const [fragment, words] of Object.entries(links)) {
    await other.goto(`${site.url}#${fragment}`);
    await t.resolves(guest.status.getByText(words).waitFor(), words);
  }
  t.equal(await guest.editor("Crystal").textContent(), "puts 1", "a bad link leaves the text alone");
});

t.test("the server gives out only the playground's files", async (t) => {
  const { hostname, port } = new URL(site.url);
  const statusOf = (path, method) =>
    new Promise((resolve) => http.request({ hostname, port, path, method }, (response) => resolve(response.resume().statusCode)).end());
  t.equal(hostname, "127.0.0.1");
  t.equal(await statusOf("/page.css?x"), 200);
  for (const path of ["/../zoisite.cjs", "/%2e%2e/zoisite.cjs", "/%", "/package.json"]) t.equal(await statusOf(path), 404, path);
  t.equal(await statusOf("/", "POST"), 405);
  const etag = (await fetch(site.url, { method: "HEAD" })).headers.get("etag");
  t.equal((await fetch(site.url, { headers: { "if-none-match": etag } })).status, 304, "what a browser has is not sent again");
  t.match(execute(process.execPath, [CLI, "playground", "--port", port]).stderr, `port ${port} is in use`);
  t.same(
    requested.filter((url) => !url.startsWith(site.url)),
    [],
    "the page asks no other server",
  );
});
