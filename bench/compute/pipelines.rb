# Chains of Enumerable and Enumerator methods.
module Pipelines
  def self.run
    numbers = (1..5000).to_a
    (1..400).sum do |round|
      scaled = numbers.map { |n| n * round % 1013 }.select(&:odd?)
      groups = scaled.group_by { |n| n % 16 }.transform_values(&:sum)
      pairs = scaled.each_slice(4).map(&:max).zip(numbers).count { |a, b| a > b }
      lazy = numbers.lazy.map { |n| n + round }.select { |n| (n % 3).zero? }.first(500).sum
      (groups.values.max + pairs + lazy + scaled.uniq.size) % 10_000
    end
  end
end
