# `true` and `false`.
struct Bool
  # V8 compares booleans inline only if it can see that they are.
  @[NativeCode("($0 === true) === ($1 === true)")]
  def ==(other : Bool) : Bool
  end

  @[NativeCode("($0 === true) !== ($1 === true)")]
  def !=(other : Bool) : Bool
  end

  def |(other : Bool) : Bool
    self || other
  end

  def &(other : Bool) : Bool
    self && other
  end

  def ^(other : Bool) : Bool
    self != other
  end

  def to_unsafe : Int32
    self ? 1 : 0
  end

  def to_s : String
    self ? "true" : "false"
  end

  def to_s(io : IO) : Nil
    io << to_s
  end

  def inspect : String
    to_s
  end

  def clone : Bool
    self
  end
end
