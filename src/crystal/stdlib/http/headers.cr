require "./common"

# The fields of a message. Names match whatever their case, and `_` matches `-`. A name may have several values.
struct HTTP::Headers
  include Enumerable({String, Array(String)})

  # By folded name: the name as it was first written, and the values.
  protected getter fields : Hash(String, {String, Array(String)})

  def initialize
    @fields = {} of String => {String, Array(String)}
  end

  def []=(key : String, value : String) : String
    self[key] = [value]
    value
  end

  def []=(key : String, value : Array(String)) : Array(String)
    value.each { |text| check(text) }
    folded = fold(key)
    @fields[folded] = {@fields[folded]?.try(&.first) || key, value}
    value
  end

  # The values, with commas between them.
  def [](key : String) : String
    get(key).join(',')
  end

  def []?(key : String) : String?
    get?(key).try { |values| values.size == 1 ? values.first : values.join(',') }
  end

  def fetch(key : String, default : String?) : String?
    self[key]? || default
  end

  def fetch(key : String, &)
    self[key]? || yield key
  end

  def get(key : String) : Array(String)
    get?(key) || raise KeyError.new("Missing hash key: #{key.inspect}")
  end

  def get?(key : String) : Array(String)?
    @fields[fold(key)]?.try(&.last)
  end

  def add(key : String, value : String | Array(String)) : self
    earlier = get?(key)
    self[key] = earlier ? earlier + listed(value) : value.dup
    self
  end

  # Gives false, and adds nothing, if a value is not valid.
  def add?(key : String, value : String | Array(String)) : Bool
    listed(value).all? { |text| valid_value?(text) }.tap { |valid| add(key, value) if valid }
  end

  def merge!(other : Enumerable) : self
    other.each { |key, value| self[key] = value.dup }
    self
  end

  def delete(key : String) : String?
    @fields.delete(fold(key)).try(&.last.join(','))
  end

  def has_key?(key : String) : Bool
    @fields.has_key?(fold(key))
  end

  def clear : Nil
    @fields.clear
  end

  def size : Int32
    @fields.size
  end

  def empty? : Bool
    @fields.empty?
  end

  # Whether a value holds *word*, in any case, with no letter or digit beside it.
  def includes_word?(key : String, word : String) : Bool
    value = self[key]?
    return false if value.nil? || word.empty?
    value, word = " #{value.scrub.downcase} ", word.downcase
    index = 0
    while index = value.index(word, index + 1)
      return true unless value[index - 1].alphanumeric? || value[index + word.size]?.try(&.alphanumeric?)
    end
    false
  end

  def valid_value?(value : String) : Bool
    HTTP.field_value?(value)
  end

  def each(& : {String, Array(String)} ->) : Nil
    @fields.each_value { |field| yield field }
  end

  def ==(other : self) : Bool
    values_by_name == other.values_by_name
  end

  def hash(hasher : Crystal::Hasher) : Crystal::Hasher
    values_by_name.hash(hasher)
  end

  def same?(other : HTTP::Headers) : Bool
    @fields.same?(other.fields)
  end

  def dup : HTTP::Headers
    Headers.new.merge!(self)
  end

  def clone : HTTP::Headers
    dup
  end

  # One line for each value, without the empty line that ends a message's head.
  def serialize : String
    text = ""
    each do |name, values|
      raise ArgumentError.new("Invalid header name: #{name.inspect}") unless HTTP.token?(name)
      values.each { |value| text += "#{name}: #{value}\r\n" }
    end
    text
  end

  def serialize(io : IO) : Nil
    io << serialize
  end

  def inspect(io : IO) : Nil
    io << "HTTP::Headers" << shown
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text("HTTP::Headers")
    shown.pretty_print(pp)
  end

  protected def values_by_name : Hash(String, Array(String))
    @fields.transform_values(&.last)
  end

  private def shown : Hash(String, String | Array(String))
    to_h { |name, values| {name, values.size == 1 ? values.first : values} }
  end

  private def fold(key : String) : String
    HTTP.fold_field_name(key)
  end

  private def listed(value : String | Array(String)) : Array(String)
    value.is_a?(String) ? [value] : value
  end

  private def check(value : String) : Nil
    return if valid_value?(value)
    raise ArgumentError.new("Header content contains invalid character #{value.each_char.find { |char| !valid_value?(char.to_s) }.inspect}")
  end
end
