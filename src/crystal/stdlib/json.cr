# Reading and writing JSON.
module JSON
  class Error < Exception
  end

  class ParseException < Error
    @line_number : Int64
    @column_number : Int64

    def initialize(message : String?, line_number : Int, column_number : Int, cause : Exception? = nil)
      @line_number = line_number.to_i64
      @column_number = column_number.to_i64
      super("#{message} at line #{line_number}, column #{column_number}", cause)
    end

    def line_number : Int32
      @line_number.to_i32
    end

    def column_number : Int32
      @column_number.to_i32
    end

    def line_number_i64 : Int64
      @line_number
    end

    def column_number_i64 : Int64
      @column_number
    end

    def location : {Int32, Int32}
      {line_number, column_number}
    end

    def location_i64 : {Int64, Int64}
      {@line_number, @column_number}
    end
  end

  def self.parse(input : String | IO) : Any
    Parser.new(input).parse
  end
end

require "./document/any"
require "./document/support"
require "./json/pull_parser"
require "./json/parser"
require "./json/any"
require "./json/builder"
require "./json/to_json"
require "./json/from_json"
require "./json/converters"
require "./json/serializable"

@[Autoload(JSON::Lexer, JSON::Token)]
require "./json/lexer"
