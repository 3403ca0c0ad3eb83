# Builds a greeting, and lets each filter change it in turn.
module Greeter
  @@filters = [] of String -> String

  # The block may come from Crystal or from Ruby.
  def self.filter(&block : String -> String) : Nil
    @@filters << block
  end

  def self.greet(name : String) : String
    @@filters.reduce("Hello, #{name}") { |text, filter| filter.call(text) }
  end
end
