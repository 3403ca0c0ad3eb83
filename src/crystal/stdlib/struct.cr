# The base of user structs, which compare, hash and print by their instance variables.
struct Struct
  # Resets the struct at *address* to zeros and the defaults of its instance variables.
  def self.pre_initialize(address : Pointer) : Nil
    address.as(Pointer(self)).value = allocate
  end

  def ==(other) : Bool
    if other.is_a?(self)
      {% for variable in @type.instance_vars %}
        return false unless @{{variable.name}} == other.@{{variable.name}}
      {% end %}
      true
    else
      false
    end
  end

  def hash(hasher)
    {% for variable in @type.instance_vars %}
      hasher = @{{variable.name}}.hash(hasher)
    {% end %}
    hasher
  end

  def inspect(io : IO) : Nil
    io << {{@type.name.stringify + "("}}
    {% for variable, index in @type.instance_vars %}
      io << {{index == 0 ? "@#{variable.name}=" : ", @#{variable.name}="}}
      @{{variable.name}}.inspect(io)
    {% end %}
    io << ")"
  end

  def pretty_print(pp) : Nil
    {% if @type.overrides?(Struct, "inspect") %}
      pp.text(inspect)
    {% else %}
      pp.surround({{@type.name.stringify + "("}}, ")", left_break: "", right_break: nil) do
        {% for name, index in @type.instance_vars.map(&.name.stringify).sort %}
          Zoisite.pretty_print_entry(pp, {{"@#{name.id}="}}, @{{name.id}}, first: {{index == 0}})
        {% end %}
      end
    {% end %}
  end

  def to_s(io : IO) : Nil
    inspect(io)
  end
end

module Zoisite
  # Prints a labelled value, which moves to a line of its own if it does not fit.
  def self.pretty_print_entry(pp, label : String, value, first : Bool) : Nil
    pp.comma unless first
    pp.group do
      pp.text(label)
      pp.nest do
        pp.breakable("")
        value.pretty_print(pp)
      end
    end
  end
end
