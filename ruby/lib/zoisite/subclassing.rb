# frozen_string_literal: true

module Zoisite
  # Lets Crystal's own calls reach the methods of a Ruby class that subclasses a Crystal class or includes a Crystal module.
  # There is one of these for each class and module of Crystal's. Shared by the gem and the embedded VM;
  # `src/crystal-peer/view/subclasses.ts` is the other end.
  class Subclassing
    # Names the class method that reaches the other end, and the keyword by which `new` learns of a subclass.
    CHANNEL = :"(subclassing)"
    CLASS_OF = Kernel.instance_method(:class)

    class << self
      def of(mod) = mod.instance_variable_get(:@__zoisite_subclassing)

      # That of the nearest Crystal class above a Ruby one.
      def above(klass)
        return if of(klass)

        klass = klass.superclass while klass && !of(klass)
        klass && of(klass)
      end

      def for_object(object) = above(CLASS_OF.bind_call(object))

      # Makes a class that is to be Crystal's, which its parent must not take for a Ruby subclass.
      def crystal_class(parent)
        Thread.current[:zoisite_defines_class] = true
        Class.new(parent)
      ensure
        Thread.current[:zoisite_defines_class] = nil
      end

      # For Crystal, which asks when it wants one of its modules and is given the object.
      def implements(object)
        klass = CLASS_OF.bind_call(object)
        modules = klass.ancestors.filter_map { |mod| [mod, of(mod).family_of(klass)] if !mod.is_a?(Class) && of(mod) }
        [Link.new(object).to_proc, modules]
      end
    end

    # `forward` defines a method that crosses, given a module, the method's name and its side.
    def initialize(mod, forward)
      @mod = mod
      @forward = forward
      mod.instance_variable_set(:@__zoisite_subclassing, self)
      mod.extend(mod.is_a?(Class) ? ClassHooks : ModuleHooks)
    end

    # Called once the class has its methods. Without a constructor, it is abstract.
    def seal(constructs) = @constructs = constructs

    def gained(name) = (@is_replaced = true if @constructs && name == :initialize)

    def subclassed(subclass)
      return if Thread.current[:zoisite_defines_class] || subclass < Instance || !overridable

      subclass.include(Instance)
      return if @constructs

      @made ||= ObjectSpace::WeakMap.new.tap { hide(@mod, constructor_name, :constructor) }
      subclass.extend(Completing)
    end

    def mixed_in
      return if @prepared

      @prepared = true
      subclassing = self
      overridable&.each do |name|
        @mod.define_method(name) { |*args, **keywords, &block| subclassing.ask("call", self, [name.name, *args], **keywords, &block) }
      end
      @mod.define_method(:__zoisite_implements) { Subclassing.implements(self) } if overridable&.any?
    end

    def ask(...) = @mod.__send__(CHANNEL, ...)

    # How the other end knows a class: a number, its name, and the methods that it overrides.
    def family_of(klass) = [klass.__id__, String.new(klass.to_s, encoding: "UTF-8"), overridden_in(klass)]

    # Tells of the methods that classes with objects have gained or lost.
    def refresh = @families&.keys&.each { |klass| ask("class changed", remember(klass)) }

    # Yields the keywords for `super`, unless there is no constructor there to call.
    def construct(object, args, keywords, block)
      # Ruby code that has replaced the constructor would not know the keyword.
      return yield keywords if @is_replaced

      klass = CLASS_OF.bind_call(object)
      family = klass.instance_variable_get(:@__zoisite_family) || remember(klass)
      keywords = keywords.merge(CHANNEL => [Link.new(object).to_proc, family, Link::CROSSES_PROCESSES])
      return yield keywords if @constructs

      @made[object] = true
      object.__send__(constructor_name, *args, **keywords, &block)
    end

    # An abstract class often has no constructor of its own, so its subclass's `initialize` may not think to call `super`.
    def complete(object)
      construct(object, [], {}, nil) unless @made.key?(object)
    rescue ArgumentError
      nil # The object says that it was never initialized when it is used.
    end

    def object_changed(object) = ask("object changed", object, family_of(object.singleton_class))
    def copied(copy) = ask("copied", copy, [Link.new(copy).to_proc, Link::CROSSES_PROCESSES])

    private

    def constructor_name = @constructor_name ||= :"(construct #{@mod.__id__})"

    def hide(mod, name, side)
      @forward.call(mod, name.name, side)
      mod.__send__(:private, name)
    end

    # The names of the methods. Nil for a type that cannot be subclassed.
    def overridable
      return @overridable if defined?(@overridable)

      hide(@mod.singleton_class, CHANNEL, :class)
      @overridable = ask("methods")&.map(&:to_sym)
    rescue NoMethodError
      @overridable = nil # It is a host's, and not Crystal's.
    end

    def remember(klass)
      (@families ||= ObjectSpace::WeakMap.new)[klass] = klass
      family_of(klass).tap { |family| klass.instance_variable_set(:@__zoisite_family, family) unless klass.frozen? }
    end

    def overridden_in(klass)
      (overridable || []).filter_map do |name|
        next unless klass.method_defined?(name) || klass.private_method_defined?(name)

        owner = klass.instance_method(name).owner
        name.name unless Subclassing.of(owner) || Object <= owner || @mod <= owner
      end
    end
  end
end
