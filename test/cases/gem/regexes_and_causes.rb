# A regex keeps its meaning on the way to Crystal and back, and a Crystal error keeps its cause.
require "zoisite"

File.write("rules.cr", <<~'CRYSTAL')
  module Rules
    def self.matches?(pattern : Regex, text : String) : Bool
      pattern.matches?(text)
    end

    def self.same(pattern : Regex) : Regex
      pattern
    end

    def self.digits : Regex
      /^\d+$/
    end

    def self.import : Nil
      raise Exception.new("import failed", KeyError.new("no price"))
    end
  end
CRYSTAL
Zoisite.load("rules.cr")

p [Rules.matches?(/^ERROR/, "ok\nERROR"), Rules.matches?(/\A\h+\z/, "c0ffee"), Rules.same(/^\h/i)]
p [Rules.digits.match?("123"), Rules.digits.match?("123\nmore")]
begin
  Rules.import
rescue RuntimeError => e
  p [e.message, e.cause.class, e.cause.message]
end
