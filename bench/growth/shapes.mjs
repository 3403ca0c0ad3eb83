// Programs of any size, each in a shape that has made compile time grow faster than the program.
const lines = (size, line) => Array.from({ length: size }, (_, index) => line(index)).join("\n");

/** Each gives a source and the number that it prints. */
export const SHAPES = {
  /** Unrelated classes of about 20 lines each, which use the library's blocks. */
  classes: (size) => ({
    source: `${lines(
      size,
      (i) => `class Stock${i}
  getter counts = {} of String => Int32

  def add(name : String, count = 1) : self
    @counts[name] = @counts.fetch(name, 0) + count
    self
  end

  def busiest : String?
    @counts.max_by? { |_, count| count }.try(&.first)
  end

  def total : Int32
    @counts.values.select(&.positive?).sum { |count| count * 2 }
  end
end

def count${i}
  Stock${i}.new.add("a").add("b", 2).try { |stock| stock.total + (stock.busiest || "").size }
end
`,
    )}
sum = 0
${lines(size, (i) => `sum += count${i}`)}
puts sum`,
    printed: size * 7,
  }),

  /** One hierarchy, in which each subclass calls the others through the base class. */
  subclasses: (size) => ({
    source: `abstract class Shape; end
${lines(size, (i) => `class Shape${i} < Shape\n  def area; ${i}; end\n  def beside(other : Shape); area + other.area; end\nend`)}
shapes = [] of Shape
${lines(size, (i) => `shapes << Shape${i}.new`)}
puts shapes.sum(&.beside(shapes.first))`,
    printed: (size * (size - 1)) / 2,
  }),

  /** A ring of methods, each of which adds a type to the result of all. */
  ring: (size) => ({
    source: `${lines(size, (i) => `class Token${i}; end\ndef step${i}(left); left == 0 ? Token${i}.new : step${(i + 1) % size}(left - 1); end`)}
puts step0(3).class.name.size`,
    printed: "Token3".length,
  }),

  /** Variables of one scope, each of which an `if` may change. */
  variables: (size) => ({
    source: `limit = ARGV.size\n${lines(size, (i) => `v${i} = ${i}\nif v${i} < limit\n  v${i} = nil\nend`)}\nputs v${size - 1}`,
    printed: size - 1,
  }),
};

export const RULES = `abstract class Rule
  abstract def weight : Int32
end
RULES = [] of Rule
def last_weight; RULES.last.weight; end`;

/** Adds a subclass to the program `RULES`, and gives its number through an earlier call. */
export const lateRule = (number) =>
  `class Rule${number} < Rule; def weight : Int32; ${number}; end; end; RULES << Rule${number}.new; last_weight`;
