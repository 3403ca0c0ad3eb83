import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";
import { ROOT, execute, scratchFolder, zoisite } from "../support.js";

const example = fileURLToPath(new URL("../../examples/site-generator/", import.meta.url));

const generate = (site, output) => zoisite(["run", "generate.cr", "--", site, output], { cwd: example });

t.test("the sample site is built through its Ruby filters", async (t) => {
  const output = t.testdir();
  t.has(generate("site", output), { status: 0, stdout: "estuary.md -> estuary.html\ntides.md -> tides.html\n", stderr: "" });
  t.same(fs.readFileSync(`${output}/estuary.html`, "utf8").split("\n").slice(2), [
    "<title>Waders &amp; tides -- a primer</title>",
    "<h1>Waders &amp; tides – a primer</h1>",
    '<p class="byline">14 September 2024 · 24 words, 1 min</p>',
    '<h2 id="estuary-when-to-go">When to go</h2>',
    "<p>Arrive <em>two hours</em> before high water… the birds come to you.</p>",
    '<h2 id="estuary-what-to-bring">What to bring</h2>',
    '<ul><li>A scope</li><li>The <a href="tides.html">tide table</a></li></ul>',
    "",
  ]);
});

t.test("a plugin that raises stops the build with its message", async (t) => {
  const site = t.testdir({
    "layout.html": "{{ title | broken }}",
    pages: { "only.md": "title: Only\n\nText" },
    plugins: { "broken.rb": 'def Filters.broken(_text, page) = raise("cannot filter #{page.slug}")' },
  });
  t.match(generate(site, `${site}/out`), { status: 1, stderr: /^generate: .*cannot filter only/ });
});

t.test("built, it gives the same pages from a folder that holds only ruby.wasm beside it", async (t) => {
  const [folder, expected, output] = [scratchFolder(t), scratchFolder(t), scratchFolder(t)];
  t.has(zoisite(["build", "generate.cr", "-o", path.join(folder, "generate.mjs")], { cwd: example }), { status: 0, stderr: "" });
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(path.join(ROOT, "node_modules/@ruby"), path.join(folder, "node_modules/@ruby"));
  t.same(execute(process.execPath, ["generate.mjs", path.join(example, "site"), output], { cwd: folder }), generate("site", expected));
  const pagesIn = (site) => fs.readdirSync(site).map((name) => [name, fs.readFileSync(path.join(site, name), "utf8")]);
  t.equal(pagesIn(output).length, 2);
  t.same(pagesIn(output), pagesIn(expected));
});
