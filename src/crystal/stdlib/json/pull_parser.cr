# Reads JSON one value at a time. An IO is read to its end first.
class JSON::PullParser
  enum Kind
    Null
    Bool
    Int
    Float
    String
    BeginArray
    EndArray
    BeginObject
    EndObject
    EOF
  end

  # :nodoc:
  module Scanner
    @[Native("json.scanner")]
    def self.open(input : String, wording : String) : Zoisite::Opaque
    end

    @[NativeCode("$0.next()")]
    def self.next(scanner : Zoisite::Opaque) : Int32
    end

    @[NativeCode("$0.unexpected($1)")]
    def self.unexpected(scanner : Zoisite::Opaque, kind : Int32) : Int32
    end

    @[NativeCode("$0.value")]
    def self.value(scanner : Zoisite::Opaque) : String
    end

    @[NativeCode("$0.line")]
    def self.line(scanner : Zoisite::Opaque) : Int32
    end

    @[NativeCode("$0.column")]
    def self.column(scanner : Zoisite::Opaque) : Int32
    end

    @[NativeCode("$0.maxNesting = $1")]
    def self.limit(scanner : Zoisite::Opaque, depth : Int32) : Nil
    end

    @[NativeCode("$0.smallInteger()")]
    def self.small_integer(scanner : Zoisite::Opaque) : Int32?
    end

    @[NativeCode("$0.float()")]
    def self.float(scanner : Zoisite::Opaque) : Float64
    end
  end

  @scanner : Zoisite::Opaque
  getter kind : Kind = Kind::EOF
  getter max_nesting : Int32

  def initialize(input : String | IO, *, wording : String = "Unexpected token: %s", @max_nesting : Int32 = 512)
    @scanner = Scanner.open(input.is_a?(IO) ? input.gets_to_end : input, wording)
    Scanner.limit(@scanner, @max_nesting)
    read_next
  end

  def max_nesting=(@max_nesting : Int32) : Int32
    Scanner.limit(@scanner, max_nesting)
    max_nesting
  end

  def string_value : String
    Scanner.value(@scanner)
  end

  def raw_value : String
    Scanner.value(@scanner)
  end

  def bool_value : Bool
    raw_value == "true"
  end

  def int_value : Int64
    small = Scanner.small_integer(@scanner) if @kind.int?
    small ? small.to_i64 : raw_value.to_i64? || raise "Invalid Int64: #{raw_value.inspect}"
  end

  def float_value : Float64
    value = Scanner.float(@scanner)
    value.finite? ? value : raise "Invalid Float64: #{raw_value.inspect}"
  end

  def read_next : Kind
    event = Scanner.next(@scanner)
    raise Scanner.value(@scanner) if event > Kind::EOF.value
    @kind = Kind.new(event)
  end

  def read_begin_array : Kind
    pass(:begin_array)
  end

  def read_end_array : Kind
    pass(:end_array)
  end

  def read_begin_object : Kind
    pass(:begin_object)
  end

  def read_end_object : Kind
    pass(:end_object)
  end

  def read_array(&)
    read_begin_array
    until @kind.end_array?
      yield
    end
    read_next
  end

  # Yields each key with its location. The block must read or skip the value.
  def read_object(&)
    read_begin_object
    until @kind.end_object?
      place = location
      yield read_string, place
    end
    read_next
  end

  def read_object_key : String
    read_string
  end

  def read_null : Nil
    pass(:null)
  end

  def read_bool : Bool
    taking(:bool) { bool_value }
  end

  def read_int : Int64
    taking(:int) { int_value }
  end

  def read_float : Float64
    taking(@kind.int? ? Kind::Int : Kind::Float) { float_value }
  end

  def read_string : String
    taking(:string) { string_value }
  end

  # The next value as compact JSON.
  def read_raw : String
    JSON.build { |json| read_raw(json) }
  end

  def read_raw(json : JSON::Builder) : Nil
    case @kind
    when .begin_array?  then json.array { read_array { read_raw(json) } }
    when .begin_object? then json.object { read_object { |key| json.field(key) { read_raw(json) } } }
    when .string?       then json.string(read_string)
    when .null?, .bool?, .int?, .float?
      json.raw(taking(@kind) { raw_value })
    else raise_unexpected
    end
  end

  def read_null? : Bool
    @kind.null? && !read_next.nil?
  end

  def read_null_or(&)
    yield unless read_null?
  end

  def read_bool_or_null : Bool?
    read_null_or { read_bool }
  end

  def read_int_or_null : Int64?
    read_null_or { read_int }
  end

  def read_float_or_null : Float64?
    read_null_or { read_float }
  end

  def read_string_or_null : String?
    read_null_or { read_string }
  end

  def read_array_or_null(&)
    read_null_or { read_array { yield } }
  end

  def read_object_or_null(&)
    read_null_or { read_object { |key| yield key } }
  end

  # Reads an object, yielding at *key* and skipping every other.
  def on_key(key : String, & : self -> _)
    result = nil
    read_object { |name| name == key ? (result = yield self) : skip }
    result
  end

  def on_key!(key : String, & : self -> _)
    found = on_key(key) { {yield self} }
    found ? found[0] : raise "JSON key not found: #{key}"
  end

  # Reads the next value if it fits the type.
  def read?(klass : Bool.class) : Bool?
    read_bool if @kind.bool?
  end

  def read?(klass : String.class) : String?
    read_string if @kind.string?
  end

  def read?(klass : T.class) : T? forall T
    {% if T < Int %}
      return unless @kind.int?
      small = Scanner.small_integer(@scanner)
      value = small && T::MIN <= small <= T::MAX ? T.new!(small) : Zoisite.parse_integer?(T, raw_value)
      read_next if value
      value
    {% else %}
      value = Scanner.float(@scanner) if @kind.int? || @kind.float?
      T.new(read_float) if value && value.abs <= T::MAX
    {% end %}
  end

  def skip : Nil
    case @kind
    when .begin_array?                    then read_array { skip }
    when .begin_object?                   then read_object { skip }
    when .end_array?, .end_object?, .eof? then raise_unexpected
    else                                       read_next
    end
  end

  def line_number : Int32
    Scanner.line(@scanner)
  end

  def column_number : Int32
    Scanner.column(@scanner)
  end

  def line_number_i64 : Int64
    line_number.to_i64
  end

  def column_number_i64 : Int64
    column_number.to_i64
  end

  def location : Tuple(Int32, Int32)
    {line_number, column_number}
  end

  def location_i64 : Tuple(Int64, Int64)
    {line_number_i64, column_number_i64}
  end

  def raise(message : String) : NoReturn
    ::raise ParseException.new(message, line_number, column_number)
  end

  # :nodoc:
  def raise_unexpected : NoReturn
    Scanner.unexpected(@scanner, @kind.value)
    raise Scanner.value(@scanner)
  end

  # :nodoc:
  def expect(wanted : Kind) : Nil
    raise "Expected #{wanted} but was #{@kind}" unless @kind == wanted
  end

  private def pass(wanted : Kind) : Kind
    expect(wanted)
    read_next
  end

  private def taking(wanted : Kind, &)
    expect(wanted)
    value = yield
    read_next
    value
  end
end
