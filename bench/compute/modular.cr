# Int64 arithmetic: Collatz chains, and powers modulo a prime.
module Modular
  PRIME = 1_000_000_007_i64

  def self.chain_length(start)
    value, length = start.to_i64, 1
    until value == 1
      value = value.even? ? value // 2 : 3_i64 * value + 1
      length += 1
    end
    length
  end

  def self.power(base : Int64, exponent : Int64)
    result = 1_i64
    while exponent > 0
      result = result * base % PRIME if exponent.odd?
      base = base * base % PRIME
      exponent >>= 1
    end
    result
  end

  def self.run
    longest = (1..300_000).max_by { |start| chain_length(start) }
    inverses = (1_i64..200_000_i64).sum { |n| power(n, PRIME - 2) }
    "#{longest} #{inverses}"
  end
end
