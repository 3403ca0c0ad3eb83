# A function with the variables that it closes over.
struct Proc
  def self.new(&block : self) : self
    block
  end

  @[Primitive(:proc_call)]
  def call(*args : *T) : R
  end

  def [](*args : *T) : R
    call(*args)
  end

  # A proc that takes the remaining arguments, with *args* as the first ones.
  def partial(*args : *U) forall U
    {% begin %}
      {% rest = (U.size...T.size).to_a %}
      ->({% for index in rest %}arg{{ index }} : {{ T[index] }}, {% end %}) {
        call(*args, {% for index in rest %}arg{{ index }}, {% end %})
      }
    {% end %}
  end

  def closure? : Bool
    raise NotImplementedError.new("Proc#closure?: every proc is a JavaScript function")
  end

  def arity : Int32
    {{ T.size }}
  end

  @[NativeCode("$0 === $1")]
  def ==(other : self) : Bool
  end

  def ===(other : self) : Bool
    self == other
  end

  # Calls this proc, so that one can stand in a `when`.
  def ===(other)
    call(other)
  end

  def clone : self
    self
  end

  def to_s(io : IO) : Nil
    io << "#<" << self.class.name << ":0x" << serial_number.to_s(16) << '>'
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  @[Native("core.procNumber")]
  private def serial_number : Int32
  end
end
