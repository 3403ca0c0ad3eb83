struct Symbol
  include Comparable(Symbol)

  # Whether *string* must be quoted to be written as a symbol literal.
  @[Native("text.symbolNeedsQuotes")]
  def self.needs_quotes?(string : String) : Bool
  end

  @[Native("text.labelNeedsQuotes")]
  def self.needs_quotes_for_named_argument?(string : String) : Bool
  end

  def self.quote_for_named_argument(string : String) : String
    needs_quotes_for_named_argument?(string) ? string.inspect : string
  end

  def self.quote_for_named_argument(io : IO, string : String) : Nil
    io << quote_for_named_argument(string)
  end

  @[NativeCode("$0 === $1")]
  def ==(other : Symbol) : Bool
  end

  @[NativeCode("$0 !== $1")]
  def !=(other : Symbol) : Bool
  end

  def <=>(other : Symbol) : Int32
    to_s <=> other.to_s
  end

  @[Native("text.symbolNumber")]
  def to_i : Int32
  end

  @[Native("text.symbolName")]
  def to_s : String
  end

  def to_s(io : IO) : Nil
    io << to_s
  end

  def inspect(io : IO) : Nil
    name = to_s
    io << ":" << (Symbol.needs_quotes?(name) ? name.inspect : name)
  end

  def clone : Symbol
    self
  end
end
