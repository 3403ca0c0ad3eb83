# Comparisons with no branch on the contents. JavaScript itself promises nothing about timing.
module Crypto::Subtle
  def self.constant_time_compare(x, y) : Bool
    left, right = x.to_slice, y.to_slice
    return false unless left.size == right.size
    differences = 0
    left.each_with_index { |byte, index| differences |= byte ^ right[index] }
    differences == 0
  end

  # 1 if the bytes are equal, and otherwise 0.
  def self.constant_time_byte_eq(x : Int, y : Int) : Int32
    (((x ^ y).to_i & 0xff) - 1) >> 8 & 1
  end
end
