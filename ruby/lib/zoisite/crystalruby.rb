# frozen_string_literal: true

require_relative "../zoisite"
require_relative "crystalruby/configuration"
require_relative "crystalruby/declarations"

module Zoisite
  # Crystal inside Ruby methods, as the crystalruby gem has it. This layer writes a Crystal program and has a bridge run it.
  module CrystalRuby
    # The Ruby around a piece of Crystal cannot be understood.
    class DefinitionError < Error; end
    # `zoisite install` failed.
    class ShardError < Error; end

    private_constant :Chunk, :Code, :Crystallized, :Declarations, :Exposed, :Hooks, :Library, :Listing, :NamedClass, :Program, :Routine,
                     :RubyFile, :Shards, :Signature, :Type, :TypeReader

    class << self
      def config = @config ||= Configuration.new

      def configure
        yield config
        nil
      end

      # Installs the shards, loads every library, and types each method whose parameters all have types.
      def compile!
        Library.all.each { |library| library.program.check }
        nil
      end
    end

    Module.include(Declarations)
    TOPLEVEL_BINDING.receiver.extend(Declarations)
    Kernel.module_eval { private define_method(:CRType) { |&block| Named.for(block) } }
  end
end

CrystalRuby = Zoisite::CrystalRuby
