# frozen_string_literal: true

module Zoisite
  module CrystalRuby
    # Waits for the `def` that follows a declaration, and puts another method in its place.
    module Hooks
      OWN_FOLDER = File.join(__dir__, "")
      # `scope` is the module that the declaration was made in.
      Waiting = Struct.new(:scope, :action)

      # Holds the blocks that wrap a module's methods. It is prepended, so that their `super` reaches Crystal.
      class Wrappers < Module
        def self.of(mod) = mod.ancestors.take_while { |other| !other.equal?(mod) }.find { |other| other.is_a?(self) }
      end

      # For the singleton class of a module.
      module Listening
        private

        def method_added(name)
          Hooks.added(self, name, false)
          super
        end

        def singleton_method_added(name)
          Hooks.added(self, name, true)
          super
        end
      end

      class << self
        # The block gets the owner, the UnboundMethod and whether it is a singleton method, and gives the Routine.
        def await(scope, &action)
          (scope.singleton_class? ? scope : scope.singleton_class).prepend(Listening)
          Thread.current[:zoisite_waiting] = Waiting.new(scope, action)
        end

        def added(owner, name, singleton)
          mod = singleton ? owner.singleton_class : owner
          waiting = Thread.current[:zoisite_waiting]
          return check_copy(owner, unwrapped(mod, name), singleton) unless waiting && [owner, mod].include?(waiting.scope)

          Thread.current[:zoisite_waiting] = nil
          Thread.current[:zoisite_routine] = waiting.action.call(owner, unwrapped(mod, name), singleton)
        end

        def ours?(method) = method.source_location&.first&.start_with?(OWN_FOLDER)

        def unwrapped(mod, name)
          method = mod.instance_method(name)
          method.owner.is_a?(Wrappers) ? method.super_method || method : method
        end

        def redefine(mod, name, body, wrapper, visibility)
          wrappers = Wrappers.of(mod) || (Wrappers.new.tap { |fresh| mod.prepend(fresh) } if wrapper)
          replace(wrappers, name, wrapper, visibility) if wrappers
          replace(mod, name, body, visibility)
        end

        private

        def check_copy(owner, method, singleton)
          routine = Thread.current[:zoisite_routine]
          routine.replace_copy(method) if singleton && routine&.owner.equal?(owner) && routine.name == method.name
        end

        def replace(mod, name, body, visibility)
          mod.remove_method(name) if mod.method_defined?(name, false) || mod.private_method_defined?(name, false)
          return unless body

          mod.define_method(name, body)
          mod.__send__(visibility, name)
        end
      end
    end
  end
end
