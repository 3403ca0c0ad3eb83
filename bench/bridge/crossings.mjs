// The work that the benchmarks of crossings share, and how they time it.
export const WARM_UP_ROUNDS = 3;

/** Each gives the number of crossings that it makes. */
export const CROSSINGS = [
  ["Ruby calls Crystal", "work = Work.new; i = 0; i = work.add(i, 1) while i < 500_000; i", 500_000],
  ["Crystal yields to Ruby", "Work.new.repeat(500_000) { |n| n + 1 }", 500_000],
];

export const PLAIN_RUBY = [
  ["Ruby: method calls", "def fib(n) = n < 2 ? n : fib(n - 1) + fib(n - 2); fib(27)", 196_418],
  ["Ruby: blocks", "(1..300_000).map { |n| n % 7 }.select(&:even?).size", 171_428],
  ["Ruby: hashes", "h = { a: 1, b: 2 }; n = 0; 30_000.times { h.each { |_, v| n += v } }; n", 90_000],
];

/** Gives a contender: the time of `action`, divided by `count`, in units of which a millisecond has `scale`. */
export function timed(action, expected, count = 1, scale = 1) {
  return () => {
    const start = performance.now();
    const result = action();
    const elapsed = performance.now() - start;
    if (result !== expected) throw new Error(`the result was ${result}, not ${expected}`);
    return (elapsed * scale) / count;
  };
}
