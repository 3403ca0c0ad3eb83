# frozen_string_literal: true

# The bridge's own errors, and the Ruby form of an exception raised in another language.
# Shared by the gem and the embedded VM.
module Zoisite
  class Error < StandardError; end
  class CompileError < Error; end
  class BridgeClosed < Error; end
  class StaleHandle < Error; end

  # Marks an exception that began in another language.
  module ForeignError
    # The name of the exception's class where it was raised, such as "KeyError" or "Shop::OutOfStock".
    attr_reader :crystal_class

    # Its own class is one of Ruby's, but it also counts as its foreign class and that one's ancestors, as in `rescue`.
    def is_a?(mod) = super || (mod.is_a?(Definer::Named) && mod === self) # rubocop:disable Style/CaseEquality
    alias kind_of? is_a?
  end

  # Finds the Ruby class that a foreign exception is raised as.
  module ExceptionClass
    # What a guest that is not trusted may raise in its host. `SystemExit` and signals are not among them.
    ORDINARY = [StandardError, ScriptError, SystemStackError].freeze

    def self.named(name, untrusted: false)
      found = Object.const_get(name)
      kinds = untrusted ? ORDINARY : [Exception]
      found.is_a?(Class) && kinds.any? { |kind| found <= kind } ? found : RuntimeError
    rescue NameError
      RuntimeError
    end
  end
end
