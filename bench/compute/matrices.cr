# Matrices as arrays of arrays of floats: products, and Gaussian elimination.
module Matrices
  alias Matrix = Array(Array(Float64))

  def self.times(a : Matrix, b : Matrix) : Matrix
    columns = b.transpose
    result = Array.new(a.size) { Array.new(columns.size, 0.0) }
    a.each_with_index do |row, i|
      columns.each_with_index do |column, j|
        total = 0.0
        row.size.times { |k| total += row[k] * column[k] }
        result[i][j] = total
      end
    end
    result
  end

  def self.eliminate(m : Matrix) : Nil
    size = m.size
    size.times do |pivot|
      (pivot + 1...size).each do |i|
        factor = m[i][pivot] / m[pivot][pivot]
        (pivot...size).each { |j| m[i][j] -= factor * m[pivot][j] }
      end
    end
  end

  def self.run
    a = Array.new(420) { |i| Array.new(420) { |j| i == j ? 30.0 : (i * j % 11 - 5) / 64 } }
    square = times(a, a)
    eliminate(square)
    (0...420).sum { |i| square[i][i] }.to_i
  end
end
