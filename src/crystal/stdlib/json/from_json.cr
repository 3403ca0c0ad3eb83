# How the library's own types read themselves from JSON.
class Object
  def self.from_json(string_or_io : String | IO)
    new(JSON::PullParser.new(string_or_io))
  end

  # Reads the value that the document holds under the key *root*.
  def self.from_json(string_or_io : String | IO, root : String)
    JSON::PullParser.new(string_or_io).on_key!(root) { |pull| new(pull) }
  end
end

def Nil.new(pull : JSON::PullParser) : Nil
  pull.read_null
end

def Bool.new(pull : JSON::PullParser) : Bool
  pull.read_bool
end

# Each number type has a `new` that takes anything, which would hide one on Int or Float.
{% for type in Int::Primitive.union_types %}
  def {{type}}.new(pull : JSON::PullParser) : self
    pull.expect(:int)
    pull.read?(self) || pull.raise("Can't read {{type}}")
  end
{% end %}

{% for type in Float::Primitive.union_types %}
  def {{type}}.new(pull : JSON::PullParser) : self
    new(pull.read_float)
  end
{% end %}

def Int.from_json_object_key?(key : String) : self?
  Zoisite.parse_integer?(self, key)
end

def Float.from_json_object_key?(key : String) : self?
  key.to_f64?.try { |value| new(value) }
end

class String
  def self.new(pull : JSON::PullParser) : String
    pull.read_string
  end

  def self.from_json_object_key?(key : String) : String
    key
  end
end

struct Path
  def self.new(pull : JSON::PullParser) : Path
    new(pull.read_string)
  end

  def self.from_json_object_key?(key : String) : Path
    new(key)
  end
end

{% for reopened in ["class Array", "class Deque", "struct Set"] %}
  {{reopened.id}}
    def self.new(pull : JSON::PullParser) : self
      elements = new
      pull.read_array { elements << T.new(pull) }
      elements
    end

    # Yields each element instead of keeping it.
    def self.new(pull : JSON::PullParser, &) : Nil
      pull.read_array { yield T.new(pull) }
    end

    def self.from_json(string_or_io : String | IO, &) : Nil
      new(JSON::PullParser.new(string_or_io)) { |element| yield element }
    end
  end
{% end %}

# :nodoc:
class JSON::ElementIterator(T)
  include Iterator(T)

  def initialize(@pull : JSON::PullParser)
    @open = true
    @pull.read_begin_array
  end

  def next : T | Iterator::Stop
    return T.new(@pull) if @open && !@pull.kind.end_array?
    @pull.read_next if @open
    @open = false
    stop
  end
end

module Iterator(T)
  def self.from_json(string_or_io : String | IO) : Iterator(T)
    new(JSON::PullParser.new(string_or_io))
  end

  def self.new(pull : JSON::PullParser) : Iterator(T)
    JSON::ElementIterator(T).new(pull)
  end
end

def Hash.new(pull : JSON::PullParser) : self
  members = new
  pull.read_object do |name, place|
    key = K.from_json_object_key?(name)
    raise JSON::ParseException.new("Can't convert #{name.inspect} into #{K}", *place) if key.nil?
    members[key] = V.new(pull)
  end
  members
end

def Tuple.new(pull : JSON::PullParser) : self
  pull.read_begin_array
  {% begin %}
    ::Tuple.new({% for index in 0...T.size %} self[{{index}}].new(pull), {% end %}).tap { pull.read_end_array }
  {% end %}
end

def NamedTuple.new(pull : JSON::PullParser) : self
  {% begin %}
    {% for key in T.keys %}
      %found{key} = nil
    {% end %}
    start = pull.location
    pull.read_object do |name|
      case name
      {% for key in T.keys %}
        when {{key.stringify}} then %found{key} = {self[{{key.symbolize}}].new(pull)}
      {% end %}
      else pull.skip
      end
    end
    ::NamedTuple.new(
      {% for key, type in T %}
        {{key.stringify}}: %found{key} ? %found{key}[0] :
          {% if type.nilable? %} nil {% else %} raise(JSON::ParseException.new({{"Missing json attribute: #{key}"}}, *start)) {% end %},
      {% end %}
    )
  {% end %}
end

struct Enum
  def self.new(pull : JSON::PullParser) : self
    {% if @type.annotation(Flags) %}
      members = new(0)
      pull.read_array { members |= read_json_member(pull) }
      members
    {% else %}
      read_json_member(pull)
    {% end %}
  end

  def self.from_json_object_key?(key : String) : self?
    parse?(key)
  end

  private def self.read_json_member(pull : JSON::PullParser) : self
    pull.expect(:string)
    member = parse?(pull.string_value) || pull.raise("Unknown enum #{self} value: #{pull.string_value.inspect}")
    pull.read_next
    member
  end
end

struct Union
  # A scalar goes to the widest built-in member that takes it. The other members try the value in turn.
  def self.new(pull : JSON::PullParser) : self
    start = pull.location
    {% begin %}
      {% scalars = [Bool, String, Int128, UInt128, Int64, UInt64, Int32, UInt32, Int16, UInt16, Int8, UInt8, Float64, Float32] %}
      {% others = T.reject { |type| type == Nil || scalars.includes?(type) } %}
      {% if T.includes?(Nil) %}
        return nil if pull.read_null?
      {% end %}
      {% for type in scalars.select { |scalar| T.includes?(scalar) } %}
        scalar = pull.read?({{type}})
        return scalar unless scalar.nil?
      {% end %}
      {% if others.size == 1 %}
        T[{{(0...T.size).to_a.find { |index| T[index] == others[0] }}}].new(pull)
      {% else %}
        text = pull.read_raw
        {% for index in (0...T.size).to_a.select { |each| others.includes?(T[each]) } %}
          begin
            return T[{{index}}].new(JSON::PullParser.new(text))
          rescue JSON::ParseException
            # The next member may take it.
          end
        {% end %}
        raise JSON::ParseException.new("Couldn't parse #{self} from #{text}", *start)
      {% end %}
    {% end %}
  end

  # String takes any key, so it is tried last.
  def self.from_json_object_key?(key : String) : self?
    {% for index in (0...T.size).to_a.sort_by { |each| T[each] == String ? 2 : T[each] < Float ? 1 : 0 } %}
      T[{{index}}].from_json_object_key?(key).try { |value| return value }
    {% end %}
  end
end

def Time.new(pull : JSON::PullParser) : Time
  Time::Format::ISO_8601_DATE_TIME.parse(pull.read_string)
end
