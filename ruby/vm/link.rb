# frozen_string_literal: true

module Zoisite
  # Defines foreign types. A type is a number here; `describe`, `constants_of`, `parameters_of`, `adopt` and
  # `forward` on VM are C functions, written in `src/ruby-vm/extension.ts`.
  module VM
    # What the Definer needs of this VM.
    module Link
      class << self
        def describe(type) = VM.describe(type).update("constants" => -> { VM.constants_of(type) })
        def adopt(mod, type) = VM.adopt(mod, type, mod.is_a?(Class))
        def forward(mod, name, type, side) = VM.forward(mod, name.to_sym, type, side)
        def parameters(type, name, side) = VM.parameters_of(type, name, side == :class)

        # A nested type has become its class on the way in.
        def type?(_value) = false
      end
    end

    CONSTANT_PATH = /\A[A-Z]\w*(::[A-Z]\w*)*\z/
    DEFINER = Definer.new(Link)

    class << self
      # A type that is met by crossing takes its own name, if that is a constant's and is free.
      def module_for(type)
        mod = DEFINER.module_for(type)
        *path, name = mod.name.split("::")
        return mod unless CONSTANT_PATH.match?(mod.name)

        under = path.reduce(Object) do |outer, part|
          outer.const_get(part, false) if outer.is_a?(Module) && outer.const_defined?(part, false)
        end
        under.const_set(name, mod) if under.is_a?(Module) && !under.const_defined?(name, false)
        mod
      end

      def define(type, name, under) = DEFINER.define(type, name, under || Object)
      def define_functions(type) = DEFINER.define_functions(type)
    end
  end
end
