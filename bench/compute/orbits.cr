# `Complex` through a chain of iterators: how long each point of a Julia set stays near.
require "complex"

module Orbits
  SEED = Complex.new(-0.8, 0.156)

  def self.stay(start : Complex) : Int32
    z = start
    Iterator.of { z = z * z + SEED }.first(200).take_while { |point| point.abs2 < 4 }.size
  end

  def self.run
    (0...400).each.map { |row| (0...600).each.map { |column| stay(Complex.new(column / 200 - 1.5, row / 200 - 1)) }.sum }.sum
  end
end
