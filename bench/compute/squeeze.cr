# Dictionary compression of bytes, with a hash whose keys are tuples.
module Squeeze
  def self.pack(text : String) : Array(Int32)
    phrases = {} of {Int32, UInt8} => Int32
    codes = [] of Int32
    phrase = -1
    text.each_byte do |byte|
      if phrase < 0
        phrase = byte.to_i
      elsif longer = phrases[{phrase, byte}]?
        phrase = longer
      else
        codes << phrase
        phrases[{phrase, byte}] = 256 + phrases.size if phrases.size < 30_000
        phrase = byte.to_i
      end
    end
    codes << phrase
  end

  def self.run
    words = %w[ore vein quartz seam drift shaft lode spar flint slate marl]
    text = String.build { |io| 300_000.times { |n| io << words[(n // 3 + n % 1009 * (n % 13)) % 11] << (n % 9 == 0 ? '\n' : ' ') } }
    (1..4).sum { |part| pack(text[part..]).size }
  end
end
