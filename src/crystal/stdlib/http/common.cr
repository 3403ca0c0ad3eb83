# What a field may hold, and the dates and quoted strings in it.
module HTTP
  # :nodoc:
  #
  # What RFC 9110 allows in a name.
  TOKEN = /\A[!#$%&'*+.^_`|~0-9A-Za-z-]+\z/

  # :nodoc:
  @[Native("formats.isHttpToken")]
  def self.token?(text : String) : Bool
  end

  # :nodoc:
  @[Native("formats.isFieldValue")]
  def self.field_value?(text : String) : Bool
  end

  # :nodoc:
  @[Native("formats.foldFieldName")]
  def self.fold_field_name(name : String) : String
  end

  def self.parse_time(time_str : String) : Time?
    (time_str[0]?.try(&.ascii_number?) ? Time::Format::RFC_2822 : Time::Format::HTTP_DATE).parse(time_str)
  rescue Time::Format::Error | ArgumentError
    nil
  end

  def self.format_time(time : Time) : String
    Time::Format::HTTP_DATE.format(time)
  end

  # Escapes *string* for use between double quotes, which it does not add.
  def self.quote_string(string : String) : String
    control = string.each_char.find { |char| char.ascii_control? && char != '\t' }
    raise ArgumentError.new("String contained invalid character #{control.inspect}") if control
    string.gsub { |char| char.in?('\t', ' ', '"', '\\') ? "\\#{char}" : char }
  end

  def self.quote_string(string : String, io : IO) : Nil
    io << quote_string(string)
  end

  def self.dequote_string(str : String) : String
    str.gsub(/\\(.)/m, "\\1")
  end
end
