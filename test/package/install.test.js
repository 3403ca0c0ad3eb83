// Installs the package and the gem as a stranger would, and runs the main job from outside the checkout.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import t from "tap";
import { ROOT, execute, scratchFolder } from "../support.js";

const FILES = {
  "package.json": "{}",
  "twice.cr": "module Twice\n  def self.of(n : Int32)\n    yield n * 2\n  end\nend",
  "script.rb": "p Twice.of(21) { |n| n + 1 }",
  "gem.rb": 'require "zoisite"\nZoisite.load("twice.cr")\np Twice.of(21) { |n| n + 1 }',
  "app.mjs": `import { Bridge } from "zoisite";
    const bridge = await Bridge.open({ load: ["twice.cr"] });
    console.log(String(bridge.evalRuby("Twice.of(21) { |n| n + 1 }")));`,
  "typed.mts": `import { Bridge, GuestError, type Handle } from "zoisite";
    using bridge = await Bridge.open({ load: ["twice.cr"] });
    const twice: Handle = bridge.constant("Twice");
    twice.call<number>("of", [21], { block: (n) => n.toFixed() }).toFixed();
    export const classOf = (error: unknown): string | false => error instanceof GuestError && error.className;
    // @ts-expect-error: the arguments are an array
    twice.call("of", 21);`,
};
const ANSWER = { status: 0, stdout: "43\n", stderr: "" };
const TSC = path.join(ROOT, "node_modules/typescript/bin/tsc");
const NPM_ENV = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_(config_local_prefix|package_|lifecycle_)/.test(name))
    .map((name) => [name, undefined]),
);

function succeed(command, args, cwd, env) {
  const { status, stdout, stderr } = execute(command, args, { cwd, env: { ...NPM_ENV, ...env } });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

const contentsOf = (folder) =>
  fs.readdirSync(folder, { recursive: true }).map((name) => `${name} ${fs.statSync(path.join(folder, name)).mtimeMs}`);

function installInto(t, what) {
  const cwd = scratchFolder(t, FILES);
  succeed("npm", ["install", "--prefer-offline", "--no-audit", what], cwd);
  const installed = contentsOf(path.join(cwd, "node_modules"));
  const env = { PATH: scratchFolder(t) };
  fs.symlinkSync(process.execPath, path.join(env.PATH, "node"));
  const command = path.join(cwd, "node_modules/.bin/zoisite");
  t.same(execute(command, ["script.rb", "--with", "twice.cr"], { cwd, env }), ANSWER, "the command line, with no other program than Node");
  t.same(execute(process.execPath, ["app.mjs"], { cwd }), ANSWER, "the Node API");
  const check = [TSC, "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "typed.mts"];
  t.same(execute(process.execPath, check, { cwd }), { status: 0, stdout: "", stderr: "" }, "the types");
  t.same(contentsOf(path.join(cwd, "node_modules")), installed, "nothing is written to the install folder");
  return cwd;
}

// Packing builds, so it is done in a copy: other tests are using this checkout's build.
const copy = scratchFolder(t);
fs.cpSync(ROOT, copy, { recursive: true, filter: (file) => !/^(\.git|\.tap|node_modules|dist)$/.test(path.relative(ROOT, file)) });
for (const args of [
  ["init", "-q"],
  ["add", "."],
  ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "A copy"],
])
  succeed("git", args, copy);

t.test("from a git URL", async (t) => void installInto(t, `git+${pathToFileURL(copy)}`));

t.test("from a tarball, with the gem beside it", async (t) => {
  fs.symlinkSync(fs.realpathSync(path.join(ROOT, "node_modules")), path.join(copy, "node_modules"));
  succeed("npm", ["pack"], copy);
  const tarball = path.join(
    copy,
    fs.readdirSync(copy).find((name) => name.endsWith(".tgz")),
  );
  t.notMatch(succeed("tar", ["tzf", tarball]), /^package\/(test|bench)\//m, "it holds no tests");
  const cwd = installInto(t, tarball);

  const env = {
    GEM_HOME: path.join(cwd, "gems"),
    ZOISITE_BIN: undefined,
    PATH: `${path.join(cwd, "node_modules/.bin")}:${process.env.PATH}`,
  };
  succeed("gem", ["build", "zoisite.gemspec", "--output", "zoisite.gem"], path.join(copy, "ruby"));
  succeed("gem", ["install", "--local", "--no-document", path.join(copy, "ruby/zoisite.gem")], cwd, env);
  t.same(execute("ruby", ["gem.rb"], { cwd, env }), ANSWER, "the gem finds the bridge");
});

t.test("the gem that holds its bridge", async (t) => {
  const cwd = scratchFolder(t, {
    ...FILES,
    Gemfile: 'gem "zoisite"',
    "parts.rb": `require "zoisite"
      p Zoisite.eval(%(require "yaml"; require "html"; {YAML.parse("a: 1")["a"].as_i, HTML.unescape("&lt;&hearts;").size}))
      p Zoisite.open(sandbox: { time_limit: 60 }) { |bridge| bridge.eval("6 * 7") }`,
    "hosted.rb": 'require "zoisite"\np Zoisite.eval("6 * 7", language: :ruby)',
  });
  const gem = succeed(process.execPath, [path.join(ROOT, "scripts/build-gem.mjs"), cwd], cwd).trim();
  t.ok(fs.statSync(gem).size <= 5_000_000, "it is at most 5 MB");
  const env = { GEM_HOME: path.join(cwd, "gems"), ZOISITE_BIN: undefined, NODE_PATH: undefined };
  succeed("gem", ["install", "--local", "--no-document", gem], cwd, env);
  const ruby = succeed("ruby", ["-e", "print RbConfig.ruby"]);
  env.PATH = scratchFolder(t);
  fs.symlinkSync(process.execPath, path.join(env.PATH, "node"));
  const run = (...args) => execute(ruby, args, { cwd, env });
  t.same(run("-rbundler/setup", "gem.rb"), ANSWER, "under Bundler, with no other program than Node");
  t.same(run("parts.rb"), { status: 0, stdout: "[1, 2]\n42\n", stderr: "" }, "the library's dependencies and the sandbox are there");
  t.match(run("hosted.rb"), { status: 1, stderr: /Ruby .* is not installed.*npm install/ }, "the absence of ruby.wasm is explained");
  fs.mkdirSync(path.join(cwd, "node_modules"));
  fs.symlinkSync(fs.realpathSync(path.join(ROOT, "node_modules/@ruby")), path.join(cwd, "node_modules/@ruby"));
  t.match(run("hosted.rb"), { status: 0, stdout: "42\n" }, "and the project's is found");
});
