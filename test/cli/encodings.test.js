// Source files as editors and other systems save them.
import t from "tap";
import { scratchFolder, zoisite } from "../support.js";

// The same text is a program in both languages. Its last line fails, to show that lines are counted right.
const TEXT = 'text = "año\nnuevo"\nputs text, text.size\nraise "on line 4"\n';
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");
const FORMS = {
  "a byte-order mark": `\uFEFF${TEXT}`,
  CRLF: TEXT.replaceAll("\n", "\r\n"),
  "UTF-16LE": utf16(TEXT.replaceAll("\n", "\r\n")),
  "UTF-16BE": utf16(TEXT).swap16(),
  "no final newline": TEXT.trimEnd(),
};

for (const ending of ["cr", "rb"]) {
  const run = (contents) => {
    const name = `café con leche/el año.${ending}`;
    return zoisite([name], { cwd: scratchFolder(t, { [name]: contents }), env: { LANG: "C", LC_ALL: "C" } });
  };
  for (const [form, contents] of Object.entries(FORMS)) {
    t.match(run(contents), { status: 1, stdout: /^año\nnuevo\n9\n$/, stderr: `el año.${ending}:4` }, `${ending} with ${form}`);
  }
  t.match(
    run(`#!/usr/bin/env zoisite\n${TEXT}`),
    { stdout: /^año\nnuevo\n9\n$/, stderr: `el año.${ending}:5` },
    `${ending} with a shebang`,
  );
  t.match(run(Buffer.from(TEXT, "latin1")), { status: 1, stdout: /^$/, stderr: /el año\.\w+[^]*UTF-8/ }, `${ending} in a legacy code page`);
}

t.test("what Ruby itself would misread in silence", async (t) => {
  const run = (name, contents) => zoisite([name], { cwd: scratchFolder(t, { [name]: contents }) });
  t.equal(run("data.rb", "p DATA.read\r\n__END__\r\na\r\n").stdout, '"a\\n"\n', "CRLF in DATA");
  t.equal(run("OLD.RB", "# A comment\rputs RUBY_ENGINE\r").stdout, "ruby\n", "lines that end in CR, under a name in capitals");
  t.match(run("bare.rb", Buffer.from("puts 1\n", "utf16le")), { status: 1, stderr: /bare\.rb.*UTF-16 with no byte-order mark/ });
});

t.test("Crystal files that no mark or line feed explains", async (t) => {
  const run = (contents) => zoisite(["a.cr"], { cwd: scratchFolder(t, { "a.cr": contents }) });
  t.equal(run("# A comment\rputs __LINE__\r").stdout, "2\n", "lines that end in CR");
  t.match(run(Buffer.from("puts 1\n", "utf16le")), { status: 1, stderr: /a\.cr.*UTF-16 with no byte-order mark/ });
});
