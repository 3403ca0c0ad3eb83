# frozen_string_literal: true

require_relative "definer"
require_relative "forwarders"
require_relative "habits"
require_relative "late_types"
require_relative "subclass_hooks"
require_relative "subclass_link"
require_relative "subclassing"
require_relative "type"

module Zoisite
  # Makes the classes of one program, as the link of a Definer. They outlast the process, since a type is known by its name.
  # Each of them leads here, so once this is collected, nothing in Ruby refers to the program.
  class Proxies
    attr_reader :supervisor

    def initialize(supervisor, number, names)
      @supervisor = supervisor
      @number = number
      @definer = Definer.new(self, names)
      @late_types = LateTypes.new(@definer, names)
      @types = {}
      @modules = {}
      @constants = {}
      @by_name = {}.compare_by_identity
    end

    # The class or module, if it is ready.
    def [](name) = @modules[name]

    # `session` is one that knows the name. The caller holds the supervisor's lock.
    def module_named(name, session)
      @modules[name] = asking(session) { @definer.module_for(type_named(name)).tap { @late_types.bind_due } }
    end

    # Defines the program's types, constants and methods.
    def define_top_level(session)
      asking(session) do
        @definer.define_functions(type_named("@#{@number}")) { |constants| @late_types.postpone(constants) }
        @late_types.bind_due
      end
    end

    def make_late_types = @late_types.make_all

    # Points the objects among the constants at those of a new process.
    def rebind_constants(session)
      @constants.each do |type, proxies|
        ids = Decoder.refs_in(session.ask("describe", { "receiver" => type.json }))
        ids.zip(proxies) { |id, proxy| session.objects.handles.rebind(proxy, id) }
      rescue StaleHandle
        next # A type that only ever arrived with a value, and will again.
      end
    end

    def describe(type)
      json = @session.ask("describe", { "receiver" => type.json })
      json["members"] &&= @session.decoder.decode(json["members"])
      json = Exceptions.adapt(json) if json["rubyClass"]
      type.description = json.except("values")
      json.merge("superclass" => json["superclass"] && type_named(json["superclass"]), "constants" => -> { constants(type, json) },
                 "modules" => json["modules"]&.map { |name| type_named(name) }, **without_enumerators(json))
    end

    def type?(value) = Type === value

    def adopt(mod, type)
      type.stand_behind(mod)
      @late_types.made(mod, type)
      mod.include(ForeignError) if type.description["rubyClass"]
      shape = type.description["record"] or return
      type.layout = Records::Layout.new(type, mod.include(Records::Instance), shape, type.description["members"])
    end

    def forward(mod, name, type, side)
      enumerates = method_of(type, name, side)&.fetch("enumerates")
      mod.define_method(name, Forwarders.for(type, name, side, enumerates))
    end

    def parameters(type, name, side) = method_of(type, name, side)&.[]("parameters")

    private

    def type_named(name) = @types[name] ||= Type.new(name, self)

    # The forwarders make these themselves, in a way that Ractors can share.
    def without_enumerators(description)
      description.slice("instanceMethods", "classMethods").transform_values { |methods| methods.map { |method| method.slice("name") } }
    end

    def method_of(type, name, side)
      methods = type.description[side == :instance ? "instanceMethods" : "classMethods"]
      (@by_name[methods] ||= methods.to_h { |method| [method["name"], method] })[name]
    end

    def asking(session)
      outer = @session
      @session = session
      yield
    ensure
      @session = outer
    end

    def constants(type, description)
      values = description["values"].map do |json|
        name = json["$type"] if json.is_a?(Hash)
        name&.end_with?("@#{@number}") ? type_named(name) : @session.decoder.decode(json)
      end
      proxies = Decoder.refs_in(description).map { |id| @session.objects.handles.proxy(id) }
      @constants[type] = proxies unless proxies.empty?
      description["constants"].zip(values)
    end
  end
end
