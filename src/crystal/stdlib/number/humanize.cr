# Numbers written for people to read.
struct Number
  # The prefixes below 1, then those from 1 up, a factor of 1000 apart.
  SI_PREFIXES = { {'q', 'r', 'y', 'z', 'a', 'f', 'p', 'n', 'µ', 'm'}, {nil, 'k', 'M', 'G', 'T', 'P', 'E', 'Z', 'Y', 'R', 'Q'} }

  # `SI_PREFIXES`, each after a space.
  SI_PREFIXES_PADDED = ->(magnitude : Int32, _number : Float64) do
    index = Number.prefix_index(magnitude)
    {index, index == 0 ? " " : " #{Number.si_prefix(index)}"}
  end

  def self.si_prefix(magnitude : Int, prefixes = SI_PREFIXES) : Char?
    below, above = prefixes
    steps = (magnitude // 3).clamp(-below.size, above.size - 1)
    steps < 0 ? below[steps] : above[steps]
  end

  # :nodoc:
  def self.prefix_index(i : Int32, *, group : Int32 = 3, prefixes = SI_PREFIXES) : Int32
    ((i > 0 ? i - 1 : i) // group).clamp(-prefixes[0].size, prefixes[1].size - 1) * group
  end

  # The number with *delimiter* between groups of digits, and *separator* before *decimal_places* of them.
  def format(io : IO, separator = '.', delimiter = ',', decimal_places : Int? = nil,
             *, group : Int = 3, only_significant : Bool = false) : Nil
    number = self
    return to_s(io) if number.is_a?(Float::Primitive) && !number.finite?
    # `round` decides a tie as it was written (12.345), not as it is stored. Places that a float does not hold are left alone.
    if decimal_places && (decimal_places < 0 || !number.is_a?(Float::Primitive) || number.abs * 10.0 ** decimal_places < 1e15)
      number = number.round(decimal_places)
    end
    whole, _, fraction = Zoisite.decimal_digits(number, decimal_places).partition('.')
    if decimal_places
      fraction = decimal_places > 0 ? fraction.ljust(decimal_places, '0')[0, decimal_places] : ""
      fraction = fraction.rstrip('0').presence || "0" if only_significant && decimal_places > 0
    end
    io << '-' if number.is_a?(Float::Primitive) ? number.sign_bit < 0 : number < 0
    whole.each_char_with_index do |digit, index|
      io << delimiter if index > 0 && (whole.size - index) % group == 0
      io << digit
    end
    io << separator << fraction unless fraction.empty?
  end

  # :ditto:
  def format(separator = '.', delimiter = ',', decimal_places : Int? = nil, *, group : Int = 3, only_significant : Bool = false) : String
    String.build { |io| format(io, separator, delimiter, decimal_places, group: group, only_significant: only_significant) }
  end

  # The number to *precision* digits, scaled to a prefix: `1_200_000.humanize` is `"1.2M"`.
  def humanize(precision : Int = 3, separator = '.', delimiter = ',',
               *, base : Number = 1000, significant : Bool = true, unit_separator = nil, prefixes = SI_PREFIXES) : String
    String.build do |io|
      humanize(io, precision, separator, delimiter, base: base,
        significant: significant, unit_separator: unit_separator, prefixes: prefixes)
    end
  end

  # :ditto:
  def humanize(io : IO, precision : Int = 3, separator = '.', delimiter = ',',
               *, base : Number = 1000, significant : Bool = true, unit_separator = nil, prefixes = SI_PREFIXES) : Nil
    humanize(io, precision, separator, delimiter, base: base,
      significant: significant, unit_separator: unit_separator) do |magnitude, number|
      if prefixes.is_a?(Proc)
        prefixes.call(magnitude, number)
      else
        index = Number.prefix_index(magnitude, prefixes: prefixes)
        {index, Number.si_prefix(index, prefixes)}
      end
    end
  end

  # The block gets the order of magnitude and the number, and gives the power of ten to scale by and its unit.
  def humanize(precision : Int = 3, separator = '.', delimiter = ',',
               *, base : Number = 1000, significant : Bool = true, unit_separator = nil, &) : String
    String.build do |io|
      humanize(io, precision, separator, delimiter, base: base,
        significant: significant, unit_separator: unit_separator) do |magnitude, number|
        yield magnitude, number
      end
    end
  end

  # :ditto:
  def humanize(io : IO, precision : Int = 3, separator = '.', delimiter = ',',
               *, base : Number = 1000, significant : Bool = true, unit_separator = nil, &) : Nil
    number = to_f
    return to_s(io) unless number.finite?
    number = number.significant(precision) if significant
    digits = number.zero? ? 1 : Math.log10(number.abs).floor.to_i + 1
    choice = yield digits > 0 ? digits : digits - 1, number
    power, unit = choice[0], choice[1]
    places = significant ? Math.max(precision - digits + power, 0) : precision
    places = 0 if choice[2]? == false
    scale = base.to_f ** (power.abs / 3)
    (power < 0 ? number * scale : number / scale).format(io, separator, delimiter, places, only_significant: significant)
    io << unit_separator << unit if unit
  end
end

struct Int
  # Whether 1024 bytes are `kiB` or `KB`.
  enum BinaryPrefixFormat
    IEC
    JEDEC
  end

  # A count of bytes, scaled by powers of 1024: `1536.humanize_bytes` is `"1.5kiB"`.
  def humanize_bytes(precision : Int = 3, separator = '.',
                     *, significant : Bool = true, unit_separator = nil, format : BinaryPrefixFormat = :IEC) : String
    String.build { |io| humanize_bytes(io, precision, separator, significant: significant, unit_separator: unit_separator, format: format) }
  end

  # :ditto:
  def humanize_bytes(io : IO, precision : Int = 3, separator = '.', *, significant : Bool = true, unit_separator = nil,
                     format : BinaryPrefixFormat = :IEC) : Nil
    humanize(io, precision, separator, nil, base: 1024, significant: significant, unit_separator: unit_separator) do |magnitude|
      power = Number.prefix_index(magnitude)
      prefix = Number.si_prefix(power)
      unit = prefix ? (format.iec? ? "#{prefix}iB" : "#{prefix.upcase}B") : "B"
      {power, unit, power > 0}
    end
  end
end

module Zoisite
  # The digits of *number*'s magnitude, with no exponent. A float is rounded to *places* if they are given.
  def self.decimal_digits(number, places) : String
    if number.is_a?(Float::Primitive) && (places || number.integer?)
      return sprintf("%.*f", Math.max(places || 1, 0), number.abs)
    end
    without_exponent(number.to_s.lchop('-'))
  end

  private def self.without_exponent(text : String) : String
    mantissa, _, exponent = text.partition('e')
    return text if exponent.empty?
    whole, _, fraction = mantissa.partition('.')
    digits = (whole + fraction).rstrip('0')
    point = whole.size + exponent.to_i
    point <= 0 ? "0.#{"0" * -point}#{digits}" : digits.ljust(point + 1, '0').insert(point, '.')
  end
end
