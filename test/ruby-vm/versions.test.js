// The other files of this folder test the default Ruby. This runs them on the others.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import t from "tap";

const FOLDER = path.dirname(fileURLToPath(import.meta.url));
const ABOUT_ALL_VERSIONS = ["choice.test.js", "descriptions.test.js", "versions.test.js"];
const FILES = {
  "4.0": fs.readdirSync(FOLDER).filter((name) => name.endsWith(".test.js") && !ABOUT_ALL_VERSIONS.includes(name)),
  // It shares each repair and each layout with one of its neighbours.
  3.4: ["values.test.js", "conversations.test.js"],
};

t.setTimeout(600_000);

for (const [version, files] of Object.entries(FILES)) {
  for (const file of files) {
    const env = { ...process.env, ZOISITE_RUBY: version };
    t.spawn(process.execPath, [path.join(FOLDER, file)], { env, timeout: 300_000 }, `${file} on Ruby ${version}`);
  }
}
