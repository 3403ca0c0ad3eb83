require "../mime"
require "../http/common"
require "../uri"

# A type with its parameters, as in a `Content-Type` or `Content-Disposition` header.
struct MIME::MediaType
  getter media_type : String

  # Names are made lower case, and a text type with no charset gets UTF-8. Raises `MIME::Error` if *string* is malformed.
  def self.parse(string : String) : MediaType
    Reader.new(string.scrub).read
  end

  def self.parse?(string : String) : MediaType?
    parse(string)
  rescue Error
    nil
  end

  def initialize(@media_type : String, @params : Hash(String, String) = {} of String => String)
    params.each_key { |name| check_name(name) }
  end

  def type : String
    @media_type.partition('/')[0]
  end

  def sub_type : String?
    @media_type.split('/', 2)[1]?
  end

  def [](key : String) : String
    @params[key]
  end

  def []?(key : String) : String?
    @params[key]?
  end

  def []=(key : String, value : String) : String
    check_name(key)
    @params[key] = value
  end

  def fetch(key : String, default : T) : String | T forall T
    @params.fetch(key, default)
  end

  def fetch(key : String, & : String -> _)
    @params.fetch(key) { yield key }
  end

  def each_parameter(& : String, String -> _) : Nil
    @params.each { |name, value| yield name, value }
  end

  def each_parameter : Iterator({String, String})
    @params.each
  end

  def to_s(io : IO) : Nil
    io << @media_type
    @params.each { |name, value| io << "; #{name}=#{value.matches?(HTTP::TOKEN) ? value : %("#{value.gsub(/["\\]/, "\\\\\\0")}")}" }
  end

  private def check_name(name : String) : Nil
    raise Error.new("Invalid parameter name #{name.inspect}") unless name.matches?(HTTP::TOKEN)
  end

  # Reads the syntax of RFC 2045, then joins and decodes the parameters that RFC 2231 marks with `*`.
  private class Reader
    @at = 0
    @written = {} of String => String

    def initialize(@text : String)
    end

    def read : MediaType
      type = take(/\G[^;]*/)
      type.index(/[^\w!#$%&'*+.^`|~\/\s-]/).try { |at| fail("Invalid character '#{type[at]}'", at) }
      raise Error.new("Missing media type") if type.blank?
      until take(/\G[\s;]*/) && @at == @text.size
        read_parameter
      end
      type, params = type.strip.downcase, resolved
      params["charset"] ||= "utf-8" if type.starts_with?("text/")
      MediaType.new(type, params)
    end

    private def read_parameter : Nil
      start = @at
      written_name = take(/\G[^=;]*/)
      raise Error.new("Missing attribute value") if @at == @text.size
      fail("Invalid ';'", @at, ", expecting '='") if @text[@at] == ';'
      fail("Missing attribute name", start) if written_name.blank?
      name = written_name.delete(" \t").downcase
      fail("Invalid key '#{written_name}'", start) unless name.matches?(/\A[^*]+(\*\d*\*?)?\z/)
      fail("Duplicate key '#{written_name}'", start) if @written.has_key?(name)
      take(/\G=\s*/)
      @written[name] = @text[@at]? == '"' ? quoted_value : plain_value
    end

    private def plain_value : String
      take(/\G[^;"=]*/).rstrip.tap { fail("Unexpected '#{@text[@at]}'", @at) unless at_parameter_end? }
    end

    # A backslash before an ordinary character is itself, as in the Windows paths that some browsers send.
    private def quoted_value : String
      quoted = take(/\G"(?:\\.|[^"\\])*"/m)
      fail("Unclosed quote", @text.size) if quoted.empty?
      take(/\G\s*/)
      fail("Invalid character '#{@text[@at]}'", @at, ", expecting ';'") unless at_parameter_end?
      quoted[1..-2].gsub(/\\([()<>@,;:\\"\/\[\]?=])/, "\\1")
    end

    private def at_parameter_end? : Bool
      @text[@at]?.in?(nil, ';')
    end

    private def resolved : Hash(String, String)
      params = @written.reject { |name, _| name.includes?('*') }
      @written.keys.select(&.includes?('*')).map(&.partition('*')[0]).uniq!.each do |name|
        (@written["#{name}*"]?.try { |value| decoded(value) } || joined(name)).try { |value| params[name] = value }
      end
      params
    end

    # The numbered sections of a value, as far as none is missing. The first names the charset of them all.
    private def joined(name : String) : String?
      extended = @written.has_key?("#{name}*0*")
      sections = [] of String
      loop do
        plain = @written["#{name}*#{sections.size}"]?.try { |text| extended ? text.gsub('%', "%25") : text }
        sections << (@written["#{name}*#{sections.size}*"]? || plain || break)
      end
      extended ? decoded(sections.join) : (sections.join unless sections.empty?)
    end

    # From `charset'language'percent-encoded`; nil if it is not that.
    private def decoded(value : String) : String?
      parts = value.match(/\A([^']+)'[^']*'((?:[^%]|%[[:xdigit:]]{2})*)\z/)
      String.new(URI.decode(parts[2]).to_slice, parts[1]) if parts
    rescue ArgumentError
      nil
    end

    private def take(pattern : Regex) : String
      (@text.match(pattern, @at).try(&.[0]) || "").tap { |taken| @at += taken.size }
    end

    private def fail(problem : String, at : Int32, expectation : String = "") : NoReturn
      raise Error.new("#{problem} at #{at}#{expectation}")
    end
  end
end
