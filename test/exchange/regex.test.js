// Each language's own engine says what a pattern matches, and the other two must agree on its translation.
import fc from "fast-check";
import t from "tap";
import { RegexValue } from "../../dist/src/exchange/index.js";
import { regexIn } from "../../dist/src/exchange/regex/index.js";
import { Bridge, Regex, Sandbox } from "../../dist/src/index.js";
import { compilePattern } from "../../dist/src/runtime/text/regex/pattern.js";
import { fromText, toText } from "../../dist/src/runtime/strings.js";
import "../support.js";

const bridge = await Bridge.open({ stderr: () => {} });
t.teardown(() => bridge.close());
bridge.load({ language: "ruby", source: "def first_matches(regex, texts) = texts.map { |text| text[regex] }" });

const ENGINES = {
  ruby: ({ source, flags }, texts) => bridge.call("first_matches", [new Regex(source, flags), texts]),
  javascript: ({ source, flags }, texts) => texts.map((text) => new RegExp(source, flags).exec(text)?.[0] ?? null),
  crystal({ source, flags }, texts) {
    const options = (flags.includes("i") ? 1 : 0) | (flags.includes("m") ? 6 : 0) | (flags.includes("x") ? 8 : 0);
    const pattern = compilePattern(fromText(source), options);
    return texts.map((text) => pattern.match(fromText(text), 0, 0)).map((match) => match && toText(match.group(0)));
  },
};

const COMMON = String.raw`a b A é 1 - _ . ^ $ \d \D \w \W \s \S \b \B \n \. \v \x41 [ab] [^a\d] [\W1] [^\S\n] [\s\S] [a\-z] (a)\1 (b)?\1 (?<=a) (?<!\w)`;
const ATOMS = {
  javascript: String.raw`${COMMON} [^] [] \u00e9 \cJ \0 \/ (?<n>b)\k<n>`.split(" "),
  ruby: [
    ...String.raw`${COMMON} \A \z \Z \h \H \R \u00e9 \e [[:alpha:]] [[:^space:]] [[:punct:]] [\w&&[^a\d]] [a[^\w]] \p{Greek} \p{^Lu} \p{Alnum}`.split(
      " ",
    ),
    ...String.raw`(?i) (?m) (?i:a) (?-mix:a.) (?>a+) a++ a{,2} a{2}? a{1,2}+ (?#note) \u{61} (?<n>a)(b)\k<n> (?<g>a)\g<g> (a)?(?(1)b|1)`.split(
      " ",
    ),
    " ",
  ],
  crystal: [
    ...String.raw`${COMMON} \A \z \Z \h \H \V \N \R \x{e9} [[:alpha:]] [[:^digit:]] [[:punct:]] [a&&b] [[a] []a] \p{Greek} \pL \P{Lu} \Q.a\E`.split(
      " ",
    ),
    ...String.raw`(?i) (?m) (?s) (?i:a) (?-imsx:a.) (?>a+) a++ a{,2} a{2}? a{1,2}+ (?U)a+ (?P<n>a)(?P=n) (a)(?1) (a)?(?(1)b|1)`.split(" "),
    " ",
  ],
};
const FLAGS = { javascript: ["", "m", "s", "i", "gms", "u"], ruby: ["", "m", "i", "x"], crystal: ["", "m", "i", "x"] };
const LETTERS = [..."aaabbAB1_- .&[]\n\n\r\té٣αि\u00a0\u2028\v{,2}+$"];
const TEXTS = [
  "",
  "a\n",
  "\n",
  ...fc
    .sample(fc.array(fc.constantFrom(...LETTERS), { minLength: 1, maxLength: 6 }), { seed: 1, numRuns: 60 })
    .map((letters) => letters.join("")),
];

function patterns(syntax) {
  const atom = fc.constantFrom(...ATOMS[syntax]);
  const run = fc
    .array(fc.tuple(atom, fc.constantFrom("", "", "", "+", "?", "*?")), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.flat().join(""));
  const shapes = [run, fc.tuple(run, run).map(([a, b]) => `${a}|${b}`), fc.tuple(run, run, run).map(([a, b, c]) => `(?:${a}|${b})${c}`)];
  const made = fc.sample(fc.tuple(fc.oneof(...shapes), fc.constantFrom(...FLAGS[syntax])), {
    seed: Number(process.env.SEED ?? 7),
    numRuns: 300,
  });
  return [...ATOMS[syntax].map((source) => [source, ""]), ...made].map(([source, flags]) => new RegexValue(source, flags, syntax));
}

function attempt(work) {
  try {
    return work();
  } catch (error) {
    return error;
  }
}

for (const from of Object.keys(ENGINES)) {
  const known = patterns(from)
    .map((regex) => [regex, attempt(() => ENGINES[from](regex, TEXTS))])
    .filter(([, matches]) => Array.isArray(matches));
  for (const to of Object.keys(ENGINES).filter((other) => other !== from)) {
    t.test(`${from} to ${to}`, async (t) => {
      const outcomes = known.map(([regex, expected]) => {
        const translated = attempt(() => regexIn(to, regex));
        if (translated instanceof Error) return translated.message.includes("cannot cross to") ? "refused" : translated.stack;
        const found = attempt(() => ENGINES[to](translated, TEXTS));
        // A name that two groups have is the one thing that only the receiver refuses.
        if (found instanceof Error && /Duplicate capture group name|multiplex definition name/.test(found.message)) return "refused";
        const at = expected.findIndex((match, index) => match !== found[index]);
        return at < 0
          ? "same"
          : JSON.stringify([regex.source, regex.flags, translated.source, TEXTS[at], expected[at], found.message ?? found[at]]);
      });
      t.strictSame(
        outcomes.filter((outcome) => outcome !== "same" && outcome !== "refused"),
        [],
      );
      t.ok(outcomes.filter((outcome) => outcome === "same").length > 150, "most are translated");
    });
  }
}

t.test("a pattern that means the same everywhere keeps its text", async (t) => {
  for (const [source, flags] of [
    ["(?<year>[0-9]{4})-(?:a|b+?)\\.x*", "i"],
    ["a b # note", "x"],
    ["\\Aa.\\z", "m"],
  ])
    t.match(regexIn("crystal", new RegexValue(source, flags, "ruby")), { source, flags });
  t.strictSame(bridge.evalRuby("/\\A(?<word>\\w+) \\d\\z/i").toRegExp(), /^(?<word>\w+) \d$/iu);
});

t.test("what has no translation is named", async (t) => {
  for (const [from, source, to, part] of [
    ["ruby", "(?~ab)", "crystal", "(?~...)"],
    ["ruby", "a\\Kb", "javascript", "\\K"],
    ["ruby", "a(?i:b)", "javascript", "ignoring case"],
    ["ruby", "(?i)\\p{Lu}", "crystal", "\\p{Lu} where case is ignored"],
    ["crystal", "(?|(a)|(b))", "ruby", "(?|...)"],
    ["crystal", "(?<n>a)(b)\\2", "ruby", "\\2, a group's number"],
    ["javascript", "[\\ud800-\\udbff]", "ruby", "\\ud800"],
  ])
    t.match(
      attempt(() => regexIn(to, new RegexValue(source, "", from))),
      { className: "ArgumentError", message: part },
      source,
    );
});

for (const Kind of [Bridge, Sandbox]) {
  t.test(`${Kind.name}: a regex is translated wherever it crosses`, async (t) => {
    const guest = Kind === Bridge ? bridge : await Sandbox.open();
    if (Kind === Sandbox) t.teardown(() => guest.close());
    const source = "def finds(r : Regex, text : String) : Bool\n  r.matches?(text)\nend\ndef same(r : Regex) : Regex\n  r\nend";
    const { finds, same } = await guest.import({ language: "crystal", source });
    const { matches } = await guest.import({ language: "ruby", source: "def matches(regex, text) = regex.match?(text)" });
    t.strictSame([await finds(/^b$/gm, "a\nb\rc"), await finds(/\d/, "٣"), await matches(/^b/, "a\nb")], [true, false, false]);
    t.strictSame([await same(/\d$/g), await guest.evalRuby("same(/^\\h/) == /^\\h/")], [/\d$/g, true], "it comes back as it went");
    const digits = await guest.evalCrystal("/^\\d+$/");
    t.strictSame([await matches(digits, "٣"), await matches(digits, "1\na"), digits.toRegExp().test("1\n")], [true, false, true]);
    t.ok(await matches(await guest.evalCrystal('Regex.new("a.b", Regex::Options::DOTALL)'), "a\nb"));
    await t.rejects(matches.$async()(/\ud800/, ""), /the JavaScript regex .* cannot cross to Ruby/);
    await t.rejects(finds.$async()(/\ud800/, ""), /cannot cross to Crystal/);
    t.ok(await matches(/a/, "a"), "Ruby goes on");
  });
}
