// Keeps one Ruby with the gem running, so that every measurement sees warm processes.
import { spawn } from "node:child_process";
import readline from "node:readline";
import { fileURLToPath } from "node:url";

/** `use` is given a function that takes a measurement of measure.rb and gives its figures. */
export async function withGem(use) {
  const ruby = spawn("ruby", [fileURLToPath(new URL("measure.rb", import.meta.url))], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = readline.createInterface({ input: ruby.stdout })[Symbol.asyncIterator]();
  try {
    await use(async (kind, count) => {
      ruby.stdin.write(`${kind} ${count}\n`);
      const { value, done } = await lines.next();
      if (done) throw new Error(`Ruby ended while measuring ${kind}`);
      return value.split(" ").map(Number);
    });
  } finally {
    ruby.stdin.end();
  }
}

/** Prints the resident memory of both sides after each fifth of some work. */
export async function showMemory(measure, kind, count) {
  const samples = [];
  for (let step = 0; step < 5; step++) samples.push(await measure(kind, count / 5));
  for (const [column, side] of ["Ruby", "bridge"].entries()) {
    const sizes = samples.map((sample) => sample[column]);
    console.log(`  ${side.padEnd(8)} ${sizes.join(", ")} MB after each fifth: ${(sizes.at(-1) / sizes[0]).toFixed(2)}x`);
  }
}
