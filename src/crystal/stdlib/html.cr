# Escapes and unescapes text for HTML.
module HTML
  @[Native("formats.escapeHtml")]
  def self.escape(string : String) : String
  end

  def self.escape(string : String, io : IO) : Nil
    io << escape(string)
  end

  def self.escape(string : Bytes, io : IO) : Nil
    io << escape(String.new(string))
  end

  # Replaces numeric references and every named one of HTML5.
  @[Native("formats.unescapeHtml", context: true)]
  def self.unescape(string : String) : String
  end
end
