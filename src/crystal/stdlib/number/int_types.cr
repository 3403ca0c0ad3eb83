# What differs between the integer types. All that they share is in `Int`.
struct Int8
  MIN = -128_i8
  MAX = 127_i8

  def self.new(value) : self
    value.to_i8
  end

  def self.new!(value) : self
    value.to_i8!
  end

  def to_signed! : Int8
    self
  end

  def to_unsigned! : UInt8
    to_u8!
  end
end

struct Int16
  MIN = -32768_i16
  MAX = 32767_i16

  def self.new(value) : self
    value.to_i16
  end

  def self.new!(value) : self
    value.to_i16!
  end

  def to_signed! : Int16
    self
  end

  def to_unsigned! : UInt16
    to_u16!
  end
end

struct Int32
  MIN = -2147483648_i32
  MAX = 2147483647_i32

  def self.new(value) : self
    value.to_i32
  end

  def self.new!(value) : self
    value.to_i32!
  end

  def to_signed! : Int32
    self
  end

  def to_unsigned! : UInt32
    to_u32!
  end
end

struct Int64
  MIN = -9223372036854775808_i64
  MAX = 9223372036854775807_i64

  def self.new(value) : self
    value.to_i64
  end

  def self.new!(value) : self
    value.to_i64!
  end

  def to_signed! : Int64
    self
  end

  def to_unsigned! : UInt64
    to_u64!
  end
end

struct Int128
  MIN = -170141183460469231731687303715884105728_i128
  MAX = 170141183460469231731687303715884105727_i128

  def self.new(value) : self
    value.to_i128
  end

  def self.new!(value) : self
    value.to_i128!
  end

  def to_signed! : Int128
    self
  end

  def to_unsigned! : UInt128
    to_u128!
  end
end

struct UInt8
  MIN = 0_u8
  MAX = 255_u8

  def self.new(value) : self
    value.to_u8
  end

  def self.new!(value) : self
    value.to_u8!
  end

  def to_signed! : Int8
    to_i8!
  end

  def to_unsigned! : UInt8
    self
  end
end

struct UInt16
  MIN = 0_u16
  MAX = 65535_u16

  def self.new(value) : self
    value.to_u16
  end

  def self.new!(value) : self
    value.to_u16!
  end

  def to_signed! : Int16
    to_i16!
  end

  def to_unsigned! : UInt16
    self
  end
end

struct UInt32
  MIN = 0_u32
  MAX = 4294967295_u32

  def self.new(value) : self
    value.to_u32
  end

  def self.new!(value) : self
    value.to_u32!
  end

  def to_signed! : Int32
    to_i32!
  end

  def to_unsigned! : UInt32
    self
  end
end

struct UInt64
  MIN = 0_u64
  MAX = 18446744073709551615_u64

  def self.new(value) : self
    value.to_u64
  end

  def self.new!(value) : self
    value.to_u64!
  end

  def to_signed! : Int64
    to_i64!
  end

  def to_unsigned! : UInt64
    self
  end
end

struct UInt128
  MIN = 0_u128
  MAX = 340282366920938463463374607431768211455_u128

  def self.new(value) : self
    value.to_u128
  end

  def self.new!(value) : self
    value.to_u128!
  end

  def to_signed! : Int128
    to_i128!
  end

  def to_unsigned! : UInt128
    self
  end
end
