require "../../html"

# Crystal code as HTML, with a `span` round each comment, literal, constant and keyword.
# It goes by the look of each token and parses nothing, so it takes any text, and marks no operators.
class Crystal::SyntaxHighlighter::HTML
  private KEYWORDS = %w(
    abstract alias annotation as begin break case class def do else elsif end ensure enum extend fun if in include lib macro module next
    of out private protected require rescue return select self struct super then typeof uninitialized unless until when while with yield
  )

  # Each group is named for its CSS class. What looks like a name is taken whole, so that no keyword is found inside it.
  private TOKEN = /
    (?<c>\#.*) | (?<s>"(?:\\.|[^"\\])*"|'(?:\\.[^']*|[^'\\])') | (?<t>\b[A-Z]\w*(?:::[A-Z]\w*)*) |
    (?<n>\b\d\w*(?:\.\d\w*)?|(?<![:\w]):[a-z_]\w*[?!]?|\b(?:true|false|nil)\b(?![?!])) |
    (?<k>\b(?:#{KEYWORDS.join('|')})\b(?![?!:])) | [@.]*\w+ | .
  /x

  def self.highlight(code : String) : String
    code.scrub.gsub(TOKEN) do |text, token|
      kind = {"c", "s", "t", "n", "k"}.find { |name| token[name]? }
      kind ? %(<span class="#{kind}">#{::HTML.escape(text)}</span>) : ::HTML.escape(text)
    end
  end

  def self.highlight!(code : String) : String
    highlight(code)
  end
end
