# frozen_string_literal: true

module Zoisite
  # Defines foreign types. A type is a number here; `describe`, `constants_of`, `adopt` and `forward` on
  # VM are C functions, written in `src/ruby-vm/extension.ts`.
  module VM
    # What the Definer needs of this VM.
    module Link
      class << self
        def describe(type) = VM.describe(type).update("constants" => -> { VM.constants_of(type) })
        def adopt(mod, type) = VM.adopt(mod, type, mod.is_a?(Class))
        def forward(mod, name, type, side) = VM.forward(mod, name.to_sym, type, side)

        # A nested type has become its class on the way in.
        def type?(_value) = false
      end
    end

    DEFINER = Definer.new(Link)

    class << self
      def module_for(type) = DEFINER.module_for(type)
      def define(type, name, under) = DEFINER.define(type, name, under || Object)
      def define_functions(type) = DEFINER.define_functions(type)
    end
  end
end
