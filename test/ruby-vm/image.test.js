import { spawnSync } from "node:child_process";
import fs from "node:fs";
import t from "tap";

const SUPPORT = new URL("support.js", import.meta.url).href;
const PROGRAM = `
  import { startRuby } from "${SUPPORT}";
  const both = [1, 2].map(() => startRuby({ terminal: process.env.WORD !== "damaged" }));
  console.log(both.map(({ run, output }) => output() + run("ENV.fetch('WORD')")).join());`;
const NOTICE = "zoisite: preparing Ruby for its first use; later starts will be fast\n";

function start(cache, word) {
  const env = { ...process.env, NODE_OPTIONS: "", ZOISITE_CACHE_DIR: cache, WORD: word };
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", PROGRAM], { env, encoding: "utf8" });
  return stdout + stderr;
}

t.setTimeout(120_000);

const folder = t.testdir({ cache: {}, file: "" });
const cache = `${folder}/cache`;

t.equal(start(cache, "first-run-secret"), `${NOTICE}first-run-secret,first-run-secret\n`, "the first run makes the image");
const [name, ...others] = fs.readdirSync(cache);
const image = fs.readFileSync(`${cache}/${name}`);
t.same([others, image.includes("first-run-secret")], [[], false], "which is one file, with nothing of that run's environment");

const { ino } = fs.statSync(`${cache}/${name}`);
t.equal(start(cache, "warm"), "warm,warm\n");
t.equal(fs.statSync(`${cache}/${name}`).ino, ino, "the second run uses it");

image[image.length - 5000] ^= 1;
fs.writeFileSync(`${cache}/${name}`, image);
t.equal(start(cache, "damaged"), "damaged,damaged\n", "only a terminal is told of a slow start");
t.notOk(fs.readFileSync(`${cache}/${name}`).equals(image), "a damaged image is made again");

t.equal(start(`${folder}/file/cache`, "unwritable"), `${NOTICE}unwritable,unwritable\n`, "an unwritable cache only costs time");
