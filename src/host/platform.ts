/** What a program takes from the platform that runs it. None of it reaches the machine's data, so a sandbox shares it. */

export interface Platform {
  readonly processId: number;
  userId?(): number;
  processorCount(): number;
  cpuSeconds(): { user: number; system: number };
  memoryBytes(): { inUse: number; reserved: number };
  cryptography(): Cryptography;
  /** One piece of a raw DEFLATE stream. It ends on a byte boundary, and may refer back into `history`. */
  deflate(data: Uint8Array, options: { history: Uint8Array; level: number; strategy: number; isLast: boolean }): Uint8Array;
  /** One of zoisite's own dependencies, loaded at its first use. */
  dependency(name: "yaml" | "entities/decode"): unknown;
}

export interface Hash {
  update(data: Uint8Array): Hash;
  copy(): Hash;
  digest(): Uint8Array;
}

export interface Cipher {
  setAutoPadding(padding: boolean): Cipher;
  update(data: Uint8Array): Uint8Array;
  final(): Uint8Array;
}

/** The part of Node's crypto module that the library uses. */
export interface Cryptography {
  createHash(algorithm: string): Hash;
  createHmac(algorithm: string, key: Uint8Array): { update(data: Uint8Array): { digest(): Uint8Array } };
  pbkdf2Sync(secret: Uint8Array, salt: Uint8Array, iterations: number, size: number, algorithm: string): Uint8Array;
  getCipherInfo(name: string): { name: string } | undefined;
  createCipheriv(name: string, key: Uint8Array, iv: Uint8Array): Cipher;
  createDecipheriv(name: string, key: Uint8Array, iv: Uint8Array): Cipher;
}
