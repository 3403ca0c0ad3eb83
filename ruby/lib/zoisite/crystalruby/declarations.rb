# frozen_string_literal: true

require_relative "crystallized"
require_relative "exposed"
require_relative "hooks"
require_relative "library"
require_relative "named"

module Zoisite
  module CrystalRuby
    # The words that every module and the top level gain.
    module Declarations
      # Makes the next method Crystal, or the one whose `def` is an argument. A block wraps it, and calls it with `super`.
      def crystallize(*args, returns: nil, raw: false, async: false, lib: Library::DEFAULT, &wrapper)
        Declarations.declare(self, Crystallized, args, Routine::Options.new(result: returns, library: lib, raw:, async:, wrapper:))
      end
      alias crystalize crystallize

      # Lets Crystal call the next method, or the one whose `def` is an argument.
      def expose_to_crystal(*args, returns: nil, lib: Library::DEFAULT)
        Declarations.declare(self, Exposed, args, Routine::Options.new(result: returns, library: lib))
      end

      # The block is Crystal, which stands in this module.
      def crystal(raw: false, lib: Library::DEFAULT, &block)
        raise ArgumentError, "crystal needs a block" unless block

        subject = "the `crystal` block#{" of #{self}" if is_a?(Module)}"
        Library[lib].add(Chunk.new(is_a?(Module) ? self : Object, Code.of_block(block, subject), subject, raw:))
      end

      # The options are those of a dependency in shard.yml.
      def shard(name, lib: Library::DEFAULT, **options) = Library[lib].add_shard(name, options)

      class << self
        def declare(receiver, kind, args, options)
          scope = receiver.is_a?(Module) ? receiver : Object
          mod, name = args.filter_map { |arg| defined_method(scope, arg) }.first
          results = name ? args.dup.tap { |list| list.delete_at(list.rindex(name)) } : args
          raise ArgumentError, "expected one result type, not #{results.inspect}" if results.size > 1

          options.result ||= results.first
          Hooks.await(scope) { |*found| kind.new(*found, options).tap { |routine| adopt(routine, options) } }
          Hooks.added(mod.singleton_class? ? attached(mod) : mod, name, mod.singleton_class?) if name
          name
        end

        private

        def adopt(routine, options)
          Library[options.library].add(routine)
          routine.install
        end

        # `crystallize def double` and `crystallize :double` pass the same symbol.
        def defined_method(scope, name)
          return unless name.is_a?(Symbol)

          mod = [scope, scope.singleton_class].find do |candidate|
            next unless candidate.method_defined?(name, false) || candidate.private_method_defined?(name, false)

            method = Hooks.unwrapped(candidate, name)
            !Hooks.ours?(method) && (!TypeReader::SHORTHANDS.key?(name) || Signature.argument?(method))
          end
          [mod, name] if mod
        end

        def attached(singleton)
          return singleton.attached_object if singleton.respond_to?(:attached_object)

          ObjectSpace.each_object(singleton).find { |object| object.singleton_class.equal?(singleton) }
        end
      end
    end
  end
end
