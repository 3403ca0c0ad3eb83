// Sockets and processes by every way in, and by none in a sandbox.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { fileURLToPath } from "node:url";
import t from "tap";
import { Bridge } from "../../dist/src/index.js";
import { Client } from "../rpc/support.js";
import { CLI, ROOT, execute, scratchFolder, start, zoisite } from "../support.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const OUTSIDE = `${here}outside.cr`;
const textAt = async (port) => (await fetch(`http://127.0.0.1:${port}/`, { signal: AbortSignal.timeout(20_000) })).text();

let connections = 0;
const server = http.createServer((_, response) => response.end("from Node")).on("connection", () => connections++);
await once(server.listen(0, "127.0.0.1"), "listening");
t.teardown(() => server.close());
const nodePort = server.address().port;

t.test("the specs in this folder", async (t) => {
  const { stdout, stderr } = zoisite(["spec", "."], { cwd: here });
  t.match(stdout + stderr, /^[1-9]\d* examples, 0 failures, 0 errors, 0 pending$/m);
});

t.test("from Node", async (t) => {
  let printed = "";
  const bridge = await Bridge.open({ load: [OUTSIDE], stdout: (text) => (printed += text) });
  const outside = bridge.constant("Outside");
  t.equal(await outside.callAsync("fetch", [nodePort]), "from Node", "an async call leaves the event loop free to answer it");
  const port = outside.call("serve", ["from Crystal"]);
  t.equal(outside.call("fetch", [port]), "from Crystal", "a synchronous call gets its I/O");
  t.equal(await textAt(port), "from Crystal", "a server goes on between calls");
  t.same([outside.call("shout", ["hey"]), printed], ["HEY", "shown"], "a child prints where the program does");
  await bridge.close();
  await t.rejects(textAt(port), { message: "fetch failed" }, "closing the bridge closes its sockets");
});

t.test("over RPC", async (t) => {
  const client = new Client(OUTSIDE);
  const outside = await client.result("constant", { name: "Outside" });
  t.equal(await textAt(await client.call(outside, "serve", "from Crystal")), "from Crystal");
  t.same(
    [await client.call(outside, "shout", "hey"), client.output.stdout],
    ["HEY", "shown"],
    "a child's output stays out of the protocol",
  );
  t.equal(await client.end(), 0);
});

t.test("from Ruby", async (t) => {
  const script = 'print Outside.fetch(Outside.serve("served")), Outside.shout("!a")';
  const viaGem = `require "zoisite"; Zoisite.load(${JSON.stringify(OUTSIDE)}); ${script}`;
  t.has(execute("ruby", ["-I", `${ROOT}ruby/lib`, "-e", viaGem]), { stdout: "shownserved!A", stderr: "" }, "the gem");
  t.has(
    zoisite(["run", "--ruby", "-", "--with", OUTSIDE], { input: script }),
    { stdout: "shownserved!A", stderr: "" },
    "the embedded Ruby",
  );
});

t.test("a sandbox has no sockets, processes or signals", async (t) => {
  const folder = scratchFolder(t);
  const attempts = [
    `TCPSocket.new("127.0.0.1", ${nodePort})`,
    'TCPServer.new("127.0.0.1", 0)',
    "UDPSocket.new",
    `UNIXServer.new("${folder}/socket")`,
    'Socket::Addrinfo.tcp("localhost", 80)',
    `Process.run("touch", ["${folder}/file"])`,
    `system("touch ${folder}/file")`,
    "Process.signal(Signal::CONT, Process.pid)",
    "Signal::USR2.trap { }",
  ];
  const input = `require "socket"\n${attempts.map((code) => `begin\n${code}\nrescue error : IO::Error\nputs error.message\nend`).join("\n")}`;
  const before = connections;
  const { stdout } = zoisite(["run", "--sandbox", `--allow-write=${folder}`, "-"], { input });
  t.same(
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => /not available here: a sandbox/.test(line) || line),
    attempts.map(() => true),
  );
  await new Promise(setImmediate);
  t.same([connections - before, fs.readdirSync(folder)], [0, []]);
});

t.test("a fiber that reads standard input lets others run, and a trap hears Ctrl-C", async (t) => {
  const program = `
    Signal::INT.trap { puts "interrupted"; exit 3 }
    spawn { puts "meanwhile" }
    STDIN.each_line { |line| puts line.upcase }`;
  const { child, until, ended } = start(t, process.execPath, [CLI, "eval", program]);
  await until("meanwhile\n");
  child.stdin.write("one\ntw");
  await until("ONE\n");
  child.stdin.write("o\n");
  t.equal(await until("\n"), "TWO\n");
  child.kill("SIGINT");
  t.same([await until("\n"), (await ended)[0]], ["interrupted\n", 3]);
});
