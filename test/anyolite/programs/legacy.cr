require "./support"

module Old
  def self.float_last(n : Int32 | Float64)
    n
  end

  def self.int_last(n : Float64 | Int32)
    n
  end

  def self.word(text : String)
    text
  end

  def self.inner
    Anyolite.eval("raise 'inside'")
  end
end

with_ruby do |rb|
  Anyolite.wrap(rb, Old)
  Anyolite.eval(<<-'RUBY')
    check("the last matching member wins", [1.0, 1]) { [Old.float_last(1), Old.int_last(1)] }
    check("a Symbol keeps its colon", ":a") { Old.word(:a) }
    refuses("an eval inside a method still raises", RuntimeError, "inside") { Old.inner }
    RUBY
  check "an uncaught error gives nil", Anyolite.eval("raise 'printed'").is_nil?, true
end
