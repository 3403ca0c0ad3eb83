import t from "tap";
import { diagnosticData, renderDiagnostic } from "../../dist/src/source/render-diagnostic.js";
import { check } from "./support.js";

const diagnose = (text) => check(text).diagnostic;
const rendered = (text) => renderDiagnostic(diagnose(text));

t.equal(
  rendered("class Kiln\n  @fuel : Strng?\nend\n"),
  `In main.cr:2:11

 2 | @fuel : Strng?
             ^~~~~
Error: undefined constant Strng

Did you mean 'String'?
`,
  "place, line, mark, message and hint",
);

t.match(
  rendered("macro build\n  Missing.new\nend\nbuild\n"),
  /^In main.cr:4:1\n[^]*\| Missing.new\n[^]*expanding macro 'build' at main.cr:4:1/,
  "an error in a macro's output shows the call, then the output",
);
t.match(
  rendered("class Kiln; end\n[Kiln.new].sum\n"),
  /^In main.cr:2:\d+\n[^]* stdlib\//,
  "an error in the library starts at the user's line",
);
t.match(rendered(`"日本"; Missing`), `"日本"; Missing\n${" ".repeat(13)}^`, "the mark allows for wide characters");
t.ok(rendered(`${"1; ".repeat(2000)}Missing`).length < 400, "a long line is cut down");
t.notMatch(rendered("Missing # \x1b[2J"), "\x1b", "control characters in source are not passed on");
t.match(renderDiagnostic(diagnose("Missing"), { colour: true }), "\x1b[31mError:", "colour is there when asked for");

const data = diagnosticData(diagnose("def fire(x)\n  x.glaze\nend\nfire 1\n"));
t.match(data, {
  severity: "error",
  message: /undefined method 'glaze'/,
  line: 2,
  sourceLine: "  x.glaze",
  trace: [{ line: 4, column: 1 }],
});
t.strictSame(JSON.parse(JSON.stringify(data)), data, "the data is plain JSON");
