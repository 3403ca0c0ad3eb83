# Examples for a method that yields when given a block and returns an iterator otherwise.
module Spec::Methods
  macro it_iterates(description, expected, method, *, infinite = false, tuple = false, file = __FILE__, line = __LINE__)
    it {{description}}.to_s + " yielding", file: {{file}}, line: {{line}} do
      assert_iterates_yielding({{expected}}, {{method}}, infinite: {{infinite}}, tuple: {{tuple}})
    end

    it {{description}}.to_s + " iterator", file: {{file}}, line: {{line}} do
      assert_iterates_iterator({{expected}}, {{method}}, infinite: {{infinite}})
    end
  end

  macro assert_iterates_yielding(expected, method, *, infinite = false, tuple = false)
    %check = ::Spec::IterationCheck.new({{expected}}, {{infinite}})
    {{method}} do |{{tuple ? "*".id : "".id}}%element|
      break unless %check.accept(%element)
    end
    %check.finish
  end

  macro assert_iterates_iterator(expected, method, *, infinite = false)
    %check = ::Spec::IterationCheck.new({{expected}}, {{infinite}})
    {{method}}.each { |%element| break unless %check.accept(%element) }
    %check.finish
  end
end

# Compares elements, and their classes, with the expected ones as they arrive.
class Spec::IterationCheck(Expected)
  @seen = 0

  def initialize(@expected : Expected, @infinite : Bool)
  end

  # Returns whether the iteration should go on.
  def accept(element) : Bool
    if @seen == @expected.size
      fail "Expected the iteration to end after #{@expected.inspect}, but it gave #{element.inspect}" unless @infinite
      return false
    end
    element.should eq(@expected[@seen])
    element.class.should eq(@expected[@seen].class)
    @seen += 1
    true
  end

  def finish : Nil
    fail "Expected #{@expected.inspect}, but the iteration ended after #{@seen} elements" if @seen < @expected.size
  end
end
