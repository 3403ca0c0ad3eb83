import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { Source } from "../../dist/src/source/source.js";
import { capturedSession, capturing, unlessRefused } from "../session.js";
import { scratchFolder, zoisite } from "../support.js";

const cwd = scratchFolder(t);
fs.mkdirSync(path.join(cwd, "my shard/src"), { recursive: true });
fs.writeFileSync(path.join(cwd, "shard.yml"), "name: app\nversion: 2.0.0 # soon\n");
fs.writeFileSync(path.join(cwd, "my shard/shard.yml"), "dependencies:\n  a:\n    version: 9\nversion: '1.4.0'\n");

function run(text, loader = capturing(cwd).loader) {
  const source = new Source(path.join(cwd, "my shard/src/main.cr"), text);
  return unlessRefused(
    () => capturedSession({ cwd, loader }).run(source).stdout,
    ({ message }) => message,
  );
}

t.equal(run('puts {{ `echo 6 \\\\* 7` }}, {{ system("ls shard.yml").stringify.chomp }}'), "42\nshard.yml\n", "output is pasted as code");
t.match(run("{{ `echo why >&2; exit 3` }}"), /^error executing command: .*, got exit status 3\n\nwhy$/, "a failure says why");

const versions = ['"#{__DIR__}"', "'#{__DIR__}'", "#{__DIR__}", ""].map((folder) => `{{ \`shards version ${folder}\`.chomp.stringify }}`);
const withoutProcesses = { ...capturing(cwd).loader, runCommand: undefined };
t.equal(run(`puts ${versions.join(", ")}`, withoutProcesses), "1.4.0\n1.4.0\n1.4.0\n2.0.0\n", "shards version reads the nearest shard.yml");

const flags = "p({{ %w(zoisite bits64 unix linux win32 bits32).select { |name| flag?(name) } }})";
t.equal(run(flags, { ...withoutProcesses, platform: "linux" }), '["zoisite", "bits64", "unix", "linux"]\n', "the flags on Linux");
t.equal(run(flags, { ...withoutProcesses, platform: "win32" }), '["zoisite", "bits64", "win32"]\n', "the flags on Windows");

const request = (id, source) => `${JSON.stringify({ jsonrpc: "2.0", id, method: "eval", params: { language: "crystal", source } })}\n`;
const input = request(1, "{{ `touch made` }}") + request(2, "{{ `shards version`.chomp.stringify }}");
const { stdout } = zoisite(["serve", "--sandbox", "--allow-read", cwd], { cwd, input });
t.match(stdout, /a command in backticks is not supported in macros here[^]*"result":"2.0.0"/, "a sandbox answers only shards version");
t.notOk(fs.existsSync(path.join(cwd, "made")), "and starts nothing");
