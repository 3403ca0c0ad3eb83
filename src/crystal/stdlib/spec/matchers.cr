# The built-in expectations. Any object with these three methods can be passed to `should`.
module Spec
  struct EqualExpectation(T)
    def initialize(@expected : T)
    end

    def match(actual)
      actual == @expected
    end

    def failure_message(actual) : String
      Spec.mismatch(@expected.inspect, @expected.class.name, actual.inspect, actual.class.name)
    end

    def negative_failure_message(actual) : String
      "Expected: actual_value != #{@expected.inspect}\n     got: #{actual.inspect}"
    end
  end

  struct BeExpectation(T)
    def initialize(@expected : T)
    end

    def match(actual)
      actual.same?(@expected)
    end

    def failure_message(actual) : String
      "Expected: #{Spec.identify(@expected)}\n     got: #{Spec.identify(actual)}"
    end

    def negative_failure_message(actual) : String
      "Expected: value.same? #{Spec.identify(@expected)}\n     got: #{Spec.identify(actual)}"
    end
  end

  struct BeTruthyExpectation
    def match(actual)
      !!actual
    end

    def failure_message(actual) : String
      "Expected: #{actual.inspect} to be truthy"
    end

    def negative_failure_message(actual) : String
      "Expected: #{actual.inspect} not to be truthy"
    end
  end

  struct BeFalseyExpectation
    def match(actual)
      !actual
    end

    def failure_message(actual) : String
      "Expected: #{actual.inspect} to be falsey"
    end

    def negative_failure_message(actual) : String
      "Expected: #{actual.inspect} not to be falsey"
    end
  end

  struct BeNilExpectation
    def match(actual)
      actual.nil?
    end

    def failure_message(actual) : String
      "Expected: #{actual.inspect} to be nil"
    end

    def negative_failure_message(actual) : String
      "Expected: #{actual.inspect} not to be nil"
    end
  end

  struct BeEmptyExpectation
    def match(actual)
      actual.empty?
    end

    def failure_message(actual) : String
      "Expected: #{actual.inspect} to be empty"
    end

    def negative_failure_message(actual) : String
      "Expected: #{actual.inspect} not to be empty"
    end
  end

  struct CloseExpectation(T, D)
    def initialize(@expected : T, @delta : D)
    end

    def match(actual)
      (actual - @expected).abs <= @delta
    end

    def failure_message(actual) : String
      "Expected #{actual.inspect} to be within #{@delta} of #{@expected.inspect}"
    end

    def negative_failure_message(actual) : String
      "Expected #{actual.inspect} not to be within #{@delta} of #{@expected.inspect}"
    end
  end

  struct BeAExpectation(T)
    def match(actual)
      actual.is_a?(T)
    end

    def failure_message(actual) : String
      "Expected #{actual.inspect} (#{actual.class}) to be a #{T}"
    end

    def negative_failure_message(actual) : String
      "Expected #{actual.inspect} (#{actual.class}) not to be a #{T}"
    end
  end

  struct MatchExpectation(T)
    def initialize(@expected : T)
    end

    def match(actual)
      actual =~ @expected
    end

    def failure_message(actual) : String
      "Expected: #{actual.inspect}\nto match: #{@expected.inspect}"
    end

    def negative_failure_message(actual) : String
      "Expected: value #{actual.inspect}\n to not match: #{@expected.inspect}"
    end
  end

  struct ContainExpectation(T)
    def initialize(@expected : T)
    end

    def match(actual)
      actual.includes?(@expected)
    end

    def failure_message(actual) : String
      "Expected:   #{actual.inspect}\nto include: #{@expected.inspect}"
    end

    def negative_failure_message(actual) : String
      "Expected: value #{actual.inspect}\nto not include: #{@expected.inspect}"
    end
  end

  struct StartWithExpectation(T)
    def initialize(@expected : T)
    end

    def match(actual)
      actual.starts_with?(@expected)
    end

    def failure_message(actual) : String
      "Expected:   #{actual.inspect}\nto start with: #{@expected.inspect}"
    end

    def negative_failure_message(actual) : String
      "Expected: value #{actual.inspect}\nnot to start with: #{@expected.inspect}"
    end
  end

  struct EndWithExpectation(T)
    def initialize(@expected : T)
    end

    def match(actual)
      actual.ends_with?(@expected)
    end

    def failure_message(actual) : String
      "Expected:   #{actual.inspect}\nto end with: #{@expected.inspect}"
    end

    def negative_failure_message(actual) : String
      "Expected: value #{actual.inspect}\nnot to end with: #{@expected.inspect}"
    end
  end

  struct ComparisonExpectation(T)
    def initialize(@expected : T, @relation : Be::Relation)
    end

    def match(actual)
      case @relation
      in .less_than?        then actual < @expected
      in .less_or_equal?    then actual <= @expected
      in .greater_than?     then actual > @expected
      in .greater_or_equal? then actual >= @expected
      end
    end

    def failure_message(actual) : String
      "Expected #{actual.inspect} to be #{@relation} #{@expected.inspect}"
    end

    def negative_failure_message(actual) : String
      "Expected #{actual.inspect} not to be #{@relation} #{@expected.inspect}"
    end
  end

  module Be
    enum Relation
      LessThan
      LessOrEqual
      GreaterThan
      GreaterOrEqual
    end

    def self.<(other)
      ComparisonExpectation.new(other, Relation::LessThan)
    end

    def self.<=(other)
      ComparisonExpectation.new(other, Relation::LessOrEqual)
    end

    def self.>(other)
      ComparisonExpectation.new(other, Relation::GreaterThan)
    end

    def self.>=(other)
      ComparisonExpectation.new(other, Relation::GreaterOrEqual)
    end
  end

  module RaiseExpectation(T)
    def self.check(error : Exception, wanted : String | Regex | Nil, file : String, line : Int32) : T
      raise error if error.is_a?(AssertionFailed) && T != AssertionFailed
      got = "#{error.class} with message: #{error.message.inspect}"
      Spec.wrong_exception(T.name, got, error, file, line) unless error.is_a?(T)
      text = error.to_s
      if wanted.is_a?(String) && !text.includes?(wanted)
        Spec.wrong_exception("#{T} with message containing: #{wanted.inspect}", got, error, file, line)
      elsif wanted.is_a?(Regex) && !wanted.matches?(text)
        Spec.wrong_exception("#{T} with message matching: #{wanted.inspect}", got, error, file, line)
      end
      error
    end
  end

  # :nodoc:
  def self.wrong_exception(expected : String, got : String, error : Exception, file : String, line : Int32) : NoReturn
    backtrace = (error.backtrace? || [] of String).join("\n") { |frame| "  # #{frame}" }
    raise AssertionFailed.new("Expected #{expected}\n     got #{got}\nBacktrace:\n#{backtrace}", file, line)
  end

  # :nodoc:
  #
  # Adds the classes where the two values print alike.
  def self.mismatch(expected : String, expected_class : String, got : String, got_class : String) : String
    return "Expected: #{expected}\n     got: #{got}" if expected != got
    "Expected: #{expected} : #{expected_class}\n     got: #{got} : #{got_class}"
  end

  # :nodoc:
  def self.identify(value) : String
    value.responds_to?(:object_id) ? "#{value.inspect} (object_id: #{value.object_id})" : value.inspect
  end
end
