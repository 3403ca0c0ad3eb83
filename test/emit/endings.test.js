// How a program ends, and what it reports.
import t from "tap";
import { run } from "./support.js";

const cases = [
  [
    "a backtrace names files, lines and methods",
    'class Door\n  def open\n    raise "locked"\n  end\nend\nDoor.new.open',
    1,
    "",
    /^Unhandled exception: locked \(Exception\)\n {2}from app\.cr:3:\d+ in 'Door#open'\n {2}from app\.cr:6:\d+ in '.*'\n$/,
  ],
  [
    "an inlined method has its frame",
    "def twice\n  yield\nend\ntwice do\n  Int32::MAX + 1\nend",
    1,
    "",
    /\(OverflowError\)\n {2}from app\.cr:5:.*\n {2}from app\.cr:2:\d+ in 'twice'\n {2}from app\.cr:4:/,
  ],
  [
    "an exception that is raised again keeps its first place",
    `begin\n  raise "x"\nrescue error\n  kept = error\nend\nraise kept`,
    1,
    "",
    /x \(Exception\)\n {2}from app\.cr:2:/,
  ],
  ["one that passes a rescue has its place", `begin\n  raise "x"\nrescue KeyError\nend`, 1, "", /from app\.cr:2:/],
  ["one raised by a rescue has its place", `begin\n  raise "x"\nrescue\n  raise "y"\nend`, 1, "", /y \(Exception\)\n {2}from app\.cr:4:/],
  [
    "one that its raiser holds has its place",
    `error = KeyError.new\n(raise error) rescue nil\nputs error.backtrace[0][0, 8]`,
    0,
    "app.cr:2\n",
    /^$/,
  ],
  [
    "a cause is shown",
    `raise Exception.new("outer", KeyError.new("inner"))`,
    1,
    "",
    /outer \(Exception\)\n.*\nCaused by: inner \(KeyError\)\n$/,
  ],
  [
    "exit runs handlers, but neither rescue nor ensure",
    "at_exit { |status| p status }; begin; exit 3; rescue; p 1; ensure; p 2; end",
    3,
    "3\n",
    /^$/,
  ],
  ["a handler sees the exception", `at_exit { |_, error| p error }; raise "x"`, 1, "#<Exception:x>\n", /^Unhandled exception: x/],
  [
    "endless recursion is named, and cannot be rescued",
    "def down(n) : Int32\n  down(n) + 1\nend\nbegin; down(1); rescue; p 1; end",
    1,
    "",
    /^Stack overflow \(e\.g\., infinite or very deep recursion\)\n {2}from app\.cr:\d:\d+ in 'down'\n/,
  ],
  [
    "a deadlock is reported where the program waits",
    "channel = Channel(Int32).new\nspawn { channel.receive }\nchannel.receive",
    1,
    "",
    /^Unhandled exception: Deadlock.*\n {2}from app\.cr:3:/,
  ],
  [
    "a failed fiber does not end the program",
    `spawn(name: "w") { raise "x" }; Fiber.yield; p 1`,
    0,
    "1\n",
    /^Unhandled exception in spawn\(name: w\): x/,
  ],
  ["a fiber can exit", "spawn { exit 4 }; sleep", 4, "", /^$/],
  [
    "an uninitialized reference is named",
    "class Cell; getter n = 1; end; cell = uninitialized Cell; p cell.n",
    1,
    "",
    /^Invalid memory access/,
  ],
];

for (const [rule, source, status, stdout, stderr] of cases) {
  const result = run(source);
  t.same([result.status, result.stdout], [status, stdout], rule);
  t.match(result.stderr, stderr, rule);
}
