# `Random` and `IO::Memory`: throws are written as bytes, integers and text, and read back.
# The result is rounded, so that it is the same with Ruby's generator.
module Dice
  def self.run
    random = Random.new(7)
    pips = inside = letters = 0_i64
    40.times do
      io = IO::Memory.new
      50_000.times do
        io.write_byte(random.rand(1..6).to_u8)
        io.write_bytes(random.rand(1000), IO::ByteFormat::LittleEndian)
        io << (random.rand < 0.25 ? "low" : "top") << '\n'
      end
      io.rewind
      while face = io.read_byte
        pips += face
        inside += 1 if io.read_bytes(Int32, IO::ByteFormat::LittleEndian) < 500
        letters += io.gets.not_nil!.size
      end
    end
    "#{(pips / 200_000).round.to_i} #{(inside / 200_000).round.to_i} #{letters}"
  end
end
