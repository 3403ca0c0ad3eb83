import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import t from "tap";
import { ROOT, execute, scratchFolder, zoisite } from "../support.js";

const folder = scratchFolder(t);
const out = path.join(folder, "kit.mjs");
const { status, stderr } = zoisite(["build", path.join(ROOT, "test/build/kit.cr"), "--library", "-o", out]);
if (status !== 0) throw new Error(stderr);
const kit = await import(pathToFileURL(out));
const { Dice, Point, Square, Suit } = kit;

t.test("what has no types is left out, and named", async (t) => {
  t.match(stderr, "Dice#loose(value) is left out: 'value' does not have one definite type");
  t.match(stderr, "twice(value) is left out");
  t.same([kit.twice, new Dice(2).loose], [undefined, undefined]);
  t.notMatch(fs.readFileSync(out, "utf8"), "undefined local variable or method", "it holds no compiler");
});

t.test("classes, blocks and optional parameters", async (t) => {
  const dice = new Dice(kit.LIMIT);
  t.same([dice.faces, dice.total((face) => face * 2), [...dice].length], [6, 42, 6]);
  t.same(
    [dice.label(), dice.label("D"), dice.label({ times: 2, prefix: "w" }), dice.label("D", { suffix: "!" })],
    ["1d6", "1D6", "2w6", "1D6!"],
  );
  t.match(inspect(dice), "faces: 6");
  const square = new Square();
  square.side = 3;
  t.equal(kit.largest([new Square(2), square]), square);
  t.equal(kit.largest([]), null);
});

t.test("data", async (t) => {
  t.same(kit.tally(["a", "é", "a"]), new Map(Object.entries({ a: 2, é: 1 })));
  t.same(
    [1, 1.5, "a", null].map((value) => kit.mixed(value)[0]),
    ["Int32", "Float64", "String", "Nil"],
  );
  t.equal(kit.moved(new Point(1, 2), { dx: 2 }).x, 3);
  t.equal(kit.other(Suit.Hearts), Suit.Spades);
  t.same([kit.adder(2)(3), kit.addAll(1, 2, 3), kit.waited().totalMinutes()], [5, 6, 1.5]);
});

t.test("errors", async (t) => {
  t.throws(() => kit.buy(2), { message: "none left", className: "SoldOut" });
  t.throws(() => kit.buy(0), { className: "DivisionByZeroError" });
  t.throws(() => kit.buy("1"), { message: /buy: argument count must be Int32, not String/ });
  t.throws(() => kit.addAll(...Array(9).fill(1)), { message: /this call of add_all was not compiled into the built module/ });
  t.equal(
    kit.guarded(() => JSON.parse("")),
    "rescued Unexpected end of JSON input",
  );
});

t.test("its types are those of what it exports", async (t) => {
  const use = `import { Dice, tally } from "./kit.mjs";
    // @ts-expect-error
    import { twice } from "./kit.mjs";
    const total: number = new Dice(6).total((face) => face * 2) + tally(["a"]).size;`;
  fs.writeFileSync(path.join(folder, "use.mts"), use);
  const tsc = [path.join(ROOT, "node_modules/typescript/bin/tsc"), "--strict", "--noEmit", "--module", "nodenext", "use.mts"];
  t.match(execute(process.execPath, tsc, { cwd: folder }), { status: 0, stdout: /^$/ });
});
