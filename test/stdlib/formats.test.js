// What a Crystal spec cannot see: compile errors, output at exit, and time zones on a machine with no zone files.
import t from "tap";
import { zoisite } from "../support.js";
import { intlRules } from "../../dist/src/runtime/formats/intl-zones.js";
import { zoneFileRules } from "../../dist/src/runtime/formats/zone-files.js";

const cwd = t.testdir({ "typo.ecr": "Hello\n  <%= 1.nope %>\n", "open.ecr": "a <%= 1" });
const evaluate = (code) => zoisite(["eval", code], { cwd });

const templateErrors = [
  ["an error in embedded code points into the template", "typo.ecr", /typo\.ecr:2:9[^]*undefined method 'nope'/],
  ["an unclosed tag is refused where it opens", "open.ecr", /open\.ecr:1:3[^]*Unexpected end of file/],
  ["a missing template is named", "none.ecr", /'none\.ecr': No such file/],
];
for (const [rule, file, expected] of templateErrors) t.match(evaluate(`require "ecr"; ECR.render("${file}")`).stderr, expected, rule);

t.match(
  evaluate('require "log"; Log.debug { "hidden" }; Log.info { "last words" }; exit').stdout,
  /^\S+Z {3}INFO - last words\n$/,
  "pending log entries are written at exit",
);

const refusals = [['require "xml"; XML::Reader.new("<a/>")', "XML::Reader is not supported"]];
for (const [code, expected] of refusals) t.match(evaluate(code), { status: 1, stderr: expected }, expected);

const berlin = intlRules("Europe/Berlin");
const summerStart = Date.UTC(2021, 2, 28, 1) / 1000;
t.same(berlin.zoneAt(summerStart - 1), { name: "CET", offset: 3600, dst: false }, "Intl knows the second before a change");
t.same(berlin.zoneAt(summerStart), { name: "CEST", offset: 7200, dst: true }, "and the second of it");
t.equal(intlRules("America/St_Johns").zoneAt(0).offset, -12_600, "an offset behind UTC may have minutes");
t.equal(intlRules("Europe/Atlantis"), undefined, "an unknown name has no rules");
t.equal(zoneFileRules(Buffer.from("TZif2")), undefined, "a zone file that is cut short is refused");
