# The twin of hailstones.cr.
module Hailstones
  def self.flight(start)
    steps = 0
    height = peak = start
    until height == 1
      height = height.even? ? height / 2 : (height * 3) + 1
      peak = [peak, height].max
      steps += 1
    end
    [steps, peak]
  end

  def self.digit_sum(number)
    sum = 0
    while number.positive?
      number, digit = number.divmod(10)
      sum += digit
    end
    sum
  end

  def self.run
    (1..300_000).sum do |start|
      steps, peak = flight(start)
      digit_sum(peak) + peak.gcd(start + steps)
    end
  end
end
