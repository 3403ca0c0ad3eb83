# :nodoc:
#
# IP addresses as text, and as their 4 or 8 numbers.
module Socket::IPText
  # A leading zero is refused, since some would read it as octal.
  def self.v4_fields(text : String) : Array(Int32)?
    return unless text.valid_encoding? && text.matches?(/\A(0|[1-9][0-9]{0,2})(\.(0|[1-9][0-9]{0,2})){3}\z/)
    fields = text.split('.').map(&.to_i)
    fields if fields.max <= 0xff
  end

  def self.v6_fields(text : String) : Array(Int32)?
    head, gap, tail = with_hexadecimal_end(text).partition("::")
    before, after = groups(head), groups(tail)
    return unless before && after
    missing = 8 - before.size - after.size
    before + Array.new(missing, 0) + after if gap.empty? ? missing == 0 : missing > 0
  end

  # As RFC 5952 asks: the first longest run of two or more zeros is left out.
  def self.v6_text(fields : Array(Int32)) : String
    return "::ffff:#{fields.last(2).join('.') { |pair| "#{pair >> 8}.#{pair & 0xff}" }}" if fields.first(6) == [0, 0, 0, 0, 0, 0xffff]
    written = fields.map(&.to_s(16))
    8.downto(2) do |length|
      start = (0..8 - length).find { |index| fields[index, length].all?(0) }
      return "#{written.first(start).join(':')}::#{written.skip(start + length).join(':')}" if start
    end
    written.join(':')
  end

  private def self.with_hexadecimal_end(text : String) : String
    head, colon, last = text.rpartition(':')
    bytes = v4_fields(last) || return text
    "#{head}#{colon}#{(bytes[0] << 8 | bytes[1]).to_s(16)}:#{(bytes[2] << 8 | bytes[3]).to_s(16)}"
  end

  private def self.groups(text : String) : Array(Int32)?
    return [] of Int32 if text.empty?
    text.split(':').map(&.to_i(16)) if text.valid_encoding? && text.matches?(/\A[0-9a-f]{1,4}(:[0-9a-f]{1,4})*\z/i)
  end
end
