# frozen_string_literal: true

module Zoisite
  # Ruby 3 remembers the last thousand methods that C code has called, such as an `initialize`, and that keeps their classes from
  # being collected. A busy application soon turns them over. This does it for one that has just let go of a program or a bridge.
  module CallCache
    NAMES = 3000

    def self.turn_over
      return if RUBY_VERSION >= "4"

      @filler ||= Class.new { NAMES.times { |number| alias_method(:"zoisite_#{number}", :equal?) } }.new
      @filler.class.instance_methods(false).each { |name| [@filler, nil].inject(name) }
    end
  end
end
