# What the pieces of "#{...}" become: the text that `to_s(io)` writes.
module Zoisite
  def self.interpolate(value : String) : String
    value
  end

  def self.interpolate(value : Int | Float | Char | Bool | Symbol | Nil) : String
    value.to_s
  end

  def self.interpolate(value) : String
    builder = String::Builder.new
    value.to_s(builder)
    builder.to_s
  end
end
