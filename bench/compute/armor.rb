# The twin of armor.cr.
module Armor
  def self.run
    letter = Array.new(6_000) { |line| "line #{line * 7919 % 10_007} of the letter\n" }.join
    sizes = 0
    600.times do
      wrapped = [letter].pack("m0")
      sizes += wrapped.bytesize + wrapped.unpack1("m0").bytesize
    end
    sizes
  end
end
