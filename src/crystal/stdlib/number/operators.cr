# The operators that the compiler writes inline. A result has the type of the left operand, unless that is an
# integer and the right one a float. `+`, `-` and `*` raise `OverflowError`; `&+`, `&-` and `&*` wrap around.
struct Number
  @[Primitive(:number)]
  def ==(other : Number::Primitive) : Bool
  end

  @[Primitive(:number)]
  def !=(other : Number::Primitive) : Bool
  end

  @[Primitive(:number)]
  def <(other : Number::Primitive) : Bool
  end

  @[Primitive(:number)]
  def <=(other : Number::Primitive) : Bool
  end

  @[Primitive(:number)]
  def >(other : Number::Primitive) : Bool
  end

  @[Primitive(:number)]
  def >=(other : Number::Primitive) : Bool
  end
end

# `//` and `%` round the quotient down, `tdiv` and `remainder` towards zero.
# A shift by a negative count goes the other way, and one by the whole width or more gives zero.
struct Int
  @[Primitive(:number)]
  def +(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def +(other : Float32) : Float32
  end

  @[Primitive(:number)]
  def +(other : Float64) : Float64
  end

  @[Primitive(:number)]
  def -(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def -(other : Float32) : Float32
  end

  @[Primitive(:number)]
  def -(other : Float64) : Float64
  end

  @[Primitive(:number)]
  def *(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def *(other : Float32) : Float32
  end

  @[Primitive(:number)]
  def *(other : Float64) : Float64
  end

  @[Primitive(:number)]
  def /(other : Int::Primitive) : Float64
  end

  @[Primitive(:number)]
  def /(other : Float32) : Float32
  end

  @[Primitive(:number)]
  def /(other : Float64) : Float64
  end

  @[Primitive(:number)]
  def &+(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def &-(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def &*(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def //(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def %(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def tdiv(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def remainder(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def &(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def |(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def ^(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def <<(count : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def >>(count : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def unsafe_shl(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def unsafe_shr(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def unsafe_div(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def unsafe_mod(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def - : self
  end

  @[Primitive(:number)]
  def &- : self
  end

  @[Primitive(:number)]
  def ~ : self
  end
end

struct Float
  @[Primitive(:number)]
  def +(other : Number::Primitive) : self
  end

  @[Primitive(:number)]
  def -(other : Number::Primitive) : self
  end

  @[Primitive(:number)]
  def *(other : Number::Primitive) : self
  end

  @[Primitive(:number)]
  def /(other : Int::Primitive) : self
  end

  @[Primitive(:number)]
  def /(other : Float32) : self
  end

  @[Primitive(:number)]
  def /(other : Float64) : Float64
  end

  @[Primitive(:number)]
  def - : self
  end
end
