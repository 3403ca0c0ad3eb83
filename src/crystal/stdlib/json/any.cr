# A JSON value of any type.
struct JSON::Any
  alias Type = Nil | Bool | Int64 | Float64 | String | Array(JSON::Any) | Hash(String, JSON::Any)

  include Zoisite::DocumentValue

  def self.new(pull : JSON::PullParser) : self
    case pull.kind
    when .string? then new(pull.read_string)
    when .int?    then new(pull.read_int)
    when .float?  then new(pull.read_float)
    when .bool?   then new(pull.read_bool)
    when .null?   then new(pull.read_null)
    when .begin_array?
      elements = [] of JSON::Any
      pull.read_array { elements << new(pull) }
      new(elements)
    when .begin_object?
      members = {} of String => JSON::Any
      pull.read_object { |key| members[key] = new(pull) }
      new(members)
    else pull.raise_unexpected
    end
  end

  def [](index : Int) : JSON::Any
    elements("#[](index : Int)")[index]
  end

  def []?(index : Int) : JSON::Any?
    elements("#[]?(index : Int)")[index]?
  end

  def [](key : String) : JSON::Any
    members("#[](key : String)")[key]
  end

  def []?(key : String) : JSON::Any?
    members("#[]?(key : String)")[key]?
  end

  def as_h : Hash(String, JSON::Any)
    @raw.as(Hash(String, JSON::Any))
  end

  def as_h? : Hash(String, JSON::Any)?
    @raw.as?(Hash(String, JSON::Any))
  end

  # What is nested in a value prints bare.
  def inspect(io : IO) : Nil
    io << "JSON::Any("
    write_bare(io)
    io << ')'
  end

  def to_s(io : IO) : Nil
    @raw.is_a?(Array | Hash) ? write_bare(io) : super
  end

  def to_json(json : JSON::Builder) : Nil
    @raw.to_json(json)
  end

  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    @raw.to_yaml(yaml)
  end

  protected def write_bare(io : IO) : Nil
    case value = @raw
    when Array
      io << '['
      value.join(io, ", ") { |element| element.write_bare(io) }
      io << ']'
    when Hash
      io << '{'
      value.join(io, ", ") { |(key, member)| member.write_bare(io << key.inspect << " => ") }
      io << '}'
    else value.inspect(io)
    end
  end

  private def elements(method : String) : Array(JSON::Any)
    as_a? || raise "Expected Array for #{method}, not #{@raw.class}"
  end

  private def members(method : String) : Hash(String, JSON::Any)
    as_h? || raise "Expected Hash for #{method}, not #{@raw.class}"
  end
end
