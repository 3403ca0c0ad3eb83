# frozen_string_literal: true

module Zoisite
  # Turns descriptions of foreign types into Ruby classes and modules. Shared by the gem and the
  # embedded VM, which differ only in the link that carries a call across:
  #
  #   describe(type)                  the description, with String keys; "constants" may be a Proc that gives them
  #   type?(value)                    whether a constant's value is itself a type to define
  #   adopt(mod, type)                told once of each new class or module
  #   forward(mod, name, type, side)  defines a method; side is :instance, :class, :constructor or :copy
  #   parameters(type, name, side)    what Method#parameters should say of that method, or nil
  class Definer
    # Where names go unless the Definer is told otherwise: a foreign one takes the place of Ruby's.
    module Replacing
      class << self
        # A Ruby module can take more functions, but a Ruby class cannot take on foreign instances.
        def reopens?(existing, description) = description["kind"] == "module" && existing.instance_of?(Module)

        def existing(under, name) = (under.const_get(name, false) if under.const_defined?(name, false) && !under.autoload?(name))
        def parent_beside(_existing) = nil
        def function_owner(_name) = Object

        def bind(under, name, value)
          under.__send__(:remove_const, name) if under.const_defined?(name, false)
          under.const_set(name, value)
        end
      end
    end

    # Lets an unbound class, such as the one for Deque(Int32), show its foreign name.
    module Named
      # Inside an unbound module, Ruby makes up a name of its own, which starts so.
      def name = super.then { |own| own.nil? || own.start_with?("#<") ? @foreign_name || own : own }
      def to_s = name || super
      alias inspect to_s
    end

    # A foreign exception is raised as one of Ruby's classes. For a subclass that Ruby makes, it also carries the
    # object that was raised, which decides `rescue` and answers the subclass's methods.
    module ErrorSubclassing
      def inherited(subclass)
        super
        subclass.define_singleton_method(:exception) { |*args, **keywords| new(*args, **keywords).exception }
        subclass.define_singleton_method(:===) { |error| ErrorSubclassing.raised_by(error).is_a?(self) }
        subclass.define_method(:exception) do
          super()
        rescue ForeignError => e
          raise ErrorSubclassing.mark(e, self)
        end
      end

      def self.raised_by(error) = error.is_a?(ForeignError) ? error.instance_variable_get(:@raised) : error

      def self.mark(error, raised)
        error.instance_variable_set(:@raised, raised)
        (raised.public_methods - error.public_methods).each { |name| error.define_singleton_method(name, &raised.method(name)) }
        error
      end
    end

    def initialize(link, names = Replacing)
      @link = link
      @names = names
      @modules = {}
      @forwarded = {}.compare_by_identity
    end

    # The class or module for a type, made on first use and bound to no constant.
    def module_for(type) = @modules[type] || build(type)

    def knows?(type) = @modules.key?(type)

    # Binds a type as a constant, or with a nil name only adds the members that it has gained.
    def define(type, name, under = Object)
      mod = @modules[type]
      mod ? fill(mod, type, @link.describe(type)) : mod = build(type, name && @names.existing(under, name))
      @names.bind(under, name, mod) if name
      mod
    end

    # Makes a type's class methods callable everywhere, and its constants top-level ones. A block is given the constants
    # as pairs, and gives back those to bind now.
    def define_functions(type, &)
      description = @link.describe(type)
      description["classMethods"].each do |method|
        owner = @names.function_owner(method["name"])
        define_forwarder(owner, method, type, :class)
        owner.__send__(:private, method["name"])
      end
      bind_constants(Object, description, &)
      nil
    end

    private

    def build(type, existing = nil)
      description = @link.describe(type)
      reopens = @names.reopens?(existing, description) && !@modules.value?(existing)
      mod = @modules[type] = reopens ? existing : blank_module(description, existing)
      subclassing = Subclassing.new(mod, forwarder_for(type)) unless reopens
      give_habits(mod, type, description)
      @link.adopt(mod, type)
      define_construction(mod, type, description) if mod.is_a?(Class)
      fill(mod, type, description)
      subclassing&.seal(constructs?(description)) if mod.is_a?(Class)
      mod
    end

    def forwarder_for(type) = ->(mod, name, side) { @link.forward(mod, name, type, side) }
    def constructs?(description) = description["classMethods"].any? { |method| method["name"] == "new" }

    # In a method of its own, so that the block does not keep alive the module that this one replaces.
    def give_habits(mod, type, description) = Habits.give(mod, description) { |name, side| @link.parameters(type, name, side) }

    def blank_module(description, existing)
      parent = description["superclass"] ? module_for(description["superclass"]) : description["root"] || @names.parent_beside(existing)
      mod = description["kind"] == "module" ? Module.new : Subclassing.crystal_class(parent || Object)
      mod.instance_variable_set(:@foreign_name, description["name"])
      mod.extend(Named)
    end

    def define_construction(klass, type, description)
      if description["copyable"]
        @link.forward(klass, "initialize_copy", type, :copy)
        %i[dup clone].each { |name| klass.define_method(name, Kernel.instance_method(name)) unless klass.method_defined?(name) }
      else
        %i[dup clone].each { |name| klass.undef_method(name) if klass.method_defined?(name) }
      end
      names = description["classMethods"].map { |method| method["name"] }
      klass.extend(ErrorSubclassing) if names.include?("exception") && names.include?("===")
      # An empty object says what is wrong when it is used. The parent's constructor would make one of the wrong type.
      klass.define_method(:initialize) { |*| nil } unless constructs?(description)
    end

    def fill(mod, type, description)
      include_modules(mod, description)
      define_methods(mod, type, description)
      define_equality(mod)
      define_patterns(mod, description["fields"].map(&:to_sym))
      bind_constants(mod, description)
    end

    def include_modules(mod, description)
      mod.include(Enumerable) if description["enumerable"]
      mod.include(Comparable) if description["comparable"]
      description["modules"]&.reverse_each { |included| mod.include(module_for(included)) }
    end

    def define_methods(mod, type, description)
      description["instanceMethods"].each { |method| define_once(mod, method, type, :instance) }
      description["classMethods"].each do |method|
        if method["name"] == "new" && mod.is_a?(Class)
          define_once(mod, method.merge("name" => "initialize", "enumerates" => false), type, :constructor)
        else
          define_once(mod.singleton_class, method, type, :class)
        end
      end
    end

    # A second definition of the type must not undo what Ruby code has done to its class since.
    def define_once(mod, method, type, side)
      names = (@forwarded[mod] ||= {})
      return if names[method["name"]]

      names[method["name"]] = true
      define_forwarder(mod, method, type, side)
    end

    def define_forwarder(mod, method, type, side)
      name = method["name"]
      mod.remove_method(name) if name != "initialize" && (mod.method_defined?(name, false) || mod.private_method_defined?(name, false))
      @link.forward(mod, name, type, side)
      define_enumerator(mod, name) if method["enumerates"]
    end

    def define_enumerator(mod, name)
      forwarder = mod.instance_method(name)
      mod.remove_method(name)
      mod.define_method(name) do |*args, **keywords, &block|
        next forwarder.bind_call(self, *args, **keywords, &block) if block

        enum_for(name, *args, **keywords) # rubocop:disable Lint/ToEnumArguments
      end
    end

    def define_equality(mod)
      return unless mod.method_defined?(:==, false) && mod.method_defined?(:hash, false) && !mod.method_defined?(:eql?, false)

      mod.alias_method(:eql?, :==)
    end

    def define_patterns(mod, fields)
      return if fields.empty?

      mod.define_method(:deconstruct) { fields.map { |field| __send__(field) } } unless mod.method_defined?(:deconstruct, false)
      return if mod.method_defined?(:deconstruct_keys, false)

      mod.define_method(:deconstruct_keys) { |keys| (keys ? fields & keys : fields).to_h { |field| [field, __send__(field)] } }
    end

    def bind_constants(mod, description)
      constants = description["constants"]
      constants = constants.call if constants.is_a?(Proc)
      constants = yield constants if block_given?
      constants.each { |name, value| @link.type?(value) ? bind_type(mod, name, value) : @names.bind(mod, name, value) }
    end

    # A constant may name its own class, or an outer one.
    def bind_type(mod, name, type)
      knows?(type) ? @names.bind(mod, name, module_for(type)) : define(type, name, mod)
    end
  end
end
