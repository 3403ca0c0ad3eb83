# What every value can do.
class Object
  def !=(other)
    !(self == other)
  end

  def !~(other)
    !(self =~ other)
  end

  def ===(other)
    self == other
  end

  def =~(other)
    nil
  end

  def to_s : String
    String.build { |io| to_s(io) }
  end

  def inspect : String
    String.build { |io| inspect(io) }
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text(inspect)
  end

  def pretty_inspect(width = 79, newline = "\n", indent = 0) : String
    String.build { |io| PrettyPrint.format(self, io, width, newline, indent) }
  end

  def tap(&)
    yield self
    self
  end

  def try(&)
    yield self
  end

  def in?(collection : Object) : Bool
    collection.includes?(self)
  end

  def in?(*values : Object) : Bool
    values.includes?(self)
  end

  def not_nil!
    self
  end

  def not_nil!(message)
    self
  end

  def itself
    self
  end

  # Reads this value's bytes as another type. Both must be numbers, or static arrays of them, or else pointers and references.
  def unsafe_as(type : T.class) forall T
    Zoisite.reinterpret(self, T)
  end
end
