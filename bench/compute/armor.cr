# Base64 of a long string, there and back.
require "base64"

module Armor
  def self.run
    letter = String.build { |io| 6_000.times { |line| io << "line " << line * 7919 % 10_007 << " of the letter\n" } }
    sizes = 0_i64
    600.times do
      wrapped = Base64.strict_encode(letter)
      sizes += wrapped.bytesize + Base64.decode_string(wrapped).bytesize
    end
    sizes
  end
end
