// The least that a JSON-line server can do: parse a request and answer it.
import readline from "node:readline";

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  const { id, params } = JSON.parse(line);
  process.stdout.write(`${JSON.stringify({ jsonrpc: "2.0", id, result: params.args[0] + params.args[1] })}\n`);
});
