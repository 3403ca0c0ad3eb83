# Building a string, then scanning it a character at a time.
module Lexer
  Token = Struct.new(:kind, :text)

  def self.source(lines)
    text = +""
    lines.times { |line| text << "total_" << (line % 50).to_s << " = (rate * " << line.to_s << ") + #{line % 7}\n" }
    text
  end

  def self.kind_of(char)
    return :number if char >= "0" && char <= "9"

    (char >= "a" && char <= "z") || char == "_" ? :name : :sign
  end

  def self.tokens(text)
    tokens = []
    at = 0
    while at < text.size
      start = at
      char = text[at]
      at += 1
      next if char <= " "

      kind = kind_of(char)
      at += 1 while kind != :sign && at < text.size && kind_of(text[at]) != :sign
      tokens << Token.new(kind, text[start...at])
    end
    tokens
  end

  def self.run
    (1..40).sum do |round|
      tokens(source(5000 + round)).sum { |token| token.kind == :number ? token.text.to_i % 10 : token.text.size }
    end
  end
end
