# The absence of a value.
struct Nil
  def object_id : UInt64
    0_u64
  end

  def ==(other : Nil)
    true
  end

  def same?(other : Nil)
    true
  end

  def same?(other : Reference) : Bool
    false
  end

  def to_s : String
    ""
  end

  def to_s(io : IO) : Nil
  end

  def inspect : String
    "nil"
  end

  def inspect(io : IO) : Nil
    io << "nil"
  end

  def try(&)
    nil
  end

  def not_nil! : NoReturn
    Zoisite.fail("NilAssertionError", "Nil assertion failed")
  end

  def not_nil!(message) : NoReturn
    raise NilAssertionError.new(message || "Nil assertion failed")
  end

  def presence : Nil
  end

  def clone
    nil
  end
end
