# A JavaScript value that only natives look into.
struct Zoisite::Opaque
  @[NativeCode("$0 === $1")]
  def ==(other : Zoisite::Opaque) : Bool
  end

  def to_s(io : IO) : Nil
    io << "#<opaque>"
  end
end
