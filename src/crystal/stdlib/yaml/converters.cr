# Converters, for `@[YAML::Field(converter: ...)]`.
struct Time::Format
  def from_yaml(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : Time
    parse(node.expect(YAML::Nodes::Scalar).value, Time::Location::UTC)
  end

  def to_yaml(value : Time, yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(format(value))
  end
end

class Time::Location
  def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : Time::Location
    load(String.new(ctx, node))
  end

  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    name.to_yaml(yaml)
  end
end

{% for name, unit in {EpochConverter: "unix", EpochMillisConverter: "unix_ms"} %}
  module Time::{{name}}
    def self.from_yaml(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : Time
      Time.{{unit.id}}(Int64.new(ctx, node))
    end

    def self.to_yaml(value : Time, yaml : YAML::Nodes::Builder) : Nil
      yaml.scalar(value.to_{{unit.id}})
    end
  end
{% end %}

# Stores an enum as its number.
module Enum::ValueConverter(T)
  def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : T
    from_yaml(ctx, node)
  end

  def self.from_yaml(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : T
    number = YAML.scalar_as(Int64, node)
    T.from_value?(number) || node.raise("Unknown enum #{T} value: #{number}")
  end

  def self.to_yaml(value : T) : String
    value.value.to_yaml
  end

  def self.to_yaml(value : T, io : IO) : Nil
    value.value.to_yaml(io)
  end

  def self.to_yaml(member : T, yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(member.value)
  end
end

# Applies another converter, given as a type argument or to `new`, to the elements of an array.
module YAML::ArrayConverter(Converter)
  def self.new(converter : Converter)
    YAML::EachElement.new(converter)
  end

  def self.from_yaml(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : Array
    YAML::EachElement.new(Converter).from_yaml(ctx, node)
  end

  def self.to_yaml(values : Array, yaml : YAML::Nodes::Builder) : Nil
    YAML::EachElement.new(Converter).to_yaml(values, yaml)
  end
end

# :nodoc:
struct YAML::EachElement(C)
  def initialize(@converter : C)
  end

  def from_yaml(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : Array
    node.expect(Nodes::Sequence).map { |element| @converter.from_yaml(ctx, element) }
  end

  def to_yaml(values : Array, yaml : YAML::Nodes::Builder) : Nil
    yaml.sequence(reference: values) { values.each { |value| @converter.to_yaml(value, yaml) } }
  end
end
