# `with ... yield` lends a block the scope's methods, and leaves its self, its variables and other code as they were.
require "zoisite"

Zoisite.load_source(<<~CRYSTAL)
  class Page
    getter lines = [] of String

    def self.build(&) : Array(String)
      page = new
      with page yield 1
      page.lines
    end

    def format(text : String) : Nil
      lines << text
    end

    def part(&) : Nil
      inner = Page.new
      with inner yield
      lines << inner.lines.to_s
    end
  end
CRYSTAL

class Author
  def initialize = @name = "Ann"
  def number(value) = format("%03d", value)

  def write
    Page.build do |first|
      format "#{self.class} #{@name} #{number(first)}"
      part { format "nested" }
      format "last"
    end
  end
end

author = Author.new.freeze
p author.write
p author.respond_to?(:part, true), Marshal.load(Marshal.dump(author)).number(7)
p(Page.build { break lines })
p format("%d", 3)
