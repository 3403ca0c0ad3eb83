import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { execute, ROOT, scratchFolder } from "../support.js";

const FILES = {
  "package.json": '{ "type": "module" }',
  "src/é $1/dice.cr": `require "./parts/*"
    require "ecr"
    class Dice
      def initialize(@sides : Int32); end
      def label : String
        ECR.render("#{__DIR__}/label.ecr")
      end
    end
    def default : Int32
      SIDES
    end
    def counts : Hash(String, Int32)
      {"a" => 1}
    end
    puts "crystal ran"
    at_exit { puts "bye" }`,
  "src/é $1/label.ecr": 'd<%= @sides %> "</script>\u2028',
  "src/é $1/parts/sides.cr": "SIDES = 6",
  "src/cup.rb": "module Cup\n  def self.shake = Host.noise * 2\nend\ndef top_up(count) = count + SIDES\nputs 'ruby ran'",
  "src/main.js": `import { bridge } from "zoisite/modules";
    import dice, { Dice, SIDES } from "./é $1/dice.cr";
    import { counts } from "./é $1/dice.cr?plain";
    import { Cup, topUp } from "./cup.rb";
    bridge.define("noise", () => "ra");
    console.log(new Dice(SIDES).label(), dice.default(), counts(), Cup.shake(), topUp(1));`,
  "src/broken.cr": "class Broken\n  def f(\nend",
  "esbuild.js": `import { build } from "esbuild";
    import zoisite from "zoisite/plugin";
    const settings = { entryPoints: [process.argv[2]], bundle: true, platform: "node", plugins: [zoisite.esbuild()] };
    await build({ ...settings, format: "esm", outfile: "out/main.mjs", logLevel: "error" });
    await build({ ...settings, format: "cjs", outfile: "out/main.cjs", logLevel: "error" });`,
  "vite.js": `import { build } from "vite";
    import zoisite from "zoisite/plugin";
    await build({ logLevel: "error", plugins: [zoisite.vite()], ssr: { external: ["zoisite"] }, build: { ssr: "src/main.js", outDir: "out/vite" } });`,
};
const PRINTED = { status: 0, stdout: 'crystal ran\nruby ran\nd6 "</script>\u2028 6 { a: 1 } rara 7\nbye\n', stderr: "" };

const cwd = scratchFolder(t, FILES);
fs.mkdirSync(path.join(cwd, "node_modules"));
fs.symlinkSync(ROOT, path.join(cwd, "node_modules/zoisite"));
for (const name of ["esbuild", "vite"]) fs.symlinkSync(path.join(ROOT, "node_modules", name), path.join(cwd, "node_modules", name));
const node = (...args) => execute(process.execPath, args, { cwd });

t.test("zoisite/register", async (t) => {
  t.strictSame(node("--import", "zoisite/register", "src/main.js"), PRINTED);
  const tried = (file) => node("--import", "zoisite/register", "--input-type=module", "-e", `import { Nope } from "./src/${file}"`);
  t.match(tried("broken.cr"), { status: 1, stderr: /broken\.cr:3:1/ });
  t.match(tried("cup.rb"), { status: 1, stdout: /^$/, stderr: /does not provide an export named 'Nope'/ });
});

t.test("a bundle runs without its sources", async (t) => {
  t.match(node("esbuild.js", "src/broken.cr"), { status: 1, stderr: /broken\.cr:3:1/ });
  t.match(node("esbuild.js", "src/main.js"), { status: 0, stderr: /^$/ });
  t.match(node("vite.js"), { status: 0, stderr: /^$/ });
  fs.rmSync(path.join(cwd, "src"), { recursive: true });
  for (const bundle of ["out/main.mjs", "out/main.cjs", "out/vite/main.js"]) t.strictSame(node(bundle), PRINTED, bundle);
});
