// Runs every example in the README and the manual. A fenced block that names a file is written to the page's
// folder; a `console` block holds commands, each followed by all that it prints.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { CLI, ROOT, execute, scratchFolder } from "../support.js";

const PROGRAM_LANGUAGES = ["crystal", "ruby", "js", "ts"];
const pages = ["README.md", ...fs.readdirSync(path.join(ROOT, "docs")).map((name) => `docs/${name}`)];

function projectFolder(t) {
  const folder = scratchFolder(t, { "bin/zoisite": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  fs.chmodSync(path.join(folder, "bin/zoisite"), 0o755);
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(ROOT, path.join(folder, "node_modules/zoisite"));
  fs.symlinkSync(path.join(ROOT, "node_modules/esbuild"), path.join(folder, "node_modules/esbuild"));
  fs.symlinkSync(path.join(ROOT, "node_modules/typescript/bin/tsc"), path.join(folder, "bin/tsc"));
  return folder;
}

function runConsole(t, text, cwd) {
  const env = { PATH: `${cwd}/bin:${process.env.PATH}`, RUBYLIB: path.join(ROOT, "ruby/lib"), LANG: "C.UTF-8" };
  for (const [, command, expected] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const { stdout } = execute("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env });
    t.equal(stdout.replaceAll(`${cwd}/`, ""), expected, command);
  }
}

for (const page of pages) {
  t.test(page, (t) => {
    const text = fs.readFileSync(path.join(ROOT, page), "utf8");
    const folder = projectFolder(t);
    const blocks = [...text.matchAll(/^```(\w*) ?(.*)\n([^]*?)^```$/gm)];
    for (const [, language, file, body] of blocks) {
      if (language === "console") runConsole(t, body, folder);
      if (!file) continue;
      fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
      fs.writeFileSync(path.join(folder, file), body);
    }
    t.same(
      blocks.filter(([, language, file]) => PROGRAM_LANGUAGES.includes(language) && !file).map(([all]) => all),
      [],
      "every program names its file",
    );
    const isUsed = (file) => blocks.some(([, , other, body]) => other !== file && body.includes(path.parse(file).name));
    t.same(
      blocks.map(([, , file]) => file).filter((file) => file && !isUsed(file)),
      [],
      "every file is run, or used by another",
    );
    const links = [...text.replace(/^```[^]*?^```$|`.*?`/gm, "").matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, target]) => target);
    t.same(
      links.filter((target) => !fs.existsSync(path.join(ROOT, path.dirname(page), target))),
      [],
      "every link leads to a file",
    );
    t.end();
  });
}
