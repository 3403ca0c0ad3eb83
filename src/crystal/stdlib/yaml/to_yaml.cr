# How the library's own types write themselves as YAML.
class Object
  def to_yaml : String
    String.build { |io| to_yaml(io) }
  end

  def to_yaml(io : IO) : Nil
    tree = YAML::Nodes::Builder.new
    to_yaml(tree)
    YAML.build(io) { |yaml| tree.document.to_yaml(yaml) }
  end
end

struct Nil
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar("")
  end
end

struct Bool
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(self)
  end
end

struct Number
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(self)
  end
end

struct Float
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(nan? ? ".nan" : finite? ? to_s : self < 0 ? "-.inf" : ".inf")
  end
end

class String
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(self, style: YAML::Schema::Core.reserved_string?(self) ? YAML::ScalarStyle::DOUBLE_QUOTED : YAML::ScalarStyle::ANY)
  end
end

struct Symbol
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(self)
  end
end

struct Path
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    to_s.to_yaml(yaml)
  end
end

{% for reopened in ["class Array", "class Deque", "struct Set", "struct Tuple", "module Iterator(T)"] %}
  {{reopened.id}}
    def to_yaml(yaml : YAML::Nodes::Builder) : Nil
      yaml.sequence(reference: self) { each(&.to_yaml(yaml)) }
    end
  end
{% end %}

{% for reopened in ["class Hash", "struct NamedTuple"] %}
  {{reopened.id}}
    def to_yaml(yaml : YAML::Nodes::Builder) : Nil
      yaml.mapping(reference: self) do
        each do |key, value|
          key.to_yaml(yaml)
          value.to_yaml(yaml)
        end
      end
    end
  end
{% end %}

struct Enum
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    {% if @type.annotation(Flags) %}
      yaml.sequence(style: :flow) { each { |member| member.to_s.underscore.to_yaml(yaml) } }
    {% else %}
      to_s.underscore.to_yaml(yaml)
    {% end %}
  end
end

struct Slice
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    {% raise "Can only serialize Slice(UInt8), not #{@type}" unless T == UInt8 %}
    yaml.scalar(Base64.encode(self), tag: "tag:yaml.org,2002:binary")
  end
end

struct Time
  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(Time::Format::YAML_DATE.format(self))
  end
end
