/** Converts between UTF-8 and the other encodings that an IO may be set to. */
import { Fault } from "../fault.js";
import { bytesOf, fromBytes, toText, type Str } from "../strings.js";
import { TextBuffer } from "./buffer.js";
import { decodeAt, encodeChar, isTruncated, sequenceLength } from "./utf8.js";

type Decoded = { char: number; length: number } | "invalid" | "incomplete";

/** Bytes are byte strings. */
interface Codec {
  decode(bytes: string, at: number): Decoded;
  encode(char: number): string | undefined;
}

const utf8: Codec = {
  decode(bytes, at) {
    const length = sequenceLength(bytes, at);
    return length > 0 ? { char: decodeAt(bytes, at), length } : isTruncated(bytes, at) ? "incomplete" : "invalid";
  },
  encode: encodeChar,
};

function singleByte(limit: number): Codec {
  return {
    decode: (bytes, at) => (bytes.charCodeAt(at) < limit ? { char: bytes.charCodeAt(at), length: 1 } : "invalid"),
    encode: (char) => (char < limit ? String.fromCharCode(char) : undefined),
  };
}

/** UTF-16, UTF-32 and UCS-2, which is UTF-16 without surrogate pairs. */
function codeUnits(unitSize: number, bigEndian: boolean, pairs: boolean): Codec {
  const shifts = Array.from({ length: unitSize }, (_, i) => 8 * (bigEndian ? unitSize - 1 - i : i));
  const read = (bytes: string, at: number): number => shifts.reduce((unit, shift, i) => unit + bytes.charCodeAt(at + i) * 2 ** shift, 0);
  const write = (unit: number): string => String.fromCharCode(...shifts.map((shift) => (unit >> shift) & 0xff));
  return {
    decode(bytes, at) {
      if (at + unitSize > bytes.length) return "incomplete";
      const unit = read(bytes, at);
      if (unit < 0xd800 || (unit > 0xdfff && unit <= 0x10ffff)) return { char: unit, length: unitSize };
      if (!pairs || unit > 0xdbff) return "invalid";
      if (at + 4 > bytes.length) return "incomplete";
      const char = String.fromCharCode(unit, read(bytes, at + 2)).codePointAt(0) ?? unit;
      return char > 0xffff ? { char, length: 4 } : "invalid";
    },
    encode(char) {
      if (char <= 0xffff || unitSize === 4) return write(char);
      const pair = String.fromCodePoint(char);
      return pairs ? write(pair.charCodeAt(0)) + write(pair.charCodeAt(1)) : undefined;
    },
  };
}

const MULTIBYTE = /^(gb|big5|euc|shift_jis)/;

/** Node only decodes legacy encodings, so the encoder is the inverse of every sequence of one or two bytes. */
function legacy(decoder: TextDecoder): Codec {
  const longest = !MULTIBYTE.test(decoder.encoding) ? 1 : decoder.encoding === "gb18030" ? 4 : decoder.encoding === "euc-jp" ? 3 : 2;
  const known = new Map<string, number | undefined>();
  const charOf = (sequence: string): number | undefined => {
    if (!known.has(sequence)) {
      const [char, extra] = decoder.decode(Buffer.from(sequence, "latin1"));
      known.set(sequence, extra === undefined && char !== "\ufffd" ? char?.codePointAt(0) : undefined);
    }
    return known.get(sequence);
  };
  let sequences: Map<number | undefined, string> | undefined;
  const invert = (): Map<number | undefined, string> => {
    const table = new Map<number | undefined, string>();
    const add = (sequence: string): unknown => table.has(charOf(sequence)) || table.set(charOf(sequence), sequence);
    for (let pair = 0x8100; longest > 1 && pair <= 0xffff; pair++) add(String.fromCharCode(pair >> 8, pair & 0xff));
    for (let byte = 0x80; byte <= 0xff; byte++) add(String.fromCharCode(byte));
    return table;
  };
  return {
    decode(bytes, at) {
      if (bytes.charCodeAt(at) < 0x80) return { char: bytes.charCodeAt(at), length: 1 };
      for (let length = 1; length <= longest; length++) {
        if (at + length > bytes.length) return "incomplete";
        const char = charOf(bytes.slice(at, at + length));
        if (char !== undefined) return { char, length };
      }
      return "invalid";
    },
    encode: (char) => (char < 0x80 ? String.fromCharCode(char) : (sequences ??= invert()).get(char)),
  };
}

function createCodec(name: string): Codec | undefined {
  if (/^UTF-?8$/.test(name)) return utf8;
  if (/^(US-)?ASCII$/.test(name)) return singleByte(0x80);
  if (/^(ISO[-_]?8859-?1|LATIN-?1)$/.test(name)) return singleByte(0x100);
  const [, family, order] = /^(UTF-?16|UTF-?32|UCS-?2|UCS-?4)(LE|BE)?$/.exec(name) ?? [];
  if (family) return codeUnits(/32|4/.test(family) ? 4 : 2, order === "BE", family.endsWith("16"));
  // Node takes this name for plain Big5, and reads the supplement as private-use characters.
  if (/^BIG5-?HKSCS$/.test(name)) return undefined;
  try {
    const decoder = new TextDecoder(name === "CP932" ? "shift_jis" : name);
    // Stateful encodings cannot be converted a character at a time.
    return /^(iso-2022|utf)/.test(decoder.encoding) ? undefined : legacy(decoder);
  } catch {
    return undefined;
  }
}

const codecs = new Map<string, Codec | undefined>();

export class Transcoder {
  /** Input that ends in the middle of a character. */
  private undecoded = "";
  private decoded = "";
  private taken = 0;

  constructor(
    readonly name: Str,
    private readonly skipInvalid: boolean,
  ) {}

  encode(text: Str): Str {
    const codec = this.codec();
    const bytes = bytesOf(text);
    let encoded = "";
    for (let at = 0; at < bytes.length;) {
      const next = utf8.decode(bytes, at);
      const sequence = typeof next === "string" ? undefined : codec.encode(next.char);
      if (sequence === undefined) this.reject(next === "incomplete");
      encoded += sequence ?? "";
      at += typeof next === "string" ? 1 : next.length;
    }
    return fromBytes(encoded);
  }

  /** Decodes more input; empty input is its end. */
  feed(input: Str): void {
    const codec = this.codec();
    const bytes = this.undecoded + bytesOf(input);
    const output = new TextBuffer();
    let at = 0;
    while (at < bytes.length) {
      const next = codec.decode(bytes, at);
      if (next === "incomplete" && input !== "") break;
      if (typeof next === "string") this.reject(next === "incomplete");
      else output.addChar(next.char);
      at += typeof next === "string" ? 1 : next.length;
    }
    this.undecoded = bytes.slice(at);
    this.decoded = this.decoded.slice(this.taken) + bytesOf(output.toStr());
    this.taken = 0;
  }

  takeByte(): number | null {
    return this.taken < this.decoded.length ? this.decoded.charCodeAt(this.taken++) : null;
  }

  takeAll(): Str {
    const rest = this.decoded.slice(this.taken);
    this.taken = this.decoded.length;
    return fromBytes(rest);
  }

  private reject(incomplete: boolean): void {
    if (!this.skipInvalid) throw new Fault("ArgumentError", `${incomplete ? "Incomplete" : "Invalid"} multibyte sequence`);
  }

  /** As in Crystal, an unknown encoding is reported when it is first used. */
  private codec(): Codec {
    const name = toText(this.name).toUpperCase();
    if (!codecs.has(name)) codecs.set(name, createCodec(name));
    const codec = codecs.get(name);
    if (!codec) throw new Fault("ArgumentError", `Invalid encoding: ${toText(this.name)}`);
    return codec;
  }
}

export function newTranscoder(name: Str, skipInvalid: boolean): Transcoder {
  return new Transcoder(name, skipInvalid);
}
