/** A browser as a Platform. Its own cryptography and compression only give promises, so portable libraries stand in. */
import { hmac } from "@noble/hashes/hmac";
import { md5, ripemd160, sha1 } from "@noble/hashes/legacy";
import { pbkdf2 } from "@noble/hashes/pbkdf2";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2";
import type { CHash } from "@noble/hashes/utils";
import * as entities from "entities/decode";
import { constants, Deflate, type DeflateOptions } from "pako";
import * as yaml from "yaml";
import type { Cryptography, Hash, Platform } from "../platform.js";
import { javaScriptHeapSize } from "./system.js";

const HASHES = new Map<string, CHash>(Object.entries({ md5, ripemd160, sha1, sha224, sha256, sha384, sha512 }));

function hashNamed(algorithm: string): CHash {
  const hash = HASHES.get(algorithm.toLowerCase().replace("-", ""));
  if (!hash) throw new Error(`the digest ${algorithm} is not available in a browser`);
  return hash;
}

function asHash(state: ReturnType<CHash["create"]>): Hash {
  const hash: Hash = { update: (data) => (state.update(data), hash), copy: () => asHash(state.clone()), digest: () => state.digest() };
  return hash;
}

function refuseCipher(name: string): never {
  throw new Error(`the cipher ${name} is not available in a browser`);
}

const cryptography: Cryptography = {
  createHash: (algorithm) => asHash(hashNamed(algorithm).create()),
  createHmac: (algorithm, key) => hmac.create(hashNamed(algorithm), key),
  pbkdf2Sync: (secret, salt, iterations, size, algorithm) => pbkdf2(hashNamed(algorithm), secret, salt, { c: iterations, dkLen: size }),
  getCipherInfo: () => undefined,
  createCipheriv: refuseCipher,
  createDecipheriv: refuseCipher,
};

export const browserPlatform: Platform = {
  processId: 1,
  processorCount: () => navigator.hardwareConcurrency,
  cpuSeconds: () => ({ user: performance.now() / 1000, system: 0 }),
  memoryBytes: () => ({ inUse: javaScriptHeapSize(), reserved: javaScriptHeapSize() }),
  cryptography: () => cryptography,
  deflate(data, { history, level, strategy, isLast }) {
    const pieces: Uint8Array[] = [];
    const deflater = new Deflate({ raw: true, level, strategy, ...(history.length > 0 && { dictionary: history }) } as DeflateOptions);
    deflater.onData = (piece) => void pieces.push(Uint8Array.from(piece as Uint8Array));
    deflater.push(data, isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH);
    return Buffer.concat(pieces);
  },
  dependency: (name) => (name === "yaml" ? yaml : entities),
};
