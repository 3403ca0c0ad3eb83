# Writes JSON to an IO, and refuses calls that would make it invalid.
class JSON::Builder
  # Where the next thing written lands.
  private enum Place
    BeforeDocument
    Document
    AfterDocument
    Element
    Key
    Value
  end

  property max_nesting : Int32 = 99
  @place : Place = Place::BeforeDocument
  @outer = [] of Place
  @first = true
  @indent : String? = nil

  def initialize(@io : IO)
  end

  def start_document : Nil
    raise Error.new("Starting document before ending previous one") unless @place.before_document? || @place.after_document?
    @place = Place::Document
  end

  def end_document : Nil
    case @place
    when .before_document?, .document? then raise Error.new("Empty JSON")
    when .element?                     then raise Error.new("Unterminated JSON array")
    when .key?, .value?                then raise Error.new("Unterminated JSON object")
    else                                    flush
    end
  end

  def document(&)
    start_document
    result = yield
    end_document
    result
  end

  def null : Nil
    raw("null")
  end

  def bool(value : Bool) : Nil
    raw(value ? "true" : "false")
  end

  def number(number : Int) : Nil
    raw(number.to_s)
  end

  def number(number : Float) : Nil
    raise Error.new("#{number.nan? ? "NaN" : "Infinity"} not allowed in JSON") unless number.finite?
    raw(number.to_s)
  end

  def string(value : _) : Nil
    begin_value(string: true)
    @io << '"' << Builder.escape(Zoisite.interpolate(value)) << '"'
  end

  def string(& : IO ->) : Nil
    string(String.build { |io| yield io })
  end

  # Writes text that is JSON already.
  def raw(string : String) : Nil
    begin_value(string: false)
    @io << string
  end

  def scalar(value : Nil | Bool | Int | Float | String) : Nil
    value.to_json(self)
  end

  def start_array : Nil
    open('[', :element)
  end

  def end_array : Nil
    raise Error.new("Can't do end_array: not inside an array") unless @place.element?
    close(']')
  end

  def array(&)
    start_array
    result = yield
    end_array
    result
  end

  def start_object : Nil
    open('{', :key)
  end

  def end_object : Nil
    raise Error.new(@place.value? ? "Missing object value" : "Can't do end_object: not inside an object") unless @place.key?
    close('}')
  end

  def object(&)
    start_object
    result = yield
    end_object
    result
  end

  def field(name : _, value : _) : Nil
    string(name)
    value.to_json(self)
  end

  def field(name : _, &)
    string(name)
    yield
  end

  def flush : Nil
    @io.flush
  end

  def indent=(string : String) : String?
    @indent = string.empty? ? nil : string
  end

  def indent=(level : Int) : String?
    @indent = level >= 0 ? " " * level : nil
  end

  def next_is_object_key? : Bool
    @place.key?
  end

  # :nodoc:
  @[Native("json.escape")]
  def self.escape(text : String) : String
  end

  private def begin_value(string : Bool) : Nil
    case @place
    in .value?
      @io << ':'
      @io << ' ' if @indent
      @place = Place::Key
    in .key?
      raise Error.new("Expected string for object name") unless string
      separate
      @place = Place::Value
    in .element?         then separate
    in .document?        then @place = Place::AfterDocument
    in .before_document? then raise Error.new("Write before start_document")
    in .after_document?  then raise Error.new("Write past end_document and before start_document")
    end
  end

  private def separate : Nil
    @io << ',' unless @first
    @first = false
    break_line
  end

  private def break_line : Nil
    @indent.try { |indent| @io << "\n" << indent * @outer.size }
  end

  private def open(bracket : Char, inside : Place) : Nil
    begin_value(string: false)
    @outer << @place
    raise Error.new("Nesting of #{@outer.size} is too deep") if @outer.size > @max_nesting
    @place, @first = inside, true
    @io << bracket
  end

  private def close(bracket : Char) : Nil
    @place = @outer.pop
    break_line unless @first
    @first = false
    @io << bracket
  end
end

module JSON
  def self.build(indent : String | Int | Nil = nil, &) : String
    String.build { |io| build(io, indent) { |json| yield json } }
  end

  def self.build(io : IO, indent : String | Int | Nil = nil, &) : Nil
    json = Builder.new(io)
    json.indent = indent if indent
    json.document { yield json }
  end
end
