# Building a string, then scanning it a character at a time.
module Lexer
  enum Kind
    Number
    Name
    Sign
  end

  record Token, kind : Kind, text : String

  def self.source(lines)
    String.build do |io|
      lines.times { |line| io << "total_" << line % 50 << " = (rate * " << line << ") + #{line % 7}\n" }
    end
  end

  def self.tokens(text)
    tokens = [] of Token
    at = 0
    while at < text.size
      start, char = at, text[at]
      at += 1
      next if char.whitespace?
      kind = char.ascii_number? ? Kind::Number : (char.ascii_letter? ? Kind::Name : Kind::Sign)
      while !kind.sign? && at < text.size && (text[at].ascii_alphanumeric? || text[at] == '_')
        at += 1
      end
      tokens << Token.new(kind, text[start...at])
    end
    tokens
  end

  def self.run
    (1..40).sum do |round|
      tokens(source(5000 + round)).sum { |token| token.kind.number? ? token.text.to_i % 10 : token.text.size }
    end
  end
end
