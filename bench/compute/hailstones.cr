# Plain Int64 arithmetic: hailstone sequences, sums of digits and greatest common divisors.
module Hailstones
  def self.flight(start : Int64) : {Int32, Int64}
    steps, height, peak = 0, start, start
    until height == 1
      height = height.even? ? height // 2 : height * 3 + 1
      peak = Math.max(peak, height)
      steps += 1
    end
    {steps, peak}
  end

  def self.digit_sum(number : Int64) : Int64
    sum = 0_i64
    while number > 0
      number, digit = number.divmod(10)
      sum += digit
    end
    sum
  end

  def self.run
    (1_i64..300_000_i64).sum do |start|
      steps, peak = flight(start)
      digit_sum(peak) + peak.gcd(start + steps)
    end
  end
end
