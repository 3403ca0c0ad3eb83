// Laws that the text runtime keeps for any input.
import fc from "fast-check";
import t from "tap";
import { bytesOf, fromBytes, fromText } from "../../dist/src/runtime/strings.js";
import * as text from "../../dist/src/runtime/text/index.js";

const holds = (name, ...property) => t.doesNotThrow(() => fc.assert(fc.property(...property), { seed: 1, numRuns: 500 }), name);

const piece = fc.constantFrom("a", "\xc3\xa9", "\xe2\x82\xac", "\xf0\x9f\xa6\x80", "\x80", "\xc3", "\xe2\x82", "\xed\xa0\x80", "\xff");
const damaged = fc.array(piece, { maxLength: 80, size: "max" }).map((pieces) => fromBytes(pieces.join("")));

holds("decoding and encoding keep every byte", damaged, (string) => text.equal(text.encodeLossless(text.decodeLossless(string)), string));

holds("indexing agrees with reading from the start", damaged, fc.nat(), (string, index) => {
  const chars = text.chars(string);
  return chars.length === 0 || text.charAt(string, index % chars.length) === chars[index % chars.length];
});

holds("a buffer gives what was added", fc.array(damaged, { maxLength: 8 }), fc.nat(80), (strings, rounds) => {
  const buffer = text.newBuffer();
  for (let round = 0; round < rounds; round++) strings.forEach((string) => buffer.add(string));
  return text.equal(buffer.toStr(), fromBytes(strings.map(bytesOf).join("").repeat(rounds)));
});

holds("17 significant digits identify a float", fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
  const formatter = text.newFormatter("%.17g");
  formatter.advance();
  formatter.addFloat(value);
  return Object.is(Number(formatter.result()), value);
});

const { pattern } = fc.letrec((tie) => ({
  group: fc.tuple(fc.constantFrom("(", "(?:", "(?>", "(?=", "(?!", "(?i:"), tie("pattern")).map(([open, inside]) => `${open}${inside})`),
  atom: fc.oneof({ maxDepth: 2 }, fc.constantFrom("a", "b", "É", ".", "[^a]", "(?:\\b)", "(?:$)", "(?<=a)"), tie("group")),
  item: fc.tuple(tie("atom"), fc.constantFrom("", "", "*", "+?", "?", "{2}", "*+")).map((parts) => parts.join("")),
  branch: fc.array(tie("item"), { maxLength: 3 }).map((items) => items.join("")),
  pattern: fc.array(tie("branch"), { minLength: 1, maxLength: 2 }).map((branches) => branches.join("|")),
}));
const subject = fc.array(fc.constantFrom("a", "b", "é", "🦀", "\n"), { maxLength: 6 }).map((chars) => fromText(chars.join("")));

function spans(source, string) {
  const compiled = text.compilePattern(fromText(source), 0);
  const match = compiled.match(string, 0, 0);
  return match && Array.from({ length: compiled.groupCount + 1 }, (_, group) => [match.edge(group, 0), match.edge(group, 1)]).join();
}

// An empty DEFINE group changes no match, but only the backtracker can run it.
holds(
  "both regex engines find the same match",
  pattern,
  subject,
  (source, string) => spans(source, string) === spans(`(?(DEFINE))(?:${source})`, string),
);
