# How the library's own types read themselves from YAML.
module YAML
  # :nodoc:
  def self.root_of(string_or_io : String | IO) : Nodes::Node
    Nodes.parse(string_or_io).nodes.first? || Nodes::Scalar.new("").tap do |empty|
      empty.start_line = empty.start_column = 1
      empty.style = :plain
    end
  end

  # :nodoc:
  def self.scalar_as(type : T.class, node : Nodes::Node) : T forall T
    scalar = node.expect(Nodes::Scalar)
    value = Schema::Core.parse_scalar(scalar)
    value.is_a?(T) ? value : scalar.raise("Expected #{T}, not #{scalar.value.inspect}")
  end
end

def Object.from_yaml(string_or_io : String | IO)
  new(YAML::ParseContext.new, YAML.root_of(string_or_io))
end

{% for type in %w(Nil Bool Time) %}
  def {{type.id}}.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
    YAML.scalar_as(self, node)
  end
{% end %}

def Slice.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : Bytes
  YAML.scalar_as(Bytes, node)
end

def Int.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
  YAML::Schema::Core.parse_int(node, self)
end

def Float.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
  scalar = node.expect(YAML::Nodes::Scalar)
  value = YAML::Schema::Core.parse_scalar(scalar)
  value.is_a?(Number) ? new(value) : scalar.raise("Expected #{self}, not #{scalar.value.inspect}")
end

def String.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : String
  scalar = node.resolved
  scalar.is_a?(YAML::Nodes::Scalar) ? scalar.value : scalar.raise("Expected String, not #{scalar.kind}")
end

def Path.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : Path
  new(String.new(ctx, node))
end

{% for reopened in ["class Array", "class Deque", "struct Set"] %}
  {{reopened.id}}
    def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
      ctx.read_alias(node, self) { |earlier| return earlier }
      elements = new
      ctx.record_anchor(node.resolved, elements)
      new(ctx, node) { |element| elements << element }
      elements
    end

    # Yields each element instead of keeping it.
    def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node, &) : Nil
      node.expect(YAML::Nodes::Sequence).each { |element| yield T.new(ctx, element) }
    end

    def self.from_yaml(string_or_io : String | IO, &) : Nil
      new(YAML::ParseContext.new, YAML.root_of(string_or_io)) { |element| yield element }
    end
  end
{% end %}

class Hash
  def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
    ctx.read_alias(node, self) { |earlier| return earlier }
    members = new
    ctx.record_anchor(node.resolved, members)
    new(ctx, node) { |key, value| members[key] = value }
    members
  end

  def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node, &) : Nil
    YAML::Schema::Core.each(node.expect(YAML::Nodes::Mapping)) { |key, value| yield K.new(ctx, key), V.new(ctx, value) }
  end
end

def Tuple.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
  nodes = node.expect(YAML::Nodes::Sequence).nodes
  {% begin %}
    node.raise("Expected {{T.size}} elements, not #{nodes.size}") unless nodes.size == {{T.size}}
    ::Tuple.new({% for index in 0...T.size %} self[{{index}}].new(ctx, nodes[{{index}}]), {% end %})
  {% end %}
end

def NamedTuple.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
  members = {} of String => YAML::Nodes::Node
  YAML::Schema::Core.each(node.expect(YAML::Nodes::Mapping)) { |key, value| members[String.new(ctx, key)] = value }
  {% begin %}
    ::NamedTuple.new(
      {% for key, type in T %}
        {{key.stringify}}: members.has_key?({{key.stringify}}) ? self[{{key.symbolize}}].new(ctx, members[{{key.stringify}}]) :
          {% if type.nilable? %} nil {% else %} node.raise({{"Missing yaml attribute: #{key}"}}) {% end %},
      {% end %}
    )
  {% end %}
end

struct Enum
  def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
    {% if @type.annotation(Flags) %}
      node.expect(YAML::Nodes::Sequence).reduce(new(0)) { |members, element| members | read_yaml_member(element) }
    {% else %}
      read_yaml_member(node)
    {% end %}
  end

  private def self.read_yaml_member(node : YAML::Nodes::Node) : self
    name = YAML.scalar_as(String, node)
    parse?(name) || node.raise("Unknown enum #{self} value: #{name.inspect}")
  end
end

# String takes any scalar and a float any integer, so those are tried last.
def Union.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
  {% begin %}
    {% indexes = (0...T.size).to_a.reject { |index| T[index] == Nil } %}
    {% if indexes.size < T.size %}
      return nil if YAML::Schema::Core.parse_null?(node)
    {% end %}
    {% if indexes.size == 1 && !(T[indexes[0]] < Number || T[indexes[0]] == Bool) %}
      T[{{indexes[0]}}].new(ctx, node)
    {% else %}
      {% if T.includes?(String) %}
        scalar = node.resolved
        return scalar.value if scalar.is_a?(YAML::Nodes::Scalar) && scalar.style.quoted?
      {% end %}
      {% for index in indexes.sort_by { |each| T[each] == String ? 2 : T[each] < Float ? 1 : 0 } %}
        begin
          return T[{{index}}].new(ctx, node)
        rescue YAML::ParseException
          # The next member may take it.
        end
      {% end %}
      node.raise("Couldn't parse #{self}")
    {% end %}
  {% end %}
end
