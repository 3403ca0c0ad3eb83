import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { imageCache } from "../../dist/src/host/node/image-cache.js";
import { CLI, scratchFolder, start } from "../support.js";
import { cached, compiled, project } from "./support.js";

t.test("a damaged image costs only time", async (t) => {
  const { run, images } = project(t, { "main.cr": "puts 41 + 1" });
  run();
  const [image] = images();
  const whole = fs.readFileSync(image);
  const flipped = Buffer.from(whole);
  flipped[whole.lastIndexOf("41")] = 0x35;
  for (const [kind, bytes] of Object.entries({ flipped, half: whole.subarray(0, whole.length >> 1), empty: "" })) {
    fs.writeFileSync(image, bytes);
    t.same(run(), compiled("42\n"), kind);
  }
  t.same(run(), cached("42\n"));
});

t.test("so does a cache that cannot be written", async (t) => {
  const { cache, run } = project(t, { "main.cr": "def down(n)\n  n == 0 ? 0 : down(n - 1) + 1\nend\nputs down(100_000)" });
  fs.writeFileSync(cache, "a file where the folder should be");
  t.same([run(), run()], [compiled("100000\n"), compiled("100000\n")]);
});

t.test("processes may race on one image", async (t) => {
  const { folder, env, run, images } = project(t, { "main.cr": "puts [1, 2].sum" });
  const racers = Array.from({ length: 4 }, () => start(t, process.execPath, [CLI, "main.cr"], { cwd: folder, env }));
  t.same(await Promise.all(racers.map(({ until }) => until("\n"))), ["3\n", "3\n", "3\n", "3\n"]);
  await Promise.all(racers.map(({ ended }) => ended));
  t.same(run(), cached("3\n"));
  t.equal(images().length, 1);
});

t.test("the cache is bounded", async (t) => {
  const folder = (process.env.ZOISITE_CACHE_DIR = scratchFolder(t));
  const cache = imageCache(() => "test");
  const step = (question) => ({ question, answer: "null", additions: {}, reads: [] });
  for (let index = 0; index < 600; index++) cache.open("", `load [${index}]`).write([step(`load [${index}]`)], 1);
  const names = fs.readdirSync(path.join(folder, "images"), { recursive: true });
  t.equal(names.filter((name) => name.includes(path.sep)).length, 256);
  t.match(cache.open("", "load [599]").read(), [{ question: "load [599]" }]);
});
