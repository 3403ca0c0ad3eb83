# One piece of JSON text, as `JSON::Lexer` gives it.
class JSON::Token
  enum Kind
    Null
    False
    True
    Int
    Float
    String
    BeginArray
    EndArray
    BeginObject
    EndObject
    Colon
    Comma
    EOF
  end

  property kind : Kind = Kind::EOF
  property string_value : String = ""
  # How a number, a keyword or punctuation is spelt.
  property raw_value : String = ""
  property line_number : Int32 = 0
  property column_number : Int32 = 0

  def int_value : Int64
    @raw_value.to_i64? || raise ParseException.new("Invalid Int64: #{@raw_value.inspect}", @line_number, @column_number)
  end

  def float_value : Float64
    @raw_value.to_f64? || raise ParseException.new("Invalid Float64: #{@raw_value.inspect}", @line_number, @column_number)
  end

  def line_number_i64 : Int64
    @line_number.to_i64
  end

  def column_number_i64 : Int64
    @column_number.to_i64
  end

  def to_s(io : IO) : Nil
    io << (@kind.eof? ? "<EOF>" : @kind.string? ? @string_value : @raw_value)
  end
end

# Cuts JSON text into tokens, in whatever order they come. An IO is read to its end first.
class JSON::Lexer
  private FIXED = {
    "null" => Token::Kind::Null, "false" => Token::Kind::False, "true" => Token::Kind::True, "" => Token::Kind::EOF,
    "[" => Token::Kind::BeginArray, "]" => Token::Kind::EndArray, "{" => Token::Kind::BeginObject, "}" => Token::Kind::EndObject,
    ":" => Token::Kind::Colon, "," => Token::Kind::Comma,
  }

  # The latest token. Each call of `next_token` changes this same object.
  getter token : Token = Token.new
  # Whether the contents of strings are dropped.
  property skip : Bool = false
  @scanner : Zoisite::Opaque

  def initialize(input : String | IO)
    @scanner = PullParser::Scanner.open(input.is_a?(IO) ? input.gets_to_end : input, "%s")
  end

  def next_token : JSON::Token
    spelling = Lexer.next_spelling(@scanner)
    @token.line_number, @token.column_number = PullParser::Scanner.line(@scanner), PullParser::Scanner.column(@scanner)
    value = PullParser::Scanner.value(@scanner)
    raise ParseException.new(value, @token.line_number, @token.column_number) unless spelling
    if spelling.starts_with?('"')
      @token.kind, @token.string_value = Token::Kind::String, @skip ? "" : value
    else
      @token.raw_value = spelling
      @token.kind = FIXED[spelling]? || (spelling.count(".eE") > 0 ? Token::Kind::Float : Token::Kind::Int)
    end
    @token
  end

  def next_token_expect_object_key : JSON::Token
    next_token
  end

  @[NativeCode("$0.nextSpelling()")]
  protected def self.next_spelling(scanner : Zoisite::Opaque) : String?
  end
end
