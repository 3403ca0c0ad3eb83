require "../uri"

# The names and values of a query or a form, in order. A name may have several values.
struct URI::Params
  include Enumerable({String, String})

  # Writes pairs in `x-www-form-urlencoded` form.
  class Builder
    @separator = ""

    def initialize(@io : IO, *, @space_to_plus : Bool = true)
    end

    def add(key, value : String?) : self
      URI.encode_www_form(key.to_s, @io << @separator, space_to_plus: @space_to_plus)
      URI.encode_www_form(value || "", @io << '=', space_to_plus: @space_to_plus)
      @separator = "&"
      self
    end

    def add(key, values : Array) : self
      values.each { |value| add(key, value) }
      self
    end
  end

  protected getter raw_params : Hash(String, Array(String))

  def initialize(@raw_params : Hash(String, Array(String)) = {} of String => Array(String))
  end

  def self.parse(query : String) : self
    params = new
    parse(query) { |name, value| (params.raw_params[name] ||= [] of String) << value }
    params
  end

  def self.parse(query : String, &)
    query.tr(";", "&").split('&', remove_empty: true) do |pair|
      name, _, value = pair.partition('=')
      yield URI.decode_www_form(name), URI.decode_www_form(value)
    end
  end

  def self.encode(hash : Hash(String, String | Array(String))) : String
    String.build { |io| encode(io, hash) }
  end

  def self.encode(io : IO, hash : Hash(String, String | Array(String))) : Nil
    build(io) { |form| hash.each { |name, value| form.add(name, value) } }
  end

  def self.encode(named_tuple : NamedTuple) : String
    String.build { |io| encode(io, named_tuple) }
  end

  def self.encode(io : IO, named_tuple : NamedTuple) : Nil
    build(io) { |form| named_tuple.each { |name, value| form.add(name, value) } }
  end

  def self.build(*, space_to_plus : Bool = true, & : Builder ->) : String
    String.build { |io| yield Builder.new(io, space_to_plus: space_to_plus) }
  end

  def self.build(io : IO, *, space_to_plus : Bool = true, & : Builder ->) : Nil
    yield Builder.new(io, space_to_plus: space_to_plus)
  end

  def dup : self
    clone
  end

  def clone : self
    Params.new(@raw_params.clone)
  end

  def [](name : String) : String
    fetch(name) { raise KeyError.new("Missing param name: #{name.inspect}") }
  end

  def []?(name : String) : String?
    @raw_params[name]?.try(&.first?)
  end

  def []=(name : String, value : String | Array(String))
    @raw_params[name] = value.is_a?(String) ? [value] : value
  end

  def has_key?(name : String) : Bool
    @raw_params.has_key?(name)
  end

  def empty? : Bool
    @raw_params.empty?
  end

  def fetch_all(name : String) : Array(String)
    @raw_params[name]? || [] of String
  end

  def fetch(name : String, default)
    self[name]? || default
  end

  def fetch(name : String, &)
    self[name]? || yield
  end

  # A name that has only an empty value loses it.
  def add(name : String, value : String) : Array(String)
    values = @raw_params[name] ||= [] of String
    values.clear if values == [""]
    values << value
  end

  def set_all(name : String, values : Array(String)) : Array(String)
    @raw_params[name] = values
  end

  def each(&)
    @raw_params.each { |name, values| values.each { |value| yield({name, value}) } }
  end

  # Removes the first value of *name*.
  def delete(name : String) : String
    values = @raw_params[name]
    @raw_params.delete(name) if values.size <= 1
    values.shift
  end

  def delete_all(name : String) : Array(String)?
    @raw_params.delete(name)
  end

  def merge(params : URI::Params, *, replace : Bool = true) : URI::Params
    clone.merge!(params, replace: replace)
  end

  def merge!(params : URI::Params, *, replace : Bool = true) : URI::Params
    params.raw_params.each { |name, values| @raw_params[name] = replace ? values.dup : fetch_all(name) + values }
    self
  end

  def to_s(*, space_to_plus : Bool = true) : String
    String.build { |io| to_s(io, space_to_plus: space_to_plus) }
  end

  def to_s(io : IO, *, space_to_plus : Bool = true) : Nil
    Params.build(io, space_to_plus: space_to_plus) { |form| @raw_params.each { |name, values| form.add(name, values) } }
  end

  def inspect(io : IO) : Nil
    io << "URI::Params" << @raw_params
  end
end
