# `should`, `should_not` and the methods that name an expectation.
module Spec
  module Expectations
    def eq(value)
      Spec::EqualExpectation.new(value)
    end

    def be(value)
      Spec::BeExpectation.new(value)
    end

    # For `be < 3` and the other comparisons.
    def be
      Spec::Be
    end

    def be_true
      eq(true)
    end

    def be_false
      eq(false)
    end

    def be_truthy
      Spec::BeTruthyExpectation.new
    end

    def be_falsey
      Spec::BeFalseyExpectation.new
    end

    def be_nil
      Spec::BeNilExpectation.new
    end

    def be_empty
      Spec::BeEmptyExpectation.new
    end

    def be_close(expected, delta)
      Spec::CloseExpectation.new(expected, delta)
    end

    def match(value)
      Spec::MatchExpectation.new(value)
    end

    def contain(expected)
      Spec::ContainExpectation.new(expected)
    end

    def start_with(expected)
      Spec::StartWithExpectation.new(expected)
    end

    def end_with(expected)
      Spec::EndWithExpectation.new(expected)
    end

    macro be_a(type)
      ::Spec::BeAExpectation({{type}}).new
    end

    # Returns the exception that the block raises, whose message must contain or match *message*.
    def expect_raises(klass : T.class, message : String | Regex | Nil = nil, file : String = __FILE__, line : Int32 = __LINE__, &) forall T
      begin
        yield
      rescue error
        return Spec::RaiseExpectation(T).check(error, message, file, line)
      end
      raise Spec::AssertionFailed.new("Expected #{klass} but nothing was raised", file, line)
    end
  end

  module ObjectExtensions
    # Also narrows the type of the result.
    def should(expectation : BeAExpectation(T), failure_message : String? = nil, *,
               file : String = __FILE__, line : Int32 = __LINE__) : T forall T
      value = self
      return value if value.is_a?(T)
      raise Spec::AssertionFailed.new(failure_message || expectation.failure_message(self), file, line)
    end

    def should(expectation, failure_message : String? = nil, *, file : String = __FILE__, line : Int32 = __LINE__)
      raise Spec::AssertionFailed.new(failure_message || expectation.failure_message(self), file, line) unless expectation.match(self)
    end

    def should_not(expectation : BeAExpectation(T), failure_message : String? = nil, *,
                   file : String = __FILE__, line : Int32 = __LINE__) forall T
      value = self
      return value unless value.is_a?(T)
      raise Spec::AssertionFailed.new(failure_message || expectation.negative_failure_message(self), file, line)
    end

    def should_not(expectation : BeNilExpectation, failure_message : String? = nil, *, file : String = __FILE__, line : Int32 = __LINE__)
      value = self
      return value unless value.nil?
      raise Spec::AssertionFailed.new(failure_message || expectation.negative_failure_message(self), file, line)
    end

    def should_not(expectation, failure_message : String? = nil, *, file : String = __FILE__, line : Int32 = __LINE__)
      return unless expectation.match(self)
      raise Spec::AssertionFailed.new(failure_message || expectation.negative_failure_message(self), file, line)
    end
  end
end

class Object
  include Spec::ObjectExtensions
end
