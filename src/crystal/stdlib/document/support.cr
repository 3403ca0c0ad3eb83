# What the readers of JSON and YAML share.
module Zoisite
  macro check_discriminator_mapping(mapping)
    {% unless mapping.is_a?(HashLiteral) || mapping.is_a?(NamedTupleLiteral) %}
      {% mapping.raise "Mapping argument must be a HashLiteral or a NamedTupleLiteral, not #{mapping.class_name.id}" %}
    {% end %}
  end

  # Whether an `initialize(**options)` would take the call meant for the one in *serializable*. That call is otherwise kept,
  # because some programs override it.
  def self.shadows_initialize?(type : T.class, serializable : S.class) forall T, S
    {% begin %}
      {% owners = [T] + T.ancestors.select { |ancestor| ancestor < S } %}
      {{ owners.any?(&.methods.any? { |method| method.name == "initialize" && method.double_splat }) ? true : nil }}
    {% end %}
  end

  # How a constant in a discriminator's mapping is written in a document.
  def self.discriminator_value(constant : _)
    constant.is_a?(Enum) ? constant.value : constant
  end

  # A value of the type `Base.class` may be `Base` itself, so an abstract type is refused only at run time.
  def self.allocate_concrete(type : T.class) forall T
    {% if T.abstract? %}
      raise "Can't instantiate abstract class #{type}"
    {% else %}
      type.allocate
    {% end %}
  end

  # The integer that *text* spells, if it fits the type.
  def self.parse_integer?(type : T.class, text : String, base : Int32 = 10) : T? forall T
    {% begin %}
      text.to_{{T.name.downcase.gsub(/uint/, "u").gsub(/int/, "i").id}}?(base)
    {% end %}
  end
end
