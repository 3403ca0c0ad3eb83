# Showing bytes in hexadecimal.
struct Slice(T)
  def hexstring : String
    {% raise "Can only call `#hexstring` on Slice(UInt8), not #{@type}" unless T == UInt8 %}
    join { |byte| byte.to_s(16).rjust(2, '0') }
  end

  # :nodoc:
  def hexstring(buffer) : Nil
    hexstring.each_byte.with_index { |digit, index| buffer[index] = digit }
  end

  def hexdump : String
    String.build { |io| hexdump(io) }
  end

  # Writes sixteen bytes to a line, after their position and before their text. Returns how many bytes it wrote.
  def hexdump(io : IO)
    {% raise "Can only call `#hexdump` on Slice(UInt8), not #{@type}" unless T == UInt8 %}
    written = 0
    0.step(to: size, by: 16, exclusive: true) do |start|
      row = self[start, Math.min(16, size - start)]
      digits = row.each_slice(8).join("  ") { |half| half.join(" ") { |byte| byte.to_s(16).rjust(2, '0') } }
      text = row.join { |byte| 32 <= byte && byte < 127 ? byte.chr : '.' }
      line = "#{start.to_s(16).rjust(8, '0')}  #{digits.ljust(48)}  #{text}\n"
      io << line
      written += line.bytesize
    end
    written
  end
end
