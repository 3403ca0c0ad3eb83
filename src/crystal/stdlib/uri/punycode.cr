require "../uri"

# The encoding of RFC 3492, which spells any host name in ASCII.
class URI::Punycode
  private DIGITS = "abcdefghijklmnopqrstuvwxyz0123456789"

  def self.to_ascii(string : String) : String
    string.split('.').join('.') { |label| label.ascii_only? ? label : "xn--#{encode(label)}" }
  end

  def self.encode(string : String) : String
    String.build { |io| encode(string, io) }
  end

  # After the ASCII characters come the others, lowest first, each as its distance from the last in (code point, position) order.
  def self.encode(string : String, io : IO) : Nil
    codes = string.codepoints
    basic = codes.count { |code| code < 128 }
    string.each_char { |char| io << char if char.ascii? }
    io << '-' if basic > 0
    placed, previous, distance, bias = basic, 128, 0, 72
    codes.select { |code| code >= 128 }.uniq!.sort!.each do |current|
      distance += (current - previous) * (placed + 1)
      codes.each do |code|
        distance += 1 if code < current
        next unless code == current
        write_number(io, distance, bias)
        placed += 1
        bias, distance = next_bias(distance, placed, placed == basic + 1), 0
      end
      previous, distance = current + 1, distance + 1
    end
  end

  def self.decode(string : String) : String
    basic, _, extended = string.rpartition('-')
    chars = basic.chars
    digits = extended.downcase.chars.map { |char| DIGITS.index(char) || raise ArgumentError.new("Invalid input") }
    code, position, bias = 128, 0, 72
    until digits.empty?
      distance = read_number(digits, bias)
      bias = next_bias(distance, chars.size + 1, chars.size == basic.size)
      step, position = (position + distance).divmod(chars.size + 1)
      code += step
      chars.insert(position, code.chr)
      position += 1
    end
    chars.join
  end

  # A digit below the threshold of its place ends a number.
  private def self.threshold(place : Int32, bias : Int32) : Int32
    (36 * place - bias).clamp(1, 26)
  end

  private def self.write_number(io : IO, number : Int32, bias : Int32, place : Int32 = 1) : Nil
    least = threshold(place, bias)
    return io << DIGITS[number] if number < least
    rest, digit = (number - least).divmod(36 - least)
    write_number(io << DIGITS[least + digit], rest, bias, place + 1)
  end

  private def self.read_number(digits : Array(Int32), bias : Int32, place : Int32 = 1) : Int32
    digit = digits.shift? || raise ArgumentError.new("Invalid input")
    least = threshold(place, bias)
    digit < least ? digit : digit + (36 - least) * read_number(digits, bias, place + 1)
  end

  private def self.next_bias(distance : Int32, length : Int32, first : Bool) : Int32
    scaled = distance // (first ? 700 : 2)
    scaled += scaled // length
    bias = 0
    while scaled > 455
      scaled, bias = scaled // 35, bias + 36
    end
    bias + 36 * scaled // (scaled + 38)
  end
end
