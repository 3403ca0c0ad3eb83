# A sieve, then a trie of objects with a hash of children each, walked with a queue of strings.
module Trie
  class Branch
    getter children = Hash(Char, Branch).new
    property? complete = false
  end

  def self.squarefree(limit)
    free = Array.new(limit + 1, true)
    root = 2
    while root * root <= limit
      (root * root).step(to: limit, by: root * root) { |multiple| free[multiple] = false }
      root += 1
    end
    (1..limit).select { |number| free[number] }
  end

  def self.plant(numbers)
    top = Branch.new
    numbers.each do |number|
      branch = top
      (number * 7).to_s.each_char do |digit|
        branch.children[digit] = Branch.new unless branch.children[digit]?
        branch = branch.children[digit]
      end
      branch.complete = true
    end
    top
  end

  def self.completions(top, prefix)
    start = prefix.chars.reduce(top) { |branch, digit| branch.children[digit] }
    queue = [{start, prefix}]
    found = [] of Int32
    until queue.empty?
      branch, text = queue.shift
      found << text.to_i if branch.complete?
      branch.children.each { |digit, child| queue << {child, text + digit} }
    end
    found.sort!
  end

  def self.run
    top = plant(squarefree(600_000))
    %w[1 25 307].map { |prefix| completions(top, prefix).sum(0_i64) }.join(" ")
  end
end
