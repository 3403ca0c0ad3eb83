# A fixed mapping with a type for each key. The compiler handles keys that are literals.
struct NamedTuple
  def self.new(**options : **T)
    {% if @type.name(generic_args: false) == @type.name %}
      options
    {% else %}
      options.as(self)
    {% end %}
  end

  def self.types
    {% begin %}
      Zoisite.named_tuple({% for key in T.keys %} {{key.stringify}}: self[{{key.symbolize}}], {% end %})
    {% end %}
  end

  def self.[](key : Symbol | String)
    types[key]
  end

  def self.[]?(key : Symbol | String)
    types[key]?
  end

  def self.from(hash : Hash) : self
    types.from(hash)
  end

  # For a named tuple of types: the values of *hash*, each cast to its type.
  def from(hash : Hash)
    raise ArgumentError.new("Expected a hash with #{size} keys but one with #{hash.size} keys was given.") if hash.size != size
    {% begin %}
      Zoisite.named_tuple(
        {% for key in T.keys %}
          {{key.stringify}}: self[{{key.symbolize}}].cast(hash.fetch({{key.symbolize}}) { hash[{{key.stringify}}] }),
        {% end %}
      )
    {% end %}
  end

  def size
    {{T.size}}
  end

  def empty?
    size == 0
  end

  def [](key : Symbol | String)
    fetch(key) { raise KeyError.new("Missing named tuple key: #{key.inspect}") }
  end

  def []?(key : Symbol | String)
    fetch(key) { nil }
  end

  def fetch(key : Symbol | String, default_value)
    fetch(key) { default_value }
  end

  def fetch(key : Symbol, &)
    {% for key in T.keys %}
      return self[{{key.symbolize}}] if key == {{key.symbolize}}
    {% end %}
    yield
  end

  def fetch(key : String, &)
    {% for key in T.keys %}
      return self[{{key.symbolize}}] if key == {{key.stringify}}
    {% end %}
    yield
  end

  def has_key?(key : Symbol | String) : Bool
    fetch(key) { return false }
    true
  end

  def dig(key : Symbol | String)
    self[key]
  end

  def dig(key : Symbol | String, *subkeys)
    value = self[key]
    return value.dig(*subkeys) if value.responds_to?(:dig)
    raise KeyError.new("NamedTuple value not diggable for key: #{key.inspect}")
  end

  def dig?(key : Symbol | String)
    self[key]?
  end

  def dig?(key : Symbol | String, *subkeys)
    value = self[key]?
    value.dig?(*subkeys) if value.responds_to?(:dig?)
  end

  def keys
    {% begin %}
      Zoisite.tuple({{T.keys.map(&.symbolize).splat}})
    {% end %}
  end

  def sorted_keys
    {% begin %}
      Zoisite.tuple({{T.keys.map(&.stringify).sort.map(&.id.symbolize).splat}})
    {% end %}
  end

  def values
    {% begin %}
      Zoisite.tuple({% for key in T.keys %} self[{{key.symbolize}}], {% end %})
    {% end %}
  end

  def merge(other : NamedTuple)
    merge(**other)
  end

  def merge(**other : **U) forall U
    {% begin %}
      Zoisite.named_tuple(
        {% for key in T.keys %}
          {% unless U.keys.includes?(key) %} {{key.stringify}}: self[{{key.symbolize}}], {% end %}
        {% end %}
        {% for key in U.keys %} {{key.stringify}}: other[{{key.symbolize}}], {% end %}
      )
    {% end %}
  end

  def reverse_merge(other : NamedTuple)
    other.merge(self)
  end

  def reverse_merge(**other)
    other.merge(self)
  end

  def each(&) : Nil
    {% for key in T.keys %}
      yield {{key.symbolize}}, self[{{key.symbolize}}]
    {% end %}
  end

  def each_key(&) : Nil
    each { |key, _| yield key }
  end

  def each_value(&) : Nil
    each { |_, value| yield value }
  end

  def each_with_index(offset = 0, &)
    index = offset
    each do |key, value|
      yield key, value, index
      index += 1
    end
  end

  def map(&)
    {% if T.size == 0 %}
      [] of NoReturn
    {% else %}
      [{% for key in T.keys %} yield({{key.symbolize}}, self[{{key.symbolize}}]), {% end %}]
    {% end %}
  end

  def to_a
    {% if T.size == 0 %}
      [] of {Symbol, NoReturn}
    {% else %}
      map { |key, value| {key, value} }
    {% end %}
  end

  def to_a(&)
    map { |key, value| yield({key, value}) }
  end

  def to_h
    {% if T.size == 0 %}
      {} of Symbol => NoReturn
    {% else %}
      { {% for key in T.keys %} {{key.symbolize}} => self[{{key.symbolize}}], {% end %} }
    {% end %}
  end

  def clone
    {% begin %}
      Zoisite.named_tuple({% for key in T.keys %} {{key.stringify}}: self[{{key.symbolize}}].clone, {% end %})
    {% end %}
  end

  def ==(other : NamedTuple)
    other.equal_from?(self)
  end

  def hash(hasher)
    {% for key in T.keys.map(&.stringify).sort %}
      hasher = self[{{key}}].hash({{key}}.hash(hasher))
    {% end %}
    hasher
  end

  def to_s(io : IO) : Nil
    io << "{"
    {% for key, index in T.keys %}
      {% if index > 0 %} io << ", " {% end %}
      Symbol.quote_for_named_argument(io, {{key.stringify}})
      io << ": "
      self[{{key.symbolize}}].inspect(io)
    {% end %}
    io << "}"
  end

  def pretty_print(pp)
    pp.surround("{", "}", left_break: nil, right_break: nil) do
      each_with_index do |key, value, index|
        label = String.build { |io| Symbol.quote_for_named_argument(io, key.to_s) }
        Zoisite.pretty_print_entry(pp, "#{label}: ", value, first: index == 0)
      end
    end
  end

  # Called on the right operand of `==`, which may be a union.
  protected def equal_from?(left : U) : Bool forall U
    {% if T.keys.map(&.stringify).sort == U.keys.map(&.stringify).sort %}
      {% for key in T.keys %}
        return false unless left[{{key.symbolize}}] == self[{{key.symbolize}}]
      {% end %}
      true
    {% else %}
      false
    {% end %}
  end
end

module Zoisite
  # A named tuple literal that may be empty.
  def self.named_tuple(**entries)
    entries
  end
end
