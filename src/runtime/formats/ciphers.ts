/** The natives of `OpenSSL` and `Crypto` that take a key. */
import type { Cipher } from "../../host/platform.js";
import type { RuntimeContext } from "../context.js";
import { Fault } from "../fault.js";
import { fromText, toText, type Str } from "../strings.js";
import { bufferOf, fromBuffer } from "./buffers.js";

/** Runs a call into the platform's cryptography, and reports its failure as a Crystal exception. */
function raising<Result>(className: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    throw new Fault(className, (error as Error).message);
  }
}

export function hmac({ host }: RuntimeContext, algorithm: Str, key: Str, data: Str): Str {
  return raising("OpenSSL::Error", () =>
    fromBuffer(host.platform.cryptography().createHmac(toText(algorithm), bufferOf(key)).update(bufferOf(data)).digest()),
  );
}

export function pbkdf2({ host }: RuntimeContext, algorithm: Str, secret: Str, salt: Str, iterations: number, size: number): Str {
  return raising("OpenSSL::Error", () =>
    fromBuffer(host.platform.cryptography().pbkdf2Sync(bufferOf(secret), bufferOf(salt), iterations, size, toText(algorithm))),
  );
}

export function cipherInfo({ host }: RuntimeContext, name: Str): object | null {
  const info = host.platform.cryptography().getCipherInfo(toText(name));
  return info ? { blockSize: 1, ivLength: 0, ...info, name: fromText(info.name.toUpperCase()) } : null;
}

export function newCipher({ host }: RuntimeContext, name: Str, key: Str, iv: Str, encrypting: boolean, padding: boolean): Cipher {
  const create = host.platform.cryptography()[encrypting ? "createCipheriv" : "createDecipheriv"];
  return raising("OpenSSL::Cipher::Error", () => create(toText(name), bufferOf(key), bufferOf(iv)).setAutoPadding(padding));
}

/** Null data ends the message. */
export function runCipher(cipher: Cipher, data: Str | null): Str {
  return raising("OpenSSL::Cipher::Error", () => fromBuffer(data === null ? cipher.final() : cipher.update(bufferOf(data))));
}

/** The first `count` 32-bit words of the fraction of pi, by Machin's formula. Blowfish starts from them. */
export function piWords(count: number): number[] {
  const spare = 64n;
  const one = 1n << (BigInt(32 * count) + spare);
  const arccot = (x: bigint): bigint => {
    let sum = 0n;
    for (let power = one / x, odd = 1n; power !== 0n; power /= -x * x, odd += 2n) sum += power / odd;
    return sum;
  };
  const digits = ((16n * arccot(5n) - 4n * arccot(239n)) >> spare).toString(16).slice(1);
  return Array.from({ length: count }, (_, index) => parseInt(digits.slice(8 * index, 8 * index + 8), 16));
}
