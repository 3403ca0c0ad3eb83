# frozen_string_literal: true

require_relative "type_reader"

module Zoisite
  module CrystalRuby
    # Makes an object that has a `value` act as that value. Any method of it works on a copy, which is stored again if it has changed.
    module Valued
      RAW_MEMORY = %i[address memsize ref_count memory data_pointer to_ptr].freeze

      def self.refuse(name) = raise(Error, "`#{name}` is not supported: a named type has no raw memory here")

      def value = crystalruby_value
      def native = Named.plain(self)

      def value=(other)
        self.crystalruby_value = other
      end

      def ==(other) = equal?(other) || native == Named.plain(other)
      def to_s = crystalruby_value.to_s
      def inspect = crystalruby_value.inspect
      def to_json(...) = native.to_json(...)
      def coerce(other) = [other, crystalruby_value]

      def method_missing(name, *args, **keywords, &)
        Valued.refuse(name) if RAW_MEMORY.include?(name)
        copy = crystalruby_value
        return super unless copy.respond_to?(name)

        before = copy.dup
        result = copy.public_send(name, *args.map { |arg| Named::Field === arg ? arg.value : arg }, **keywords, &)
        return result if !(Array === copy || Hash === copy || String === copy) || copy.eql?(before)

        self.crystalruby_value = copy
        result.equal?(copy) ? self : result
      end

      def respond_to_missing?(name, _include_private) = crystalruby_value.respond_to?(name)
    end

    # The parent of the classes that `CRType` makes. An instance stands for a Crystal object, its cell, which both languages share.
    #
    # A cell belongs to one program. An instance that is given to another moves there.
    class Named
      include Valued

      # A field of a named NamedTuple.
      class Field
        include Valued

        def initialize(instance, name, type)
          @instance = instance
          @name = name
          @type = type
        end

        private

        def crystalruby_value = @instance.__send__(:ask_cell, [:read, @name], @type)

        def crystalruby_value=(value)
          @instance.__send__(:tell_cell, [:write, @name], @type, value)
        end
      end

      # For a named Array or Hash, whose elements can be reached without copying the rest.
      module Elements
        def size = ask_cell(:size, Type::UNKNOWN)
        alias length size

        def [](*keys) = direct?(keys) ? ask_cell(:at, element_type, keys.first) : crystalruby_value[*keys]

        def []=(*keys, element)
          direct?(keys) ? tell_cell(:put, element_type, element, keys.first) : method_missing(:[]=, *keys, element)
        end

        def <<(element) = self.class.crystal_type.name == "Array" ? tap { tell_cell(:push, element_type, element) } : super

        private

        def element_type = self.class.crystal_type.args.last
        def direct?(keys) = keys.size == 1 && (self.class.crystal_type.name == "Hash" || Integer === keys.first)
      end

      @classes = []
      @by_place = {}

      class << self
        attr_reader :classes, :crystal_type, :crystal_origin

        # The same class each time that a file is loaded, or `class Point < CRType { }` could not be read twice.
        def for(block)
          raise ArgumentError, "CRType needs a block, as in CRType { Array(Int32) }" unless block

          path, line = block.source_location
          type = TypeReader.in_block(block, "the CRType at #{path}:#{line}")
          place = [path, RubyFile.locate(block).last.begin, type.to_s]
          @by_place[place] ||= Class.new(self).tap { |klass| klass.__send__(:hold, type, Listing::Origin.new(path, line, "CRType")) }
        end

        def [](*values)
          whole = %w[Array Tuple].include?(crystal_type.name) || values.size != 1
          new(whole || (crystal_type.name == "Union" && crystal_type.args.all? { |type| type.name == "Array" }) ? values : values.first)
        end

        # The data, with that of every named instance in it.
        def plain(value)
          case value
          when Valued then plain(value.__send__(:crystalruby_value))
          when Array then value.map { |element| plain(element) }
          when Hash then value.to_h { |key, element| [plain(key), plain(element)] }
          else value
          end
        end

        Valued::RAW_MEMORY.each { |name| define_method(name) { Valued.refuse(name) } }

        private

        def inherited(subclass)
          super
          subclass.__send__(:register, crystal_type, crystal_origin) if crystal_type
        end

        def register(type, origin)
          @crystal_type = type
          @crystal_origin = origin
          Named.classes << self
          Library.all.each(&:invalidate)
        end

        def hold(type, origin)
          register(type, origin)
          include Elements if %w[Array Hash].include?(type.name) && type.args.any?
          include(accessors(type)) if type.labels.any?
        end

        def accessors(type)
          Module.new do
            type.labels.zip(type.args) do |name, field|
              define_method(name) { field.named ? ask_cell([:read, name], field) : Field.new(self, name, field) }
              define_method("#{name}=") { |value| tell_cell([:write, name], field, value) }
            end
          end
        end
      end

      def initialize(value = nil, **fields)
        make_cell(Library[Library::DEFAULT].program, fields.empty? ? value : fields)
      end

      def initialize_copy(original) = make_cell(@program, original.__send__(:crystalruby_value))

      private

      def crystalruby_value = ask_cell(:read, self.class.crystal_type)

      def crystalruby_value=(value)
        tell_cell(:write, self.class.crystal_type, value)
      end

      def cell_in(program)
        make_cell(program, crystalruby_value) unless program.running.equal?(@program.running)
        @cell
      end

      def make_cell(program, value)
        named = program.named_class(self.class)
        move_to(program, program.call(named.entries[:new], [self.class.crystal_type.pack(value, program)]))
      end

      def move_to(program, cell)
        @program = program
        @cell = cell
        program.running.instances[cell] = self
      end

      def call_cell(key, args) = @program.call(@program.named_class(self.class).entries.fetch(key), [@cell, *args])
      def ask_cell(key, type, *args) = type.unpack(call_cell(key, args), @program)
      def tell_cell(key, type, value, *args) = call_cell(key, [*args, type.pack(value, @program)])
    end
  end
end
