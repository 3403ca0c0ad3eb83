// Makes a fresh clone ready: installs the packages if they are missing, and builds.
// With --ruby it also makes sure of a system Ruby, which the gem's tests need, and of Chromium for the browser's.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { findChromium } from "./chromium.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const succeeds = (command, stdio = "inherit") => spawnSync(command, { shell: true, stdio }).status === 0;

function aptInstall(packages) {
  const sudo = process.getuid?.() === 0 ? "" : "sudo -n ";
  return succeeds(`${sudo}apt-get update -qq && ${sudo}apt-get install -y -qq ${packages}`, "ignore");
}

function stop(message) {
  console.error(message);
  process.exit(1);
}

const { dependencies, devDependencies } = JSON.parse(fs.readFileSync("package.json", "utf8"));
const installed = Object.keys({ ...dependencies, ...devDependencies }).every((name) => fs.existsSync(`node_modules/${name}`));
if (!installed && !succeeds("npm ci --ignore-scripts --no-audit --no-fund")) stop("npm could not install the packages.");

if (process.argv.includes("--ruby") && !succeeds("ruby -v", "ignore")) {
  if (!aptInstall("ruby")) {
    stop("The gem's tests need Ruby 3.1 or later: install it (on Debian, `apt-get install ruby`) and run `npm test` again.");
  }
}

// The embedded Ruby's tests run these from a load path, and the Rails example needs the last two.
const GEMS = "ruby-activesupport ruby-activemodel ruby-tzinfo ruby-concurrent ruby-dry-types tzdata ruby-railties puma";
if (process.argv.includes("--ruby") && !succeeds(`dpkg -s ${GEMS}`, "ignore") && !aptInstall(GEMS)) {
  stop(`The tests need some gems from Debian's packages: \`apt-get install ${GEMS}\`, and run \`npm test\` again.`);
}

if (process.argv.includes("--ruby") && !findChromium() && !aptInstall("chromium")) {
  stop("The browser's tests need Chromium: install it (on Debian, `apt-get install chromium`), or set CHROMIUM to its path.");
}

await import("./build.mjs");

// Some tests check programs against the package's own types.
if (process.argv.includes("--ruby") && !succeeds("npx tsc --noCheck")) stop("tsc could not write the type declarations.");
