import t from "tap";
import { CLI, ROOT, start } from "../support.js";

t.test("a server whose routes are Ruby plugins", async (t) => {
  const { child, until, ended } = start(t, process.execPath, [CLI, "run", "examples/http-server/server.cr", "--", "0"], { cwd: ROOT });
  const url = (await until("\n")).trim().split(" ").at(-1);
  const request = (path, options) => fetch(url + path, options).then(async (response) => [response.status, await response.text()]);

  t.same(await request("/hello?name=Zo%C3%AB"), [200, "Hello, Zoë!\n"], "a Ruby route answers");
  const polling = request("/letters/next");
  t.same(await request("/nowhere"), [404, "404 Not Found\n"]);
  t.same(await request("/letters", { method: "POST", body: "news" }), [201, "Posted\n"], "a route that waits holds up no other");
  t.same(await polling, [200, '{"letter":"news"}']);
  child.kill("SIGINT");
  t.same([await until("\n"), (await ended)[0]], ["Stopped\n", 0], "Ctrl-C stops it in good order");
});
