/** `zoisite playground`. It gives out the files that it has listed at its start, so no request can name another. */
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { pipeline } from "node:stream";
import zlib from "node:zlib";
import { errorCode } from "../host/errors.js";
import { packageFolder } from "../host/node/package-folder.js";
import { rubyModuleFile } from "../host/node/ruby-assets.js";
import { buildOf } from "../ruby-vm/builds/index.js";
import type { Arguments } from "./arguments.js";
import { print } from "./report.js";

/** A browser keeps its image of Ruby for each port, so the same one is tried first. */
const USUAL_PORT = 7420;
const TEXT_TYPES: Record<string, string | undefined> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** By the path in their URLs. ruby.wasm is not published twice, so it comes from its own package. */
function siteFiles(): Map<string, string> {
  const folder = path.join(packageFolder(), "dist", "playground");
  if (!fs.existsSync(folder)) throw new Error("this copy of zoisite has no playground: the npm package has it");
  const names = fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => fs.statSync(path.join(folder, name)).isFile());
  const files = new Map(names.map((name) => [`/${name.replaceAll(path.sep, "/")}`, path.join(folder, name)]));
  return files.set("/", path.join(folder, "index.html")).set(`/ruby-${buildOf().version}.wasm`, rubyModuleFile(buildOf()));
}

function answer(files: Map<string, string>, request: http.IncomingMessage, response: http.ServerResponse): void {
  const file = files.get(request.url!.split("?")[0]);
  if (request.method !== "GET" && request.method !== "HEAD") return void response.writeHead(405, { allow: "GET, HEAD" }).end();
  if (file === undefined) return void response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
  // Each Worker loads the same scripts, which the browser then takes from its cache.
  const { size, mtimeMs } = fs.statSync(file, { throwIfNoEntry: false }) ?? {};
  const caching = { etag: `W/"${size}-${mtimeMs}"`, "cache-control": "no-cache", vary: "accept-encoding" };
  if (request.headers["if-none-match"] === caching.etag) return void response.writeHead(304, caching).end();
  const textType = TEXT_TYPES[path.extname(file)];
  const compresses = textType !== undefined && (request.headers["accept-encoding"] ?? "").includes("gzip");
  response.writeHead(200, {
    "content-type": textType ? `${textType}; charset=utf-8` : file.endsWith(".wasm") ? "application/wasm" : "application/octet-stream",
    ...caching,
    "x-content-type-options": "nosniff",
    ...(compresses && { "content-encoding": "gzip" }),
  });
  if (request.method === "HEAD") return void response.end();
  // A failure has destroyed the response, which is how the browser learns of it.
  pipeline([fs.createReadStream(file), ...(compresses ? [zlib.createGzip()] : []), response], () => {});
}

async function listens(server: http.Server, port: number): Promise<boolean> {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
    return true;
  } catch (error) {
    if (errorCode(error) !== "EADDRINUSE") throw error;
    return false;
  }
}

export default async function playground(given: Arguments): Promise<number> {
  const port = given.text("port");
  if (given.operands.length > 0) given.refuse(`playground takes no file, but was given '${given.operands[0]}'`);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536)) given.refuse(`--port takes a number up to 65535, not '${port}'`);
  const files = siteFiles();
  const server = http.createServer((request, response) => answer(files, request, response));
  if (!(await listens(server, Number(port ?? USUAL_PORT)))) {
    if (port !== undefined) throw new Error(`port ${port} is in use`);
    await listens(server, 0);
  }
  print(`The playground is at http://127.0.0.1:${(server.address() as AddressInfo).port}/ (Ctrl+C stops it)`);
  await once(server, "close");
  return 0;
}
