# What the four big types share. It stands in front of the comparisons and conversions that the compiler writes for primitives.
module Zoisite::BigNumber
  def ==(other : Number) : Bool
    (self <=> other) == 0
  end

  def !=(other : Number) : Bool
    !(self == other)
  end

  {% for operator in %w(< <= > >=) %}
    def {{ operator.id }}(other : Number) : Bool
      order = self <=> other
      !order.nil? && order {{ operator.id }} 0
    end
  {% end %}

  def <=>(other : Float::Primitive) : Int32?
    return if other.nan?
    other.finite? ? to_big_r <=> other.to_big_r : -other.sign
  end

  def <=>(other : Number) : Int32
    to_big_r <=> other.to_big_r
  end

  {% for name in %w(i u i8 i16 i32 i64 i128 u8 u16 u32 u64 u128) %}
    def to_{{ name.id }}
      {% if name.starts_with?('u') %}
        raise OverflowError.new if negative?
      {% end %}
      to_big_i.digits_value.to_{{ name[0..0].id }}128.to_{{ name.id }}
    end

    def to_{{ name.id }}!
      to_big_i.digits_value.to_u128!.to_{{ name.id }}!
    end
  {% end %}

  def to_f : Float64
    to_f64
  end

  def to_f! : Float64
    to_f64
  end

  def to_f64! : Float64
    to_f64
  end

  def to_f32 : Float32
    to_f64.to_f32
  end

  def to_f32! : Float32
    to_f64.to_f32!
  end

  def zero? : Bool
    sign == 0
  end

  def negative? : Bool
    sign < 0
  end

  def positive? : Bool
    sign > 0
  end

  def abs : self
    negative? ? -self : self
  end

  def to_s(io : IO) : Nil
    io << to_s
  end

  def inspect : String
    to_s
  end

  def inspect(io : IO) : Nil
    io << to_s
  end

  # Writes 0.*digits* times 10 to the *point* as floats are written.
  def self.decimal_text(negative : Bool, digits : String, point : Int64) : String
    digits = digits.rstrip('0')
    return "0.0" if digits.empty?
    sign = negative ? "-" : ""
    return "#{sign}#{digits[0]}.#{digits[1..].presence || "0"}e#{'+' if point > 0}#{point - 1}" unless -3 <= point <= 15
    return "#{sign}0.#{"0" * -point}#{digits}" if point <= 0
    "#{sign}#{digits[0, point].ljust(point, '0')}.#{digits[point..]?.presence || "0"}"
  end

  # Splits decimal notation into an integer and the power of ten that multiplies it. Yields what is wrong with malformed text.
  def self.read_decimal(text : String, & : String -> NoReturn) : {BigInt, Int64}
    yield "Zero size" if text.empty?
    number, marker, exponent = text.delete('_').downcase.partition('e')
    sign = number.starts_with?('-') || number.starts_with?('+') ? number[0, 1] : ""
    whole, _, fraction = number.lchop(sign).partition('.')
    digits = whole + fraction
    digits.each_char { |char| yield "Unexpected #{char.inspect} character" unless char.ascii_number? }
    yield "No digits" if digits.empty?
    power = marker.empty? ? 0_i64 : exponent.to_i64?(whitespace: false) || yield "Invalid exponent"
    {BigInt.new(sign + digits), power - fraction.size}
  end

  def self.check_finite(number : Float) : Nil
    raise ArgumentError.new("Can only construct from a finite number") unless number.finite?
  end
end
