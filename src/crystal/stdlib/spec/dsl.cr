# The words of the testing library, without the run at the end.
require "./tree"
require "./expectations"
require "./matchers"
require "./options"
require "./reporting"
require "./runner"

module Spec
  class SpecError < Exception
    getter file : String
    getter line : Int32

    def initialize(message : String?, @file : String, @line : Int32)
      super(message)
    end
  end

  class AssertionFailed < SpecError
  end

  class ExamplePending < SpecError
  end

  class NestingSpecError < SpecError
  end

  class_getter runner = Runner.new

  def self.before_suite(&block)
    runner.root.before_all << block
  end

  def self.after_suite(&block)
    runner.root.after_all << block
  end

  def self.before_each(&block)
    runner.root.before_each << block
  end

  def self.after_each(&block)
    runner.root.after_each << block
  end

  def self.around_each(&block : Example::Procsy ->)
    runner.root.around_each << block
  end

  module Methods
    def describe(description = nil, file : String = __FILE__, line : Int32 = __LINE__, end_line : Int32 = __END_LINE__,
                 focus : Bool = false, tags : String | Enumerable(String) | Nil = nil, &block)
      Spec.runner.add_group(Spec::Heading.new(description.to_s, file, line, end_line, focus, tags), block)
    end

    def context(description = nil, file : String = __FILE__, line : Int32 = __LINE__, end_line : Int32 = __END_LINE__,
                focus : Bool = false, tags : String | Enumerable(String) | Nil = nil, &block)
      describe(description, file, line, end_line, focus, tags, &block)
    end

    def it(description = "assert", file : String = __FILE__, line : Int32 = __LINE__, end_line : Int32 = __END_LINE__,
           focus : Bool = false, tags : String | Enumerable(String) | Nil = nil, &block)
      Spec.runner.add_example(Spec::Heading.new(description.to_s, file, line, end_line, focus, tags), block)
    end

    # The block is neither run nor compiled.
    def pending(description = "assert", file : String = __FILE__, line : Int32 = __LINE__, end_line : Int32 = __END_LINE__,
                focus : Bool = false, tags : String | Enumerable(String) | Nil = nil, &)
      pending(description, file, line, end_line, focus, tags)
    end

    def pending(description = "assert", file : String = __FILE__, line : Int32 = __LINE__, end_line : Int32 = __END_LINE__,
                focus : Bool = false, tags : String | Enumerable(String) | Nil = nil)
      Spec.runner.add_example(Spec::Heading.new(description.to_s, file, line, end_line, focus, tags), nil)
    end

    def fail(msg, file : String = __FILE__, line : Int32 = __LINE__)
      raise Spec::AssertionFailed.new(msg, file, line)
    end

    def pending!(msg = "Cannot run example", file : String = __FILE__, line : Int32 = __LINE__)
      raise Spec::ExamplePending.new(msg, file, line)
    end

    def before_each(&block)
      Spec.runner.group_for("before_each").before_each << block
    end

    def after_each(&block)
      Spec.runner.group_for("after_each").after_each << block
    end

    def before_all(&block)
      Spec.runner.group_for("before_all").before_all << block
    end

    def after_all(&block)
      Spec.runner.group_for("after_all").after_all << block
    end

    def around_each(&block : Spec::Example::Procsy ->)
      Spec.runner.group_for("around_each").around_each << block
    end

    def around_all(&block : Spec::ExampleGroup::Procsy ->)
      Spec.runner.group_for("around_all").around_all << block
    end
  end
end

include Spec::Methods
include Spec::Expectations
