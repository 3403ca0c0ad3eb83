# :nodoc:
#
# The rules for names, and for text on its way out.
module XML::Text
  # A name without a colon.
  PART = /[\p{L}\p{Nl}_][\p{L}\p{N}\p{M}_.·-]*/
  NAME = /:?#{PART}(?::(?:#{PART})?)*/

  private WHOLE_NAME = /\A#{NAME}\z/
  private ESCAPES    = {'&' => "&amp;", '<' => "&lt;", '>' => "&gt;", '"' => "&quot;", '\r' => "&#13;", '\n' => "&#10;", '\t' => "&#9;"}

  IN_CONTENT   = "&<>\r"
  IN_ATTRIBUTE = "&<>\r\"\n\t"

  def self.name?(text : String) : Bool
    text.valid_encoding? && text.matches?(WHOLE_NAME)
  end

  def self.utf8?(encoding : String) : Bool
    encoding.upcase.in?("UTF-8", "UTF8")
  end

  # Characters that *encoding* lacks become references. With none, that is all but ASCII.
  def self.escape(text : String, special : String, encoding : String?) : String
    text.gsub do |char|
      if char.ascii?
        special.includes?(char) ? ESCAPES[char] : char
      elsif encoding.nil?
        "&#x#{char.ord.to_s(16, upcase: true)};"
      else
        utf8?(encoding) || !char.to_s.encode(encoding, invalid: :skip).empty? ? char : "&##{char.ord};"
      end
    end
  end

  def self.write(io : IO, text : String, encoding : String?) : Nil
    encoding.nil? || utf8?(encoding) ? io << text : io.write(text.encode(encoding))
  end

  def self.cdata_safe(text : String) : String
    text.gsub("]]>", "]]]]><![CDATA[>")
  end
end
