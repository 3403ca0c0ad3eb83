// A client of `zoisite serve` for tests, which sees every line that the server writes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import readline from "node:readline";
import { fileURLToPath } from "node:url";
import { CHILD_ENV, CLI } from "../support.js";

export const KIT = fileURLToPath(new URL("kit.cr", import.meta.url));

export const frame = (id, method, params) => JSON.stringify({ jsonrpc: "2.0", id, method, params });

export class Client {
  output = { stdout: "", stderr: "" };
  released = [];
  #nextId = 1;
  #lines;

  constructor(...args) {
    this.child = spawn(process.execPath, [CLI, "serve", ...args], { env: CHILD_ENV, stdio: ["pipe", "pipe", "ignore"] });
    this.exited = once(this.child, "close").then(([status]) => status);
    this.#lines = readline.createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  }

  /** Resolves when the server has been handed the bytes. */
  write(bytes) {
    return new Promise((resolve) => this.child.stdin.write(bytes, resolve));
  }

  /** The next message that is not a notification, or undefined at the end. */
  async next() {
    for (let line = await this.#lines.next(); !line.done; line = await this.#lines.next()) {
      const message = JSON.parse(line.value);
      if (message.method === "output") this.output[message.params.stream] += message.params.text;
      else if (message.method === "release") this.released.push(...message.params.refs);
      else return message;
    }
    return undefined;
  }

  async exchange(line) {
    await this.write(typeof line === "string" ? `${line}\n` : line);
    return this.next();
  }

  /** Gives the whole message that comes next, which may be a callback. */
  send(method, params) {
    return this.exchange(frame(this.#nextId++, method, params));
  }

  answer({ id }, outcome) {
    return this.exchange(JSON.stringify({ jsonrpc: "2.0", id, ...outcome }));
  }

  async result(method, params) {
    const { result, error } = await this.send(method, params);
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  call(receiver, method, ...args) {
    return this.result("call", { receiver, method, args });
  }

  end() {
    this.child.stdin.end();
    return this.exited;
  }
}
