# frozen_string_literal: true

module Zoisite
  # Raises SystemStackError before a call begins, and not in the middle of a message.
  module StackRoom
    SLOTS = 1500

    # Ruby checks on entry that a method has room for its longest list of arguments, which costs nothing if that is never run.
    module_eval <<~RUBY, __FILE__, __LINE__ + 1
      # def self.check(never = nil) = never && never.call(never, never, ...)
      def self.check(never = nil) = never && never.call(#{Array.new(SLOTS, "never").join(", ")})
    RUBY
  end
end
