// The generated types must accept what runs, refuse what does not, and list exactly the members that there are.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import ts from "typescript";
import { Bridge } from "../../dist/src/index.js";
import { execute, ROOT, scratchFolder, zoisite } from "../support.js";

const SHOP = path.join(ROOT, "test/node/shop.cr");

const USE = `
  import { Bridge, Sandbox } from "zoisite";
  import shop, { Shop, greet, adder, apply, delete as remove, mean, nap, totalOf, LIMIT, type $SandboxExports } from "./shop.cr";
  import type { $Exports as Plain } from "./plain.mjs";
  declare const console: { log(...values: unknown[]): void };

  using basket: Shop.Basket = new Shop.Basket("Ann", Shop.Size.Small).addItem("tea", { unitCents: 2 }).add_item("jam", undefined, 2);
  basket.ownerName = greet({ first_name: "Bo" });
  const holder: Shop.Holder = basket;
  const labels: string[] = [...basket].map((line) => line.label);
  const numbers: number[] = [LIMIT, remove(1), shop.delete(2), apply(1, adder(2)), totalOf({ tea: 1 }, { tax: 1 }), mean(Float32Array.of(1))];
  numbers.push(basket.total((line) => line.unitCents), basket.total({ start: 1 }, () => 1), basket.size(), new Shop.Awkward()["+"](1));
  numbers.push(await basket.$async().total(async () => 1), basket.count((line) => line.label === "jam"));
  const rested: string = await nap.$async({ signal: new AbortController().signal })(0);
  console.log(holder instanceof Shop.Weighed, holder instanceof Shop.Basket && holder.isOpen, labels.join(), numbers.join(), rested);

  await using sandbox = await Sandbox.open();
  const remote = await sandbox.import<$SandboxExports>("shop.cr");
  const other = await new remote.Shop.Basket("Cy");
  other.ownerName = "Di";
  const name: string = await other.ownerName;
  const plain = await (await Bridge.open()).import<Plain>("shop.cr", { plain: true });
  const line: { label: string; unitCents: number } = new plain.Shop.Line("tea", 1).double();
  console.log(name, line.unitCents, plain.tally(["a"]).a, new plain.Shop.Basket("Ed").addLine(line).size());

  export function wrong(): void {
    // @ts-expect-error a label is a string
    basket.addItem(1);
    // @ts-expect-error there is no such keyword
    basket.addItem("tea", { cuont: 1 });
    // @ts-expect-error it has no setter
    basket.sizeClass = Shop.Size.Small;
    // @ts-expect-error the block is missing
    basket.total();
    // @ts-expect-error only an async call waits
    basket.total(async () => 1);
    // @ts-expect-error it is abstract
    new Shop.Holder();
    // @ts-expect-error an object of another class is no partner
    basket.partner = new Shop.Receipt();
    // @ts-expect-error a sandbox gives promises
    other.isEmpty().valueOf() satisfies boolean;
  }`;

const folder = scratchFolder(t, { "package.json": '{ "type": "module" }', "use.mts": USE, "shop.cr": fs.readFileSync(SHOP, "utf8") });
fs.mkdirSync(path.join(folder, "node_modules"));
fs.symlinkSync(ROOT, path.join(folder, "node_modules/zoisite"));
fs.writeFileSync(path.join(folder, "shop.d.cr.ts"), zoisite(["stubs", SHOP, "--dts", "--module"]).stdout);
fs.writeFileSync(path.join(folder, "plain.d.mts"), zoisite(["stubs", SHOP, "--dts", "--plain"]).stdout);

const options = { strict: true, allowArbitraryExtensions: true, types: [], module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 };
const program = ts.createProgram([path.join(folder, "use.mts")], { ...options, skipDefaultLibCheck: true });
const checker = program.getTypeChecker();

t.test("a program that tsc --strict accepts runs", async (t) => {
  const problems = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    return `${path.basename(file.fileName)}:${file.getLineAndCharacterOfPosition(start).line + 1} ${ts.flattenDiagnosticMessageText(messageText, "\n")}`;
  });
  t.strictSame(problems.slice(0, 8), []);
  program.emit();
  t.strictSame(execute(process.execPath, ["--import", "zoisite/register", "use.mjs"], { cwd: folder }), {
    status: 0,
    stdout: "true true tea,jam,jam 3,-1,-2,3,2,1,4,4,3,6,3,2 rested\nDi 2 1 1\n",
    stderr: "",
  });
});

t.test("the types list the members that there are, with their doc comments", async (t) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(path.join(folder, "shop.d.cr.ts")));
  const member = (type, name) => checker.getTypeOfSymbol(type.getProperty(name));
  const top = checker.getTypeOfSymbol(checker.tryGetMemberInModuleExports("default", module));
  const declared = (type) => type.getProperties().flatMap(({ name }) => (name.startsWith("__@") ? [] : [name]));
  const actual = (object) => {
    const above = Object.getPrototypeOf(object);
    const inherited = above && above !== Object.prototype && above !== Function.prototype ? actual(above) : [];
    return [...Object.getOwnPropertyNames(object), ...inherited];
  };
  const compare = (type, object, label) => {
    const [listed, present] = [declared(type), actual(object)];
    const isJavaScripts = (name) => ["constructor", "toString", "length", "name"].includes(name) || (name === "new" && !object.new);
    const missing = [
      listed.filter((name) => !present.includes(name)),
      present.filter((name) => !listed.includes(name) && !isJavaScripts(name)),
    ];
    t.strictSame(missing, [[], []], label);
  };
  const bridge = await Bridge.open();
  t.teardown(() => bridge.close());
  const shop = await bridge.import(SHOP);
  compare(top, shop, "the file");
  compare(member(top, "Shop"), shop.Shop, "Shop");
  for (const [name, type] of Object.entries(shop.Shop).filter(([, value]) => typeof value === "function")) {
    compare(member(member(top, "Shop"), name), type, name);
    compare(member(member(member(top, "Shop"), name), "prototype"), type.prototype, `a ${name}`);
  }
  const basket = member(member(member(top, "Shop"), "Basket"), "prototype");
  const docOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
  t.strictSame([basket.getProperty("addItem"), basket.getProperty("ownerName"), top.getProperty("greet")].map(docOf), [
    "Adds a line.",
    "Who carries it.",
    "Says hello.",
  ]);
});
