import t from "tap";
import { scratchFolder, zoisite } from "../support.js";

const cwd = scratchFolder(t, {
  "tools/squares.cr": 'abort "no count" if ARGV.empty?\nputs (1..ARGV[0].to_i).map { |n| n * n }',
  "tools/reader.cr": 'p File.read("secret.txt")',
  "secret.txt": "hidden",
  "uses.cr": 'p {{ run("./tools/squares", 3) }}.sum',
  "beside.cr": 'macro text(file)\n  {{ read_file(file) }}\nend\nputs text("#{__DIR__}/secret.txt")',
  "fails.cr": '{{ run("./tools/squares") }}',
  "itself.cr": '{{ run("./itself") }}',
  "reads.cr": 'puts {{ run("./tools/reader") }}',
});

t.same(zoisite(["uses.cr"], { cwd }), { status: 0, stdout: "14\n", stderr: "" }, "what the program prints is pasted as code");
t.match(zoisite(["fails.cr"], { cwd }), { status: 1, stderr: /Error executing run \(exit code: 1\)[^]*no count/ });
t.match(zoisite(["itself.cr"], { cwd }), { status: 1, stderr: "nested more than 8 deep" });
t.equal(zoisite(["beside.cr"], { cwd }).stdout, "hidden\n", "a path made from __DIR__ is one literal");
t.equal(zoisite(["reads.cr"], { cwd }).stdout, "hidden\n");
t.match(
  zoisite(["reads.cr", "--allow-read", "tools"], { cwd }),
  { status: 1, stdout: /^$/, stderr: "secret.txt" },
  "it has only the sandbox's grants",
);
