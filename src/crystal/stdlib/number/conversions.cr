# Conversions between the built-in numbers. The plain forms raise `OverflowError` for a value that does not fit;
# those with a `!` keep its low bits.
struct Number
  @[Primitive(:number)]
  def to_i : Int32
  end

  @[Primitive(:number)]
  def to_i! : Int32
  end

  @[Primitive(:number)]
  def to_u : UInt32
  end

  @[Primitive(:number)]
  def to_u! : UInt32
  end

  @[Primitive(:number)]
  def to_f : Float64
  end

  @[Primitive(:number)]
  def to_f! : Float64
  end

  @[Primitive(:number)]
  def to_i8 : Int8
  end

  @[Primitive(:number)]
  def to_i8! : Int8
  end

  @[Primitive(:number)]
  def to_i16 : Int16
  end

  @[Primitive(:number)]
  def to_i16! : Int16
  end

  @[Primitive(:number)]
  def to_i32 : Int32
  end

  @[Primitive(:number)]
  def to_i32! : Int32
  end

  @[Primitive(:number)]
  def to_i64 : Int64
  end

  @[Primitive(:number)]
  def to_i64! : Int64
  end

  @[Primitive(:number)]
  def to_i128 : Int128
  end

  @[Primitive(:number)]
  def to_i128! : Int128
  end

  @[Primitive(:number)]
  def to_u8 : UInt8
  end

  @[Primitive(:number)]
  def to_u8! : UInt8
  end

  @[Primitive(:number)]
  def to_u16 : UInt16
  end

  @[Primitive(:number)]
  def to_u16! : UInt16
  end

  @[Primitive(:number)]
  def to_u32 : UInt32
  end

  @[Primitive(:number)]
  def to_u32! : UInt32
  end

  @[Primitive(:number)]
  def to_u64 : UInt64
  end

  @[Primitive(:number)]
  def to_u64! : UInt64
  end

  @[Primitive(:number)]
  def to_u128 : UInt128
  end

  @[Primitive(:number)]
  def to_u128! : UInt128
  end

  @[Primitive(:number)]
  def to_f32 : Float32
  end

  @[Primitive(:number)]
  def to_f32! : Float32
  end

  @[Primitive(:number)]
  def to_f64 : Float64
  end

  @[Primitive(:number)]
  def to_f64! : Float64
  end
end
