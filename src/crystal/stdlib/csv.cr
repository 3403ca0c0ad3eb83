require "./csv/lexer"
require "./csv/parser"
require "./csv/row"
require "./csv/builder"

# Reads and writes comma-separated values (RFC 4180). An instance is a cursor over the rows.
class CSV
  DEFAULT_SEPARATOR  = ','
  DEFAULT_QUOTE_CHAR = '"'

  class Error < Exception
  end

  class MalformedCSVError < Error
    getter line_number : Int32
    getter column_number : Int32

    def initialize(message : String, @line_number : Int32, @column_number : Int32)
      super("#{message} at line #{line_number}, column #{column_number}")
    end
  end

  def self.parse(string_or_io : String | IO, separator : Char = DEFAULT_SEPARATOR,
                 quote_char : Char = DEFAULT_QUOTE_CHAR) : Array(Array(String))
    Parser.new(string_or_io, separator, quote_char).parse
  end

  def self.each_row(string_or_io : String | IO, separator : Char = DEFAULT_SEPARATOR, quote_char : Char = DEFAULT_QUOTE_CHAR, &) : Nil
    Parser.new(string_or_io, separator, quote_char).each_row { |row| yield row }
  end

  def self.each_row(string_or_io : String | IO, separator : Char = DEFAULT_SEPARATOR,
                    quote_char : Char = DEFAULT_QUOTE_CHAR) : Iterator(Array(String))
    Parser.new(string_or_io, separator, quote_char).each_row
  end

  def self.build(separator : Char = DEFAULT_SEPARATOR, quote_char : Char = DEFAULT_QUOTE_CHAR,
                 quoting : Builder::Quoting = :rfc, &) : String
    String.build { |io| yield Builder.new(io, separator, quote_char, quoting) }
  end

  def self.build(io : IO, separator : Char = DEFAULT_SEPARATOR, quote_char : Char = DEFAULT_QUOTE_CHAR,
                 quoting : Builder::Quoting = :rfc, &) : Nil
    yield Builder.new(io, separator, quote_char, quoting)
    io.flush
  end

  def self.new(string_or_io : String | IO, headers : Bool = false, strip : Bool = false, separator : Char = DEFAULT_SEPARATOR,
               quote_char : Char = DEFAULT_QUOTE_CHAR, &) : CSV
    csv = new(string_or_io, headers, strip, separator, quote_char)
    csv.each { yield csv }
    csv
  end

  # :nodoc:
  getter? strip : Bool
  # :nodoc:
  getter? headers : Array(String)?

  @parser : Parser
  @indices = {} of String => Int32
  @cells : Array(String)?
  @started = false

  def initialize(string_or_io : String | IO, headers : Bool = false, @strip : Bool = false, separator : Char = DEFAULT_SEPARATOR,
                 quote_char : Char = DEFAULT_QUOTE_CHAR)
    @parser = Parser.new(string_or_io, separator, quote_char)
    return unless headers
    names = @headers = (@parser.next_row || [] of String).map(&.strip)
    names.each_with_index { |name, index| @indices[name] ||= index }
  end

  def headers : Array(String)
    @headers || raise Error.new("Headers not requested")
  end

  # :nodoc:
  def indices : Hash(String, Int32)
    headers
    @indices
  end

  # Moves to the next row, and tells whether there is one.
  def next : Bool
    @started = true
    !(@cells = @parser.next_row).nil?
  end

  def each(&) : Nil
    while self.next
      yield self
    end
  end

  def row : Row
    Row.new(self, @cells || raise Error.new(@started ? "After last row" : "Before first row"))
  end

  def [](column : String | Int | Regex, **options) : String
    row[column, **options]
  end

  def []?(column : String | Int | Regex, **options) : String?
    row[column, **options]?
  end

  def values_at(*columns : String | Int)
    row.values_at(*columns)
  end

  def rewind : Nil
    @parser.rewind
    @parser.next_row if @headers
    @cells, @started = nil, false
  end
end
