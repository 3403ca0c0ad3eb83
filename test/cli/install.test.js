// `zoisite install`, on git repositories that the tests make.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { compareVersions, versionTest } from "../../dist/src/cli/shards/versions.js";
import { execute, scratchFolder, zoisite } from "../support.js";

const remotes = scratchFolder(t);
const url = (name) => path.join(remotes, name);
const git = (name, ...args) =>
  execute("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], { cwd: url(name) }).stdout.trim();
const needs = (wanted) => Object.fromEntries(Object.entries(wanted).map(([name, more]) => [name, { git: url(name), ...more }]));

/** Commits a version of a shard, and gives the commit. */
function publish(name, version, { wanted = {}, tagged = true, ...more } = {}) {
  if (fs.mkdirSync(path.join(url(name), "src"), { recursive: true })) git(name, "init", "--initial-branch=main");
  fs.writeFileSync(path.join(url(name), "shard.yml"), JSON.stringify({ name, version, dependencies: needs(wanted), ...more }));
  const requires = Object.keys(wanted).map((other) => `require "${other}"\n`);
  fs.writeFileSync(path.join(url(name), "src", `${name}.cr`), `${requires.join("")}puts "${name} ${version}"\n`);
  git(name, "add", ".");
  git(name, "commit", "-m", version);
  if (tagged) git(name, "tag", `v${version}`);
  return git(name, "rev-parse", "HEAD");
}

function project(t, wanted, files = {}) {
  const cwd = scratchFolder(t, files);
  const want = (dependencies, more) => fs.writeFileSync(path.join(cwd, "shard.yml"), JSON.stringify({ dependencies, ...more }));
  want(needs(wanted));
  return {
    cwd,
    want,
    install: (...flags) => zoisite(["install", ...flags], { cwd }),
    read: (file) => fs.readFileSync(path.join(cwd, file), "utf8"),
    list: (folder) => fs.readdirSync(path.join(cwd, folder)).sort(),
  };
}

for (const version of ["1.2.0", "1.10.0", "2.0.0", "3.0.0-rc1"]) publish("clay", version);
publish("kiln", "0.1.0", { wanted: { clay: { version: "~> 1.2" } } });
publish("kiln", "0.2.0", { wanted: { clay: { version: ">= 2.0" } } });
publish("glaze", "1.0.0", { scripts: { postinstall: "echo fired > marker" } });
publish("crack", "1.0.0", { scripts: { postinstall: "exit 3" } });

t.test("requirements", async (t) => {
  const rows = [
    ["~> 1.2", "1.10.0", true],
    ["~> 1.2", "2.0.0", false],
    ["~> 1.2.3", "1.3.0", false],
    ["~> 1.2.3", "1.2.2", false],
    [">= 1, < 2, != 1.5", "1.5.0", false],
    ["1.0", "1.0.0+git.commit.ab", true],
    ["*", "0.0.1", true],
  ];
  for (const [requirement, version, expected] of rows) t.equal(versionTest(requirement)(version), expected, `${version} ${requirement}`);
  t.same(["1.0.0", "1.0.0-rc10", "0.9", "1.0.0-rc2"].sort(compareVersions), ["0.9", "1.0.0-rc2", "1.0.0-rc10", "1.0.0"]);
});

t.test("it goes back to a release that fits, and locks it", async (t) => {
  const app = project(t, { kiln: {}, clay: { version: "< 2" } }, { "src/app.cr": 'require "kiln"', "lib/own.rb": "" });
  t.match(app.install(), { status: 0, stdout: "installed kiln 0.1.0\ninstalled clay 1.10.0\n" });
  const entry = (name, version) => `  ${name}:\n    git: ${url(name)}\n    version: ${version}\n\n`;
  t.equal(app.read("shard.lock"), `version: 2.0\nshards:\n${entry("clay", "1.10.0")}${entry("kiln", "0.1.0")}`);
  t.equal(zoisite(["run", path.join(app.cwd, "src/app.cr")]).stdout, "clay 1.10.0\nkiln 0.1.0\n", "from any working directory");
  app.want(needs({ clay: {} }));
  t.equal(zoisite(["install"], { cwd: app.cwd, env: { PATH: "" } }).stdout, "kept clay 1.10.0\n", "a lock holds, without git");
  t.same(app.list("lib"), [".shards.info", "clay", "own.rb"]);
  t.equal(app.install("--update").stdout, "installed clay 2.0.0\n", "a prerelease is not taken unasked");
});

t.test("branches, commits and repositories without tags", async (t) => {
  const first = publish("wheel", "0.3.0", { tagged: false });
  const app = project(t, { wheel: { branch: "main" } });
  t.equal(app.install().stdout, `installed wheel 0.3.0+git.commit.${first}\n`);
  const second = publish("wheel", "0.4.0", { tagged: false });
  fs.rmSync(path.join(app.cwd, "lib"), { recursive: true });
  t.equal(app.install("--frozen").stdout, `installed wheel 0.3.0+git.commit.${first}\n`);
  app.want(needs({ wheel: { commit: second.slice(0, 8) } }));
  t.match(app.install("--frozen"), { status: 1, stderr: "shard.lock has no release of 'wheel'" });
  t.match(app.install().stdout, second);
  t.match(project(t, { wheel: {} }).install().stdout, second);
  t.match(project(t, { clay: {}, kiln: { tag: "v0.2.0" } }).install().stdout, "kiln 0.2.0+git.commit.");
});

t.test("paths, development dependencies and overrides", async (t) => {
  const app = project(t, {}, { "a/shard.yml": "version: 1.10\ndependencies:\n  b:\n    path: ../b\n", "b/src/b.cr": "text" });
  app.want({ a: { path: "a" } }, { development_dependencies: needs({ clay: {} }) });
  t.equal(app.install("--without-development").stdout, "installed a 1.10\ninstalled b 0\n");
  t.equal(app.read("lib/b/src/b.cr"), "text");
  fs.writeFileSync(path.join(app.cwd, "shard.override.yml"), JSON.stringify({ dependencies: needs({ clay: { version: "1.2.0" } }) }));
  t.match(app.install().stdout, "installed clay 1.2.0");
});

t.test("scripts run only when asked", async (t) => {
  const [quiet, asked] = [project(t, { glaze: {} }), project(t, { glaze: {} })];
  t.match(quiet.install(), { status: 0, stderr: "postinstall script of glaze was not run" });
  t.same(quiet.list("lib/glaze"), ["lib", "shard.yml", "src"]);
  asked.install("--run-scripts");
  t.equal(asked.read("lib/glaze/marker"), "fired\n");
});

t.test("a failure names its cause and changes nothing", async (t) => {
  const app = project(t, { clay: { version: "1.2.0" } }, { "lib/glaze/mine.cr": "" });
  app.install();
  const state = () => [app.list("."), app.list("lib"), ...["shard.lock", "lib/.shards.info", "lib/clay/src/clay.cr"].map(app.read)];
  const before = state();
  const rows = [
    [{ kiln: { version: "0.2.0" }, clay: { version: "~> 1.0" } }, /'clay'.*\n.*shard.yml needs ~> 1.0\n.*kiln 0.2.0 needs >= 2.0/],
    [{ clay: { version: "2.0.0" }, crack: {} }, "postinstall script of crack failed"],
    [{ clay: { version: "2.0.0" }, absent: {} }, `can't fetch ${url("absent")}`],
    [{ clay: { branch: "none" } }, "has no branch 'none'"],
    [{ clay: { version: "new" } }, "'new' is not a version requirement"],
    [{ "../up": {} }, "cannot be the name of a shard"],
    [{ glaze: {} }, "lib/glaze was not installed from shard.yml"],
  ];
  for (const [wanted, stderr] of rows) {
    app.want(needs(wanted));
    t.match(app.install("--run-scripts"), { status: 1, stderr });
    t.same(state(), before);
  }
});
