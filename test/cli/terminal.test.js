// What only happens on a terminal: colour, notices, keys and history.
import path from "node:path";
import t from "tap";
import { CLI, ROOT, scratchFolder, start } from "../support.js";

const [UP, CTRL_C, CTRL_D] = ["\x1b[A", "\x03", "\x04"];
const cwd = scratchFolder(t, { "wrong.cr": "1.lenght", "spin.cr": 'puts "ready"\nloop { }', "spin.rb": 'puts "ready"\nloop { }' });

function onTerminal(t, args, env) {
  const { child, ...running } = start(t, "ruby", [path.join(ROOT, "test/cli/terminal.rb"), process.execPath, CLI, ...args], {
    cwd,
    env: { TERM: "xterm", NO_COLOR: undefined, XDG_STATE_HOME: cwd, ...env },
  });
  const type = (keys, shown) => (child.stdin.write(keys), running.until(shown));
  return { ...running, type };
}

t.test("diagnostics are in colour, unless NO_COLOR is set", async (t) => {
  t.match(await onTerminal(t, ["wrong.cr"]).until("undefined method"), "\x1b[");
  t.notMatch(await onTerminal(t, ["wrong.cr"], { NO_COLOR: "1" }).until("undefined method"), "\x1b[");
});

t.test("a slow first start says what it is doing", async (t) => {
  const { until, type, ended } = onTerminal(t, ["spin.rb"], { ZOISITE_CACHE_DIR: scratchFolder(t) });
  t.match(await until("\n"), "preparing Ruby for its first use");
  await type(CTRL_C, "^C");
  t.same(await ended, [130, null], "and Ctrl-C stops it");
});

t.test("a Crystal program can hide a line and read single keys", async (t) => {
  const code = 'p STDIN.noecho { puts "word?"; gets }; p STDIN.raw { puts "key?"; STDIN.read_char }; puts "line?"; p gets';
  // A program that recurses runs on a worker thread, which has no `process.stdin` of its own.
  for (const before of ["", "def down(n); down(n - 1) if n > 0; end; down(2);"]) {
    const { until, type } = onTerminal(t, ["eval", before + code]);
    await until("word?");
    t.match(await type("tié\x7fde\r", "key?"), /^\s*"tide"/, "the hidden line can be edited");
    t.match(await type("k", "line?"), "'k'");
    t.match(await type("ebb\r", '"ebb"'), /^\s*ebb/, "and the terminal is as it was");
  }
});

for (const [language, args] of Object.entries({ ruby: ["repl"], crystal: ["repl", "--crystal"] })) {
  t.test(`the ${language} REPL`, async (t) => {
    const prompt = `${language}> `;
    const first = onTerminal(t, args);
    const enter = (keys) => first.type(keys, prompt);
    await first.until(prompt);
    await first.type("def tide\r", "| ");
    await first.type("4 * 10\r", "| ");
    await enter("end\r");
    t.match(await enter("tide + 2\r"), "=> 42", "an entry goes on over several lines");
    await first.type("if true\r", "| ");
    await first.type(CTRL_C, "^C");
    await first.until(prompt);
    t.match(await enter("tide\r"), "=> 40", "Ctrl-C drops an unfinished entry, and nothing else");
    await first.type("puts 7 * 7; loop { }\r", "49");
    t.match(await enter(CTRL_C), "Interrupted", "Ctrl-C stops a running one");
    await enter("6 * 9\r");
    await first.type(CTRL_D, "\n");
    t.same(await first.ended, [0, null], "Ctrl-D ends it");

    const second = onTerminal(t, args);
    await second.until(prompt);
    t.match(await second.type(`${UP}\r`, "=> 54"), "6 * 9", "history lasts to the next session");
  });
}
