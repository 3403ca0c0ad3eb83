# The value of a `BigInt`: a JavaScript bigint. Divisors must not be zero.
class Zoisite::BigDigits
  @[NativeCode("BigInt($0)")]
  def self.of(whole : Number::Primitive) : BigDigits
  end

  @[Native("formats.bigParse")]
  def self.parse(text : String, base : Int32) : BigDigits
  end

  @[NativeCode("$0 + $1")]
  def +(other : BigDigits) : BigDigits
  end

  @[NativeCode("$0 - $1")]
  def -(other : BigDigits) : BigDigits
  end

  @[NativeCode("$0 & $1")]
  def &(other : BigDigits) : BigDigits
  end

  @[NativeCode("$0 | $1")]
  def |(other : BigDigits) : BigDigits
  end

  @[NativeCode("$0 ^ $1")]
  def ^(other : BigDigits) : BigDigits
  end

  @[NativeCode("$0 / $1")]
  def tdiv(other : BigDigits) : BigDigits
  end

  @[NativeCode("$0 % $1")]
  def remainder(other : BigDigits) : BigDigits
  end

  @[Native("formats.bigMultiply")]
  def *(other : BigDigits) : BigDigits
  end

  @[Native("formats.bigPower")]
  def **(other : BigDigits) : BigDigits
  end

  @[Native("formats.bigShiftLeft")]
  def <<(other : BigDigits) : BigDigits
  end

  @[Native("formats.bigGcd")]
  def gcd(other : BigDigits) : BigDigits
  end

  @[NativeCode("-$0")]
  def - : BigDigits
  end

  @[NativeCode("$0 < $1")]
  def <(other : BigDigits) : Bool
  end

  @[NativeCode("$0 === $1")]
  def ==(other : BigDigits) : Bool
  end

  @[NativeCode("$0 === 0n")]
  def zero? : Bool
  end

  @[NativeCode("$0 < 0n")]
  def negative? : Bool
  end

  @[NativeCode("Number($0)")]
  def to_f64 : Float64
  end

  @[Native("formats.bigBitLength")]
  def bit_length : Int32
  end

  @[Native("formats.bigToSigned")]
  def to_i128 : Int128
  end

  @[Native("formats.bigToUnsigned")]
  def to_u128 : UInt128
  end

  @[Native("formats.bigLowBits")]
  def to_u128! : UInt128
  end

  @[Native("formats.bigText")]
  def text(base : Int32) : String
  end
end
