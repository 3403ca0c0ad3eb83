# The twin of orbits.cr.
module Orbits
  SEED = Complex(-0.8, 0.156)

  def self.stay(start)
    Enumerator.produce((start * start) + SEED) { |z| (z * z) + SEED }.lazy.take(200).take_while { |z| z.abs2 < 4 }.count
  end

  def self.run
    (0...400).lazy.map do |row|
      (0...600).lazy.map { |column| stay(Complex((column / 200.0) - 1.5, (row / 200.0) - 1)) }.sum
    end.sum
  end
end
