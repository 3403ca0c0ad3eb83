# frozen_string_literal: true

module Zoisite
  # What Ruby programmers expect of any object, given to the classes of foreign types. Shared by the gem and the embedded VM.
  #
  # The modules come last among a class's ancestors, so a foreign method of the same name wins.
  module Habits
    # `writes` has those of "to_json" and "to_yaml" that the type has of its own. `enum_values` are by the member's name.
    Facts = ::Struct.new(:fields, :writes, :enum_values, :parameters)
    MARSHAL_VERSION = 1
    HIDDEN_VARIABLE = /\A@_*zoisite_/

    # For every class and module.
    module Reflection
      def instance_method(name) = Habits.told(super)
      def public_instance_method(name) = Habits.told(super)
      def method(name) = Habits.told(super)
      def public_method(name) = Habits.told(super)
    end

    # For a Method of a forwarder. An argument may go by position or by name, so none is required as either.
    module Told
      def parameters = Habits.parameters_of(self) || super
      def arity = parameters.all? { |kind, _| kind == :block } ? 0 : -1
    end

    # For every instance.
    module Instance
      def method(name) = Habits.told(super)
      def public_method(name) = Habits.told(super)

      # The setters are stopped only on the objects that are frozen, so the others lose no speed.
      def freeze
        extend(Habits.setter_guard(self.class)) unless frozen?
        super
      end
    end

    # For every instance but an exception.
    module Content
      def instance_variables = super.grep_v(HIDDEN_VARIABLE)

      def as_json(options = nil)
        require "json"
        Habits.once(self) do
          data = Habits.facts(self.class).writes.include?("to_json") ? ::JSON.parse(to_json, max_nesting: false) : zoisite_data
          data.respond_to?(:as_json) ? data.as_json(options) : Habits.plain_json(data)
        end
      end

      def to_json(*args) = as_json((args.first if ::Hash === args.first)).to_json(*args)

      def encode_with(coder)
        data = Habits.facts(self.class).writes.include?("to_yaml") ? ::Psych.unsafe_load(to_yaml) : zoisite_data
        ::Hash === data ? coder.represent_map(nil, data) : coder.represent_object(nil, data)
      end

      private

      def zoisite_data
        fields = Habits.facts(self.class).fields
        return to_a if ::Enumerable === self

        fields.empty? ? to_s : fields.to_h { |field| [field, __send__(field)] }
      end
    end

    # A struct that its fields wholly make up.
    module Record
      def to_h(&) = Habits.facts(self.class).fields.to_h { |field| [field.to_sym, __send__(field)] }.to_h(&)
    end

    # A record whose `new` takes exactly its fields. They are stored by name, so that a changed type is noticed.
    module Storable
      def marshal_dump = [MARSHAL_VERSION, Habits.facts(self.class).fields.to_h { |field| [field.to_sym, __send__(field)] }]

      def marshal_load(stored)
        fields = Habits.stored_content(self.class, stored)
        Habits.foreign_class(self.class).instance_method(:initialize).bind_call(self, **fields)
      rescue ArgumentError, RangeError => e
        raise TypeError, "the stored #{self.class} does not fit the type as it is now: #{e.message}"
      end
    end

    # A member of an enum. It is stored by name, which outlasts a change of the numbers.
    module Member
      def to_i = value
      def to_sym = (Habits.names_of(self).first || to_s).to_sym
      def _dump(_depth) = ::Marshal.dump([MARSHAL_VERSION, *Habits.parts_of(self)])

      private

      def zoisite_data = to_sym.name
    end

    # A member of an enum of flags, which may be several of its names or none.
    module Flags
      def to_sym = Habits.names_of(self).join("_").then { |names| names.empty? ? :none : names.to_sym }

      private

      def zoisite_data = Habits.names_of(self)
    end

    # For the class of an enum.
    module MemberLoading
      def _load(text)
        members = Habits.facts(self).enum_values
        stored = ::Marshal.load(text) # rubocop:disable Security/MarshalLoad -- part of what Marshal is loading already
        names = Habits.stored_content(self, stored)
        value = names.reduce(stored[2]) { |all, name| all | members.fetch(name) { raise TypeError, "#{self} has no member #{name}" } }
        members.key(value)&.then { |name| const_get(name) if const_defined?(name, false) } || new(value)
      end
    end

    # Time::Span, as seconds. `Time#+` takes what has both of these.
    module Span
      def to_r = Rational((to_i * 1_000_000_000) + nanoseconds, 1_000_000_000)
      def to_int = to_i
    end

    # BigDecimal and BigRational.
    module Exact
      def to_r = Rational(to_s)

      def to_d(*digits)
        require "bigdecimal"
        to_s.include?("/") ? BigDecimal(to_r, digits.first || 0) : BigDecimal(to_s)
      end
    end

    # JSON::Any and YAML::Any.
    module Document
      def to_h(&) = Habits.expected(::Hash, zoisite_data).to_h(&)
      def to_a = Habits.expected(::Array, zoisite_data)

      private

      def zoisite_data = Habits.plain_document(self)
    end

    BY_NAME = { "record" => [Record], "storable" => [Record, Storable], "enum" => [Member], "flags" => [Member, Flags],
                "span" => [Span], "exact" => [Exact], "document" => [Document] }.freeze

    class << self
      # The block gives the parameters of a method, from its name and side.
      def give(mod, description, &parameters)
        mod.extend(Reflection)
        writes = description["instanceMethods"].map { |method| method["name"] } & %w[to_json to_yaml]
        mod.instance_variable_set(:@zoisite_facts, Facts.new(description["fields"], writes, description["members"].to_h, parameters))
        return unless ::Class === mod

        [Instance, *(Content unless mod <= ::Exception), *BY_NAME[description["habit"]]].each { |habit| mod.include(habit) }
        mod.extend(MemberLoading) if description["members"]
      end

      def facts(klass) = foreign_class(klass).instance_variable_get(:@zoisite_facts)
      def foreign_class(klass) = klass.instance_variable_defined?(:@zoisite_facts) ? klass : foreign_class(klass.superclass)

      # Every forwarder takes any arguments, so its Method is told what the foreign method takes.
      def told(method)
        forwarder?(method) ? method.extend(Told) : method
      end

      def parameters_of(method)
        name = method.original_name.name
        side = method.owner.singleton_class? || name == "initialize" ? :class : :instance
        facts_behind(method)&.parameters&.call(name == "initialize" ? "new" : name, side)&.map { |pair| pair.map(&:to_sym) }
      end

      def setter_guard(klass)
        klass = foreign_class(klass)
        klass.instance_variable_get(:@zoisite_setter_guard) || klass.instance_variable_set(:@zoisite_setter_guard, guard_setters(klass))
      end

      # Runs the block, unless it is already running for this object.
      def once(object)
        open = ::Thread.current[:zoisite_open_objects] ||= {}.compare_by_identity
        raise ArgumentError, "this #{object.class} contains itself, so it has no JSON" if open.key?(object)

        begin
          open[object] = true
          yield
        ensure
          open.delete(object)
        end
      end

      def plain_json(data)
        case data
        when ::Hash then data.to_h { |key, value| [key.to_s, plain_json(value)] }
        when ::Array, ::Set then data.map { |element| plain_json(element) }
        when Content then data.as_json
        else data
        end
      end

      def plain_document(node)
        case node
        when Document then plain_document(node.raw)
        when ::Hash then node.to_h { |key, value| [plain_document(key), plain_document(value)] }
        when ::Array then node.map { |element| plain_document(element) }
        when ::Set then node.to_set { |element| plain_document(element) }
        else node
        end
      end

      def expected(kind, data) = data.is_a?(kind) ? data : raise(TypeError, "expected the document to be #{kind}, not #{data.class}")

      def stored_content(klass, stored)
        version, content = stored
        return content if version == MARSHAL_VERSION

        raise TypeError, "the stored #{klass} has format version #{version.inspect}, and this zoisite reads version #{MARSHAL_VERSION}"
      end

      # The names of the members that make up an enum's value, and what is left of it.
      def parts_of(member)
        members = facts(member.class).enum_values
        value = member.value
        return members.key(value)&.then { |name| [[name], 0] } || [[], value] unless Flags === member

        set = members.except("None", "All").select { |_, bits| !bits.zero? && value.allbits?(bits) }
        [set.keys, set.values.reduce(value) { |rest, bits| rest & ~bits }]
      end

      def names_of(member) = parts_of(member).first.map { |name| name.gsub(/([A-Z]+)([A-Z][a-z])|([a-z\d])([A-Z])/, '\1\3_\2\4').downcase }

      private

      def facts_behind(method)
        mod = method.owner.singleton_class? ? method.receiver : method.owner
        ::Class === mod ? facts(mod) : mod.instance_variable_get(:@zoisite_facts)
      end

      def forwarder?(method)
        file, = method.source_location
        owner = method.owner
        ours = owner.singleton_class? ? ::Method === method && Reflection > owner : owner.instance_variable_defined?(:@zoisite_facts)
        ours && (file.nil? || ::File.dirname(file) == ::File.dirname(__FILE__))
      end

      def guard_setters(klass)
        setters = (klass.instance_methods - ::Object.instance_methods).grep(/[\w\]]=\z/)
        ::Module.new do
          setters.each do |name|
            define_method(name) do |*args, **keywords|
              raise FrozenError.new("can't modify frozen #{self.class}: #{inspect}", receiver: self) if frozen?

              super(*args, **keywords)
            end
          end
        end
      end
    end
  end
end
