# How the library's own types write themselves as JSON.
class Object
  def to_json : String
    JSON.build { |json| to_json(json) }
  end

  def to_json(io : IO) : Nil
    JSON.build(io) { |json| to_json(json) }
  end

  def to_pretty_json(indent : String = "  ") : String
    JSON.build(indent) { |json| to_json(json) }
  end

  def to_pretty_json(io : IO, indent : String = "  ") : Nil
    JSON.build(io, indent) { |json| to_json(json) }
  end
end

struct Bool
  def to_json(json : JSON::Builder) : Nil
    json.bool(self)
  end
end

# The scalars that can also be an object's key, each with the builder's call that writes it.
{% for reopened, call in {"struct Nil" => "null", "struct Int" => "number(self)", "struct Float" => "number(self)",
                          "class String" => "string(self)", "struct Symbol" => "string(self)", "struct Path" => "string(self)"} %}
  {{reopened.id}}
    def to_json(json : JSON::Builder) : Nil
      json.{{call.id}}
    end

    def to_json_object_key : String
      to_s
    end
  end
{% end %}

{% for reopened in ["class Array", "class Deque", "struct Set", "struct StaticArray", "struct Tuple", "module Iterator(T)"] %}
  {{reopened.id}}
    def to_json(json : JSON::Builder) : Nil
      json.array { each(&.to_json(json)) }
    end
  end
{% end %}

class Hash
  def to_json(json : JSON::Builder) : Nil
    json.object { each { |key, value| json.field(key.to_json_object_key, value) } }
  end
end

struct NamedTuple
  def to_json(json : JSON::Builder) : Nil
    json.object do
      {% for key in T.keys %}
        json.field({{key.stringify}}, self[{{key.symbolize}}])
      {% end %}
    end
  end
end

struct Enum
  def to_json(json : JSON::Builder) : Nil
    {% if @type.annotation(Flags) %}
      json.array { each { |member| json.string(member.to_s.underscore) } }
    {% else %}
      json.string(to_s.underscore)
    {% end %}
  end

  def to_json_object_key : String
    to_s.underscore
  end
end

struct Time
  def to_json(json : JSON::Builder) : Nil
    json.string(Time::Format::RFC_3339.format(self, fraction_digits: 0))
  end
end
