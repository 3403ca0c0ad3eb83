# frozen_string_literal: true

module Zoisite
  # The places where Ruby tells of a subclass, its objects and its methods.
  class Subclassing
    # Extends every class of Crystal's, and so every subclass.
    module ClassHooks
      def inherited(subclass)
        super
        Subclassing.above(subclass)&.subclassed(subclass)
      end

      def include(*) = super.tap { Subclassing.above(self)&.refresh }
      def prepend(*) = super.tap { Subclassing.above(self)&.refresh }

      private

      def method_added(name)
        super
        Subclassing.of(self)&.gained(name)
        Subclassing.above(self)&.refresh
      end

      def method_removed(name) = super.tap { Subclassing.above(self)&.refresh }
    end

    # Extends every module of Crystal's.
    module ModuleHooks
      private

      def included(base) = super.tap { Subclassing.of(self).mixed_in unless Subclassing.of(base) }
      def extended(object) = super.tap { Subclassing.of(self).mixed_in }
    end

    # Extends a Ruby subclass of an abstract class.
    module Completing
      def new(...) = super.tap { |object| Subclassing.above(self).complete(object) }
    end

    # Included in a Ruby subclass, and so reached by its `super`.
    module Instance
      def initialize(*args, **keywords, &block)
        Subclassing.for_object(self).construct(self, args, keywords, block) { |given| super(*args, **given, &block) }
      end

      def extend(*) = super.tap { Subclassing.for_object(self).object_changed(self) }

      private

      def initialize_copy(original) = super.tap { Subclassing.for_object(self).copied(self) }
      def singleton_method_added(name) = super.tap { Subclassing.for_object(self).object_changed(self) }
    end
  end
end
