# Converters, for `@[JSON::Field(converter: ...)]`.
struct Time::Format
  def from_json(pull : JSON::PullParser) : Time
    parse(pull.read_string, Time::Location::UTC)
  end

  def to_json(value : Time, json : JSON::Builder) : Nil
    json.string(format(value))
  end
end

class Time::Location
  def self.new(pull : JSON::PullParser) : Time::Location
    load(pull.read_string)
  end

  def self.from_json_object_key?(key : String) : Time::Location
    load(key)
  end

  def to_json(json : JSON::Builder) : Nil
    json.string(name)
  end
end

{% for name, unit in {EpochConverter: "unix", EpochMillisConverter: "unix_ms"} %}
  module Time::{{name}}
    def self.from_json(value : JSON::PullParser) : Time
      Time.{{unit.id}}(value.read_int)
    end

    def self.to_json(value : Time, json : JSON::Builder) : Nil
      json.number(value.to_{{unit.id}})
    end
  end
{% end %}

module String::RawConverter
  def self.from_json(value : JSON::PullParser) : String
    value.read_raw
  end

  def self.to_json(value : String, json : JSON::Builder) : Nil
    json.raw(value)
  end
end

# Stores an enum as its number.
module Enum::ValueConverter(T)
  def self.new(pull : JSON::PullParser) : T
    from_json(pull)
  end

  def self.from_json(pull : JSON::PullParser) : T
    number = pull.read_int
    T.from_value?(number) || pull.raise("Unknown enum #{T} value: #{number}")
  end

  def self.to_json(value : T) : String
    value.value.to_json
  end

  def self.to_json(value : T, io : IO) : Nil
    value.value.to_json(io)
  end

  def self.to_json(member : T, json : JSON::Builder) : Nil
    json.number(member.value)
  end
end

# :nodoc:
struct JSON::EachElement(C)
  def initialize(@converter : C)
  end

  def from_json(pull : JSON::PullParser) : Array
    elements = [] of typeof(@converter.from_json(pull))
    pull.read_array { elements << @converter.from_json(pull) }
    elements
  end

  def to_json(values : Array, builder : JSON::Builder) : Nil
    builder.array { values.each { |value| @converter.to_json(value, builder) } }
  end
end

# :nodoc:
struct JSON::EachMember(C)
  def initialize(@converter : C)
  end

  def from_json(pull : JSON::PullParser) : Hash
    members = {} of String => typeof(@converter.from_json(pull))
    pull.read_object { |key| members[key] = @converter.from_json(pull) }
    members
  end

  def to_json(values : Hash, builder : JSON::Builder) : Nil
    builder.object { values.each { |key, value| builder.field(key.to_json_object_key) { @converter.to_json(value, builder) } } }
  end
end

# Each applies another converter, given as a type argument or to `new`, to the values in a container.
{% for name, applier in {ArrayConverter: "EachElement", HashValueConverter: "EachMember"} %}
  module JSON::{{name}}(Converter)
    def self.new(converter : Converter)
      JSON::{{applier.id}}.new(converter)
    end

    def self.from_json(pull : JSON::PullParser)
      JSON::{{applier.id}}.new(Converter).from_json(pull)
    end

    def self.to_json(values : Array | Hash, builder : JSON::Builder) : Nil
      JSON::{{applier.id}}.new(Converter).to_json(values, builder)
    end
  end
{% end %}
