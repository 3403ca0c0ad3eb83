# Indexing arrays in loops: a sieve, a matrix product and an edit distance.
module Tables
  def self.primes(limit)
    sieve = Array.new(limit + 1, true)
    (2..Integer.sqrt(limit)).each do |n|
      (n * n).step(limit, n) { |multiple| sieve[multiple] = false } if sieve[n]
    end
    sieve.count(true) - 2
  end

  def self.product_trace(size)
    a = Array.new(size) { |row| Array.new(size) { |column| (row * column % 7).to_f } }
    b = a.transpose
    product = a.map { |row| b.map { |column| (0...size).sum { |k| row[k] * column[k] } } }
    (0...size).sum { |index| product[index][index] }.to_i
  end

  def self.edit_distance(left, right)
    table = Array.new(left.size + 1) { |i| Array.new(right.size + 1) { |j| i + j } }
    1.upto(left.size) do |i|
      1.upto(right.size) do |j|
        table[i][j] = [table[i - 1][j] + 1, table[i][j - 1] + 1, table[i - 1][j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1)].min
      end
    end
    table.last.last
  end

  def self.run
    distance = edit_distance(Array.new(2000) { |i| i * i % 23 }, Array.new(2000) { |i| i * 7 % 23 })
    "#{primes(5_000_000)} #{product_trace(280)} #{distance}"
  end
end
