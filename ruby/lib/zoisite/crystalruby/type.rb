# frozen_string_literal: true

module Zoisite
  module CrystalRuby
    # A Crystal type, and how Ruby's values of it get in and out of a program. Only instances of named types need any work.
    class Type
      DATA = %w[Nil Bool Char String Symbol Time Int8 Int16 Int32 Int64 Int128 UInt8 UInt16 UInt32 UInt64 UInt128 Float32 Float64
                Array Hash Set Tuple NamedTuple Union].freeze

      # `labels` are the keys of a NamedTuple. `named` is the Ruby class, for a type that `CRType` made.
      attr_reader :name, :args, :labels, :named

      def initialize(name, args = [], labels: [], named: nil)
        @name = name
        @args = args
        @labels = labels
        @named = named
        @data = !named && DATA.include?(name) && args.all?(&:data?)
      end

      UNKNOWN = new("_")

      def data? = @data

      def to_s
        return NamedClass.path_of(named) if named
        return name if args.empty?

        "#{name}(#{args.zip(labels).map { |arg, label| [label, arg].compact.join(": ") }.join(", ")})"
      end

      def pack(value, program)
        return Named === value || Named::Field === value ? Named.plain(value) : value if @data
        return value if Named.classes.empty?
        return value.__send__(:cell_in, program) if Named === value
        return pack(value.value, program) if Named::Field === value

        klass = class_for(value)
        klass ? klass.new(value).__send__(:cell_in, program) : map_parts(value) { |type, part| type.pack(part, program) }
      end

      def unpack(value, program)
        return value if @data || Named.classes.empty?

        program.instance_for(value) || map_parts(value) { |type, part| type.unpack(part, program) }
      end

      private

      # The named type that plain data is to become.
      def class_for(value)
        return named unless name == "Union"

        others = args.reject { |arg| arg.name == "Nil" }
        others.first.named if others.size == 1 && !value.nil?
      end

      def map_parts(value)
        case value
        when Array then value.each_with_index.map { |part, index| yield part_type(name == "Tuple" ? index : 0), part }
        when Hash then value.to_h { |key, part| [yield(UNKNOWN, key), yield(part_type(labels.index(key.to_s) || 1), part)] }
        else value
        end
      end

      def part_type(index) = (args[index] unless name == "Union") || UNKNOWN
    end
  end
end
