# frozen_string_literal: true

require_relative "definer"

module Zoisite
  # An object of the bridge whose class has no description, such as one of the hosted Ruby. It forwards every method.
  class RemoteObject
    def initialize(supervisor)
      @supervisor = supervisor
    end

    def method_missing(name, *args, **keywords, &block) = @supervisor.forward(self, name.name, args, keywords, block)
    def respond_to_missing?(name, _include_private = false) = @supervisor.forward(self, "respond_to?", [name], {}, nil)
    def inspect = @supervisor.forward(self, "inspect", [], {}, nil)
    def to_s = @supervisor.forward(self, "to_s", [], {}, nil)
    def ==(other) = equal?(other) || @supervisor.forward(self, "==", [other], {}, nil)
  end

  # Makes the classes and proxies of one bridge, as the link of a Definer. They outlast a restart, since a type is known by its name.
  class Proxies
    Type = Struct.new(:name)
    ALLOCATE = Class.instance_method(:allocate)

    def initialize(supervisor)
      @supervisor = supervisor
      @definer = Definer.new(self)
      @types = {}.compare_by_identity
      @defined = []
    end

    def module_for(name) = @definer.module_for(Type.new(name))

    # Defines the types, constants and methods of the latest program, which has these names.
    def define_top_level(names)
      taken = (names.grep(/\A[A-Z]\w*\z/) - @defined).select { |name| Object.const_defined?(name) && !Object.autoload?(name) }
      before = taken.to_h { |name| [name, Object.const_get(name)] }
      @definer.define_functions(Type.new(nil))
      @defined |= names
      before.each do |name, value|
        warn "zoisite: Crystal's #{name} has replaced Ruby's constant of that name" unless Object.const_get(name).equal?(value)
      end
    end

    # The type's name, if the object is one of our classes or modules, or a Ruby subclass of one.
    def type_of(object)
      @types[object] || (type_of(object.superclass) if Class === object)
    end

    # A proxy for a handle that has just arrived.
    def blank(json)
      return callable if json["kind"] == "callable"

      json["type"] ? ALLOCATE.bind_call(module_for(json["type"])) : RemoteObject.new(@supervisor)
    end

    def describe(type)
      json, lasting = @supervisor.remembered("describe", { "receiver" => type.name && { "$type" => type.name } })
      type.name ||= json["type"]
      json.merge("superclass" => json["superclass"] && Type.new(json["superclass"]), "constants" => -> { constants(json, lasting) },
                 "modules" => json["modules"]&.map { |name| Type.new(name) })
    end

    def type?(value) = Type === value

    def adopt(mod, type)
      @types[mod] = type.name
    end

    def forward(mod, name, type, side)
      supervisor = @supervisor
      case side
      when :instance then mod.define_method(name) { |*args, **keywords, &block| supervisor.forward(self, name, args, keywords, block) }
      when :class then mod.define_method(name) { |*args, **keywords, &block| supervisor.forward(type, name, args, keywords, block) }
      when :constructor
        mod.define_method(name) { |*args, **keywords, &block| supervisor.construct(self, type, "new", args, keywords, block) }
      when :copy then mod.define_method(name) { |original| supervisor.construct(self, original, "dup", [], {}, nil) }
      end
    end

    private

    def callable
      proxy = ->(*args) { @supervisor.forward(proxy, "call", args, {}, nil) }
    end

    # The proxies among them go into `lasting`, to be bound again after a restart.
    def constants(description, lasting)
      session = @supervisor.session
      values = description["values"].map { |json| json.is_a?(Hash) && json["$type"] ? Type.new(json["$type"]) : session.codec.decode(json) }
      lasting.concat(Codec.refs_in(description).map { |id| session.objects.handles.proxy(id) })
      description["constants"].zip(values)
    end
  end
end
