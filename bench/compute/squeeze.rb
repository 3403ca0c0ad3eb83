# The twin of squeeze.cr.
module Squeeze
  def self.pack(text)
    phrases = {}
    codes = []
    phrase = -1
    text.each_byte do |byte|
      if phrase.negative?
        phrase = byte
      elsif (longer = phrases[[phrase, byte]])
        phrase = longer
      else
        codes << phrase
        phrases[[phrase, byte]] = 256 + phrases.size if phrases.size < 30_000
        phrase = byte
      end
    end
    codes << phrase
  end

  def self.run
    words = %w[ore vein quartz seam drift shaft lode spar flint slate marl]
    text = +""
    300_000.times { |n| text << words[((n / 3) + (n % 1009 * (n % 13))) % 11] << ((n % 9).zero? ? "\n" : " ") }
    (1..4).sum { |part| pack(text[part..]).size }
  end
end
