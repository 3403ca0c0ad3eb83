# Reading, querying and writing XML 1.0 with namespaces. Nothing outside the document is ever loaded.
require "./string_scanner"

module XML
  class Error < Exception
    getter line_number : Int32

    def initialize(message : String, @line_number : Int32 = 0)
      super(message)
    end
  end

  @[Flags]
  enum ParserOptions
    {% for name in %w(RECOVER NOENT DTDLOAD DTDATTR DTDVALID NOERROR NOWARNING PEDANTIC NOBLANKS SAX1 XINCLUDE NONET NODICT NSCLEAN
                     NOCDATA NOXINCNODE COMPACT OLD10 NOBASEFIX HUGE OLDSAX IGNORE_ENC BIG_LINES) %}
      {{name.id}}
    {% end %}

    def self.default : self
      RECOVER | NOWARNING | NONET
    end
  end

  @[Flags]
  enum HTMLParserOptions
    {% for name in %w(RECOVER NODEFDTD NOERROR NOWARNING PEDANTIC NOBLANKS NONET NOIMPLIED COMPACT IGNORE_ENC) %}
      {{name.id}}
    {% end %}

    def self.default : self
      RECOVER | NOWARNING
    end
  end

  @[Flags]
  enum SaveOptions
    {% for name in %w(FORMAT NO_DECL NO_EMPTY NO_XHTML XHTML AS_XML AS_HTML WSNONSIG) %}
      {{name.id}}
    {% end %}

    def self.xml_default : self
      FORMAT | AS_XML
    end
  end

  # Raises `XML::Error` if the document is not well formed, even with `RECOVER`.
  def self.parse(string : String, options : ParserOptions = ParserOptions.default) : Document
    Parser.new(string, options).parse
  end

  def self.parse(io : IO, options : ParserOptions = ParserOptions.default) : Document
    parse(io.gets_to_end, options)
  end

  # Reads any text, repairing it by the rules of HTML 4.
  def self.parse_html(string : String, options : HTMLParserOptions = HTMLParserOptions.default) : Document
    HTMLParser.new(string, options).parse
  end

  def self.parse_html(io : IO, options : HTMLParserOptions = HTMLParserOptions.default) : Document
    parse_html(io.gets_to_end, options)
  end

  def self.build(version : String? = nil, encoding : String? = nil, indent : String | Int | Nil = nil, quote_char : Char? = nil, &) : String
    String.build { |io| build(io, version, encoding, indent, quote_char) { |xml| yield xml } }
  end

  def self.build(io : IO, version : String? = nil, encoding : String? = nil, indent : String | Int | Nil = nil,
                 quote_char : Char? = nil, &) : Nil
    build_fragment(io, indent: indent, quote_char: quote_char) do |xml|
      xml.start_document(version, encoding)
      yield xml
    end
  end

  def self.build_fragment(*, indent : String | Int | Nil = nil, quote_char : Char? = nil, &) : String
    String.build { |io| build_fragment(io, indent: indent, quote_char: quote_char) { |xml| yield xml } }
  end

  def self.build_fragment(io : IO, *, indent : String | Int | Nil = nil, quote_char : Char? = nil, &) : Nil
    xml = Builder.new(io)
    xml.indent = indent if indent
    xml.quote_char = quote_char if quote_char
    yield xml
    xml.end_document
  end
end

require "./xml/text"
require "./xml/node"
require "./xml/collections"
require "./xml/parser"
require "./xml/html_parser"
require "./xml/printer"
require "./xml/builder"
require "./xml/xpath"
