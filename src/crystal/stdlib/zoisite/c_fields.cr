# What a struct in a `lib` is made of: fields that start as zero and convert what they are given.
module Zoisite::CFields
  macro field(declaration)
    @{{ declaration.var }} = uninitialized {{ declaration.type }}

    def {{ declaration.var }}
      @{{ declaration.var }}
    end

    def {{ declaration.var }}=(value : _)
      @{{ declaration.var }} = ::Zoisite::CFields.convert(value, typeof(@{{ declaration.var }}))
    end
  end

  def initialize(**fields : **T) forall T
    {% for name in T.keys %}
      self.{{ name }} = fields[{{ name.symbolize }}]
    {% end %}
  end

  def self.convert(value : V, type : T.class) forall V, T
    {% if V <= T %}
      value
    {% elsif V <= Number && T <= Number %}
      T.new!(value)
    {% elsif V == Nil && T <= Pointer %}
      T.null
    {% elsif V == Symbol && T <= Enum %}
      T.parse(value.to_s)
    {% else %}
      value.to_unsafe
    {% end %}
  end

  # Stands for a call into C. The compiler refuses a program that can reach one.
  def self.refuse(message : String) : NoReturn
    raise NotImplementedError.new(message)
  end
end
