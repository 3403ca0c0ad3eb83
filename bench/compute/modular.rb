# Int64 arithmetic: Collatz chains, and powers modulo a prime.
module Modular
  PRIME = 1_000_000_007

  def self.chain_length(value)
    length = 1
    until value == 1
      value = value.even? ? value / 2 : (3 * value) + 1
      length += 1
    end
    length
  end

  def self.power(base, exponent)
    result = 1
    while exponent.positive?
      result = result * base % PRIME if exponent.odd?
      base = base * base % PRIME
      exponent >>= 1
    end
    result
  end

  def self.run
    longest = (1..300_000).max_by { |start| chain_length(start) }
    inverses = (1..200_000).sum { |n| power(n, PRIME - 2) }
    "#{longest} #{inverses}"
  end
end
