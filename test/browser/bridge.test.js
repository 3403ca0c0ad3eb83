// `zoisite/browser` in Chromium, from a static server that sends no special headers.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import t from "tap";
import { rubyModuleFile } from "../../dist/src/host/node/ruby-assets.js";
import { buildOf } from "../../dist/src/ruby-vm/builds/index.js";
import { CLI, execute } from "../support.js";
import { launch, ROOT } from "./support.js";

const SITE = {
  "/index.html": "<!doctype html><title>test</title>",
  "/code/dice.cr":
    'require "./parts/faces"\nclass Dice\n  def total(& : Int32 -> Int32) : Int32\n    FACES.sum { |face| yield face }\n  end\nend',
  "/code/parts/faces.cr": "FACES = [1, 2, 3] # é",
  "/code/plugin.rb": 'require_relative "parts/helper"\ndef roll = Dice.new.total { |face| twice(face) }',
  "/code/parts/helper.rb": "def twice(n) = n * 2",
  "/in-worker.js": `import { Bridge } from "./zoisite/zoisite.js";
    const bridge = await Bridge.open({ baseUrl: "code", load: ["dice.cr"] });
    bridge.load("plugin.rb");
    postMessage(bridge.call("roll"));`,
};
const FOLDER = path.join(ROOT, "dist/browser");
for (const name of fs.readdirSync(FOLDER, { recursive: true })) {
  if (path.extname(name)) SITE[`/zoisite/${name}`] = fs.readFileSync(path.join(FOLDER, name));
}
SITE["/zoisite/ruby-3.3.wasm"] = fs.readFileSync(rubyModuleFile(buildOf()));

let rubyDownloads = 0;
const server = http.createServer(({ url }, response) => {
  if (url === "/zoisite/ruby-3.3.wasm") rubyDownloads++;
  response.writeHead(url in SITE ? 200 : 404, { "content-type": url.endsWith(".js") ? "text/javascript" : "text/html" }).end(SITE[url]);
});
const [browser] = await Promise.all([launch(), once(server.listen(0, "127.0.0.1"), "listening")]);
t.teardown(() => (server.close(), browser.close()));
const page = await browser.newPage();
await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);

/** Runs a function in the page, with the module, a way to see what is thrown, and `given`. */
async function inPage(body, given) {
  const tools = await page.evaluateHandle(async (given) => {
    const failure = (action) => Promise.try(action).catch((error) => `${error.name}: ${error.message}`);
    return { ...(await import("/zoisite/zoisite.js")), failure, given };
  }, given);
  return page.evaluate(body, tools);
}

t.test("Crystal runs with files from a map and from the server, and fetches no Ruby", async (t) => {
  const seen = await inPage(async ({ Bridge, failure }) => {
    let printed = "";
    const files = new Map([["note.txt", "héllo"]]);
    const bridge = await Bridge.open({ files, baseUrl: "code/", stdout: (text) => (printed += text) });
    const { Dice } = await bridge.import("dice.cr");
    bridge.evalCrystal('puts File.read("note.txt")');
    let ticked = false;
    setTimeout(() => (ticked = true));
    await bridge.evalCrystalAsync("sleep 20.milliseconds");
    const missing = await failure(() => bridge.load("absent.cr"));
    return [new Dice().total((face) => face * 10), printed, ticked, missing, await failure(() => Bridge.open({ file: {} }))];
  });
  t.match(seen, [60, "héllo\n", true, /^CompileError: .*can't find file 'absent.cr'/, /^OptionError: .*file/]);
  t.equal(rubyDownloads, 0);
});

t.test("files, digests, compression and formats give what they do on Node", async (t) => {
  const source = `require "digest"; require "openssl/hmac"; require "compress/gzip"; require "yaml"; require "html"; require "base64"
    Dir.mkdir_p("a/b")
    File.write("a/b/one", "12"); File.write("a/b/one", "34", mode: "a"); File.rename("a/b/one", "a/two")
    File.open("a/two", "r+") { |file| file.seek(1); file << "x"; file.flush; file.truncate(3) }
    p File.read("a/two"), Dir.glob("a/**/*").sort, File.exists?("a/b/one")
    [-> { Dir.delete("a") }, -> { Dir.mkdir("a") }, -> { File.write("c/d", "") }, -> { File.read("a/two/x"); nil }].each do |attempt|
      attempt.call
    rescue error : IO::Error
      puts error.os_error
    end
    puts Digest::MD5.hexdigest("a"), Digest::SHA256.hexdigest("a"), OpenSSL::HMAC.hexdigest(:sha1, "k", "a"), Base64.urlsafe_encode("é?>")
    packed = IO::Memory.new
    Compress::Gzip::Writer.open(packed) { |gzip| 3.times { gzip << "abc" * 9; gzip.flush } }
    puts Compress::Gzip::Reader.open(packed.rewind, &.gets_to_end), YAML.parse("a: [1]"), HTML.unescape("&eacute;")`;
  const printed = await inPage(async ({ Bridge, given }) => {
    let printed = "";
    (await Bridge.open({ files: { "main.cr": given }, load: ["main.cr"], stdout: (text) => (printed += text) })).close();
    return printed;
  }, source);
  t.equal(printed, execute(process.execPath, [CLI, "run", "main.cr"], { cwd: t.testdir({ "main.cr": source }) }).stdout);
});

t.test("what a browser cannot do is refused by name", async (t) => {
  const refusals = await inPage(async ({ Bridge, failure }) => {
    const bridge = await Bridge.open();
    const crystal = (source) => failure(() => bridge.load({ source, language: "crystal" }));
    return [
      await crystal('require "socket"; TCPServer.new("127.0.0.1", 0)'),
      await crystal('Process.run("true")'),
      await crystal('require "openssl"; OpenSSL::Cipher.new("aes-128-cbc")'),
      await failure(() => bridge.evalRuby("1")),
      await failure(async () => (await Bridge.open({ rubyUrl: "index.html" })).prepareRuby()),
      await failure(async () => (await Bridge.open({ rubyUrl: "absent.wasm" })).prepareRuby()),
    ];
  });
  t.match(refusals, [/has no sockets/, /Processes .* not available/, /aes-128-cbc/, /prepareRuby/, /is not dist\/ruby/, /status 404/]);
});

t.test("Ruby runs on the page's own thread", async (t) => {
  const seen = await inPage(async ({ Bridge, failure }) => {
    const stages = new Set();
    const options = { baseUrl: "code", load: ["dice.cr"], rubyUrl: "zoisite/ruby-3.3.wasm" };
    const bridge = await Bridge.open({ ...options, onRubyProgress: ({ stage }) => stages.add(stage) });
    bridge.define("later", async (value) => value + 1);
    const first = await bridge.evalRubyAsync('require "json"; sleep 0.01; [Host.later(1)].to_json');
    const second = await Bridge.open({ ...options, load: ["dice.cr", "plugin.rb"] });
    const overflow = await failure(() => second.evalRuby("def down = down; down"));
    return [first, second.call("roll"), [...stages], overflow];
  });
  t.match(seen, ["[2]", 12, ["download", "boot"], /stack level too deep/]);
  t.equal(rubyDownloads, 1);
});

t.test("in a Worker, a synchronous call fetches and starts Ruby", async (t) => {
  const inWorker = () =>
    new Promise((resolve) => {
      const worker = new globalThis.Worker("in-worker.js", { type: "module" });
      worker.onmessage = worker.onerror = ({ data, message }) => resolve(data ?? message);
    });
  t.equal(await page.evaluate(inWorker), 12);
});

t.test("a later visit finds Ruby in the browser's cache", async (t) => {
  const before = rubyDownloads;
  await page.reload();
  t.equal(await inPage(async ({ Bridge }) => (await Bridge.open()).evalRubyAsync("6 * 7")), 42);
  t.equal(rubyDownloads, before);
});
