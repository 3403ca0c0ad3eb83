# The twin of dice.cr.
require "stringio"

module Dice
  def self.run
    random = Random.new(7)
    pips = inside = letters = 0
    40.times do
      io = StringIO.new("".b)
      50_000.times do
        io.putc(random.rand(1..6))
        io.write([random.rand(1000)].pack("l<"))
        io << (random.rand < 0.25 ? "low" : "top") << "\n"
      end
      io.rewind
      while (face = io.getbyte)
        pips += face
        inside += 1 if io.read(4).unpack1("l<") < 500
        letters += io.gets(chomp: true).size
      end
    end
    "#{(pips / 200_000.0).round} #{(inside / 200_000.0).round} #{letters}"
  end
end
