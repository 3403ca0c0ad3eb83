# The base of enums: named integers, or with `@[Flags]`, named bits.
abstract struct Enum
  include Comparable(self)

  def self.new(value : self)
    value
  end

  # The members' names, without the `None` and `All` of a flags enum.
  def self.names : Array(String)
    names = [] of String
    each_named { |name, _| names << name unless synthetic?(name) }
    names
  end

  def self.values : Array(self)
    members = [] of self
    each_named { |name, member| members << member unless synthetic?(name) }
    members
  end

  def self.each(&)
    values.each { |member| yield member, member.value }
  end

  def self.from_value?(value : Int) : self?
    return values.find { |member| member.value == value } unless flags?
    known = values.reduce(new(0)) { |all, member| all | member }
    candidate = new(known.value.class.new!(value))
    candidate if candidate.value == value && known.includes?(candidate)
  end

  def self.from_value(value : Int) : self
    from_value?(value) || raise ArgumentError.new("Unknown enum #{self} value: #{value}")
  end

  def self.valid?(value : self) : Bool
    !from_value?(value.value).nil?
  end

  # Finds a member by name, ignoring case, dashes and underscores.
  def self.parse?(string : String) : self?
    wanted = string.delete("-_").downcase
    each_named { |name, member| return member if name.delete('_').downcase == wanted }
    nil
  end

  def self.parse(string : String) : self
    parse?(string) || raise ArgumentError.new("Unknown enum #{self} value: #{string}")
  end

  macro flags(*values)
    {% for value, index in values %}{% if index > 0 %} | {% end %}{{@type}}::{{value}}{% end %}
  end

  macro [](*values)
    {% parts = values.map do |value|
         if value.is_a?(Path)
           "#{@type}::#{value}"
         else
           "#{@type}.new(#{value})"
         end
       end %}
    ({{parts.join(" | ").id}})
  end

  # :nodoc:
  def self.flags? : Bool
    {{!!@type.annotation(::Flags)}}
  end

  private def self.synthetic?(name : String) : Bool
    flags? && (name == "None" || name == "All")
  end

  private def self.each_named(&) : Nil
    {% for name in @type.constants %}
      yield {{name.stringify}}, new({{@type.constant(name)}})
    {% end %}
  end

  # :nodoc:
  def member_name : String?
    {% for name in @type.constants %}
      return {{name.stringify}} if value == {{@type.constant(name)}}
    {% end %}
    nil
  end

  def to_s : String
    member_name || (self.class.flags? ? flag_names.join(" | ") : value.to_s)
  end

  def to_s(io : IO) : Nil
    io << to_s
  end

  def inspect(io : IO) : Nil
    if name = member_name
      io << self.class.name << "::" << name
    else
      io << self.class.name << "[" << (self.class.flags? ? flag_names.join(", ") : value.to_s) << "]"
    end
  end

  # The names of the flags that are set, then the number that the other bits make.
  private def flag_names : Array(String)
    names = [] of String
    rest = value
    each do |member, bits|
      next if rest & bits == 0
      names << member.member_name.to_s
      rest &= ~bits
    end
    names << rest.to_s if rest != 0 || names.empty?
    names
  end

  # Yields each flag that is set, and its value.
  def each(&)
    self.class.each { |member, bits| yield member, bits if bits != 0 && includes?(member) }
  end

  def includes?(other : self) : Bool
    value & other.value == other.value
  end

  def ==(other : self)
    value == other.value
  end

  def ==(other)
    false
  end

  def !=(other : self)
    !(self == other)
  end

  def <=>(other : self)
    value <=> other.value
  end

  def ~ : self
    self.class.new(~value)
  end

  def +(other : Int) : self
    self.class.new(value + other)
  end

  def -(other : Int) : self
    self.class.new(value - other)
  end

  def |(other : self) : self
    self.class.new(value | other.value)
  end

  def &(other : self) : self
    self.class.new(value & other.value)
  end

  def ^(other : self) : self
    self.class.new(value ^ other.value)
  end

  def clone
    self
  end

  def to_i : Int32
    value.to_i32
  end

  def to_i8 : Int8
    value.to_i8
  end

  def to_i8! : Int8
    value.to_i8!
  end

  def to_i16 : Int16
    value.to_i16
  end

  def to_i16! : Int16
    value.to_i16!
  end

  def to_i32 : Int32
    value.to_i32
  end

  def to_i32! : Int32
    value.to_i32!
  end

  def to_i64 : Int64
    value.to_i64
  end

  def to_i64! : Int64
    value.to_i64!
  end

  def to_i128 : Int128
    value.to_i128
  end

  def to_i128! : Int128
    value.to_i128!
  end

  def to_u8 : UInt8
    value.to_u8
  end

  def to_u8! : UInt8
    value.to_u8!
  end

  def to_u16 : UInt16
    value.to_u16
  end

  def to_u16! : UInt16
    value.to_u16!
  end

  def to_u32 : UInt32
    value.to_u32
  end

  def to_u32! : UInt32
    value.to_u32!
  end

  def to_u64 : UInt64
    value.to_u64
  end

  def to_u64! : UInt64
    value.to_u64!
  end

  def to_u128 : UInt128
    value.to_u128
  end

  def to_u128! : UInt128
    value.to_u128!
  end

  def to_f32 : Float32
    value.to_f32
  end

  def to_f32! : Float32
    value.to_f32!
  end

  def to_f64 : Float64
    value.to_f64
  end

  def to_f64! : Float64
    value.to_f64!
  end
end
