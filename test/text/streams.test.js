// The standard streams and the end of a program, seen from outside its process.
import { spawn } from "node:child_process";
import { once } from "node:events";
import t from "tap";
import { nodeHost } from "../../dist/src/host/node/host.js";
import { CLI, zoisite } from "../support.js";

const evaluate = (code, input = "") => zoisite(["eval", code], { input });

t.test("standard input is read by line, by character and to its end", async (t) => {
  const long = "é".repeat(100_000);
  const { stdout } = evaluate("p gets, STDIN.read_char, read_line.size, STDIN.gets_to_end, gets", `one\r\n🦀${long}\nrest`);
  t.equal(stdout, `"one"\n'🦀'\n100000\n"rest"\nnil\n`);
});

t.test("exit runs handlers last first, and skips ensure", async (t) => {
  const code = 'at_exit { |status| puts status }; at_exit { puts "last" }; begin; abort "stop", 3; ensure; puts "ensure"; end';
  t.has(evaluate(code), { status: 3, stdout: "last\n3\n", stderr: "stop\n" });
});

t.test("a handler sees an unhandled exception, and may change the status", async (t) => {
  t.has(evaluate('at_exit { |_, error| puts error; exit 4 }; raise "lost"'), { status: 4, stdout: "lost\n" });
});

t.test("forking is refused by name", async (t) => {
  t.match(evaluate("Process.fork"), { status: 1, stderr: /Process\.fork is not supported/ });
});

t.test("a program whose reader has gone ends quietly", async (t) => {
  const child = spawn(process.execPath, [CLI, "eval", 'loop { puts "y" }'], { timeout: 60_000 });
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  await once(child.stdout, "data");
  child.stdout.destroy();
  const [status] = await once(child, "close");
  t.same({ status, stderr }, { status: 0, stderr: "" });
});

t.test("the two outputs keep program order", async (t) => {
  const written = [];
  const record = (stream) => (bytes) => written.push(`${stream}:${Buffer.from(bytes)}`);
  const host = nodeHost({ stdout: record("out"), stderr: record("err") });
  host.stdout.write("a");
  host.stdout.write(Uint8Array.of(98));
  host.stderr.write("c");
  host.stdout.write("d");
  host.stdout.flush();
  t.same(written, ["out:ab", "err:c", "out:d"]);
});
