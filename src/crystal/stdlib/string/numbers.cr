# Reading numbers from strings. Every integer conversion takes the arguments of `to_i`.
# They are written out because a macro loop here would be expanded at each start.
class String
  def to_i?(base : Int = 10, whitespace : Bool = true, underscore : Bool = false, prefix : Bool = false,
            strict : Bool = true, leading_zero_is_octal : Bool = false) : Int32?
    Zoisite::Text.parse_integer(Int32, self, 32, true, base.to_i32, whitespace, underscore, prefix, strict, leading_zero_is_octal)
  end

  def to_i(base : Int = 10, whitespace : Bool = true, underscore : Bool = false, prefix : Bool = false,
           strict : Bool = true, leading_zero_is_octal : Bool = false) : Int32
    to_i?(base, whitespace, underscore, prefix, strict, leading_zero_is_octal) || Zoisite::Text.invalid_number("Int32", self)
  end

  def to_i(*args, **options, &)
    to_i?(*args, **options) || yield
  end

  def to_i8?(*args, **options) : Int8?
    Zoisite::Text.integer?(Int8, self, 8, true, *args, **options)
  end

  def to_i8(*args, **options) : Int8
    to_i8?(*args, **options) || Zoisite::Text.invalid_number("Int8", self)
  end

  def to_i8(*args, **options, &)
    to_i8?(*args, **options) || yield
  end

  def to_i16?(*args, **options) : Int16?
    Zoisite::Text.integer?(Int16, self, 16, true, *args, **options)
  end

  def to_i16(*args, **options) : Int16
    to_i16?(*args, **options) || Zoisite::Text.invalid_number("Int16", self)
  end

  def to_i16(*args, **options, &)
    to_i16?(*args, **options) || yield
  end

  def to_i32?(*args, **options) : Int32?
    Zoisite::Text.integer?(Int32, self, 32, true, *args, **options)
  end

  def to_i32(*args, **options) : Int32
    to_i32?(*args, **options) || Zoisite::Text.invalid_number("Int32", self)
  end

  def to_i32(*args, **options, &)
    to_i32?(*args, **options) || yield
  end

  def to_i64?(*args, **options) : Int64?
    Zoisite::Text.integer?(Int64, self, 64, true, *args, **options)
  end

  def to_i64(*args, **options) : Int64
    to_i64?(*args, **options) || Zoisite::Text.invalid_number("Int64", self)
  end

  def to_i64(*args, **options, &)
    to_i64?(*args, **options) || yield
  end

  def to_i128?(*args, **options) : Int128?
    Zoisite::Text.integer?(Int128, self, 128, true, *args, **options)
  end

  def to_i128(*args, **options) : Int128
    to_i128?(*args, **options) || Zoisite::Text.invalid_number("Int128", self)
  end

  def to_i128(*args, **options, &)
    to_i128?(*args, **options) || yield
  end

  def to_u8?(*args, **options) : UInt8?
    Zoisite::Text.integer?(UInt8, self, 8, false, *args, **options)
  end

  def to_u8(*args, **options) : UInt8
    to_u8?(*args, **options) || Zoisite::Text.invalid_number("UInt8", self)
  end

  def to_u8(*args, **options, &)
    to_u8?(*args, **options) || yield
  end

  def to_u16?(*args, **options) : UInt16?
    Zoisite::Text.integer?(UInt16, self, 16, false, *args, **options)
  end

  def to_u16(*args, **options) : UInt16
    to_u16?(*args, **options) || Zoisite::Text.invalid_number("UInt16", self)
  end

  def to_u16(*args, **options, &)
    to_u16?(*args, **options) || yield
  end

  def to_u32?(*args, **options) : UInt32?
    Zoisite::Text.integer?(UInt32, self, 32, false, *args, **options)
  end

  def to_u32(*args, **options) : UInt32
    to_u32?(*args, **options) || Zoisite::Text.invalid_number("UInt32", self)
  end

  def to_u32(*args, **options, &)
    to_u32?(*args, **options) || yield
  end

  def to_u64?(*args, **options) : UInt64?
    Zoisite::Text.integer?(UInt64, self, 64, false, *args, **options)
  end

  def to_u64(*args, **options) : UInt64
    to_u64?(*args, **options) || Zoisite::Text.invalid_number("UInt64", self)
  end

  def to_u64(*args, **options, &)
    to_u64?(*args, **options) || yield
  end

  def to_u128?(*args, **options) : UInt128?
    Zoisite::Text.integer?(UInt128, self, 128, false, *args, **options)
  end

  def to_u128(*args, **options) : UInt128
    to_u128?(*args, **options) || Zoisite::Text.invalid_number("UInt128", self)
  end

  def to_u128(*args, **options, &)
    to_u128?(*args, **options) || yield
  end

  @[Native("text.parseFloat64")]
  def to_f64?(whitespace : Bool = true, strict : Bool = true) : Float64?
  end

  def to_f64(whitespace : Bool = true, strict : Bool = true) : Float64
    to_f64?(whitespace, strict) || Zoisite::Text.invalid_number("Float64", self)
  end

  @[Native("text.parseFloat32")]
  def to_f32?(whitespace : Bool = true, strict : Bool = true) : Float32?
  end

  def to_f32(whitespace : Bool = true, strict : Bool = true) : Float32
    to_f32?(whitespace, strict) || Zoisite::Text.invalid_number("Float32", self)
  end

  def to_f?(whitespace : Bool = true, strict : Bool = true) : Float64?
    to_f64?(whitespace, strict)
  end

  def to_f(whitespace : Bool = true, strict : Bool = true) : Float64
    to_f64(whitespace, strict)
  end
end
