# frozen_string_literal: true

require_relative "errors"

module Zoisite
  # Records and enum members that cross by value. Ruby makes, reads and compares them by itself, and they belong to no process.
  # Their other methods are calls, which take the fields along.
  module Records
    # Marks an object that holds its own fields, as a frozen Array in the order of its Layout.
    module Instance
      private

      def initialize_dup(_original) = self
      def initialize_clone(_original, **) = self
    end

    FIELDS = :@__zoisite_fields

    def self.fields_of(record)
      record.instance_variable_get(FIELDS) or raise Error, "this #{record.class} is empty: its `initialize` must call `super`"
    end

    def self.fields_of_all(records) = records.map { |record| record.instance_variable_get(FIELDS) || fields_of(record) }

    # The fields of one record class.
    class Layout
      attr_reader :type_name, :names

      # `shape` is the `record` of the type's description. Each of an enum's `members` is one object.
      def initialize(type, klass, shape, members)
        @type_name = type.name
        @class = klass
        @names = shape["fields"].map { |field| field["name"] }
        @keys = @names.map(&:to_sym)
        @checks = shape["fields"].map { |field| check_for(field, type) }
        @constructs = shape["constructs"]
        @members = members&.to_h { |_, value| [value, make([value])] }
      end

      def build(values) = @members&.[](values.first) || make(values)
      def build_all(columns) = columns.transpose.map! { |values| @members ? build(values) : make(values) }

      # The fields that `new` would give for these arguments, or nil if that is for Crystal to say.
      def fields_for(args, keywords)
        args += keywords.values_at(*@keys.last(keywords.size)) if !keywords.empty? && keywords.keys.sort == @keys.last(keywords.size).sort
        return unless @constructs && args.size == @checks.size && (keywords.empty? || keywords.key?(@keys.last))

        index = -1
        args.map { |value| @checks[index += 1].call(value) { return nil } }.freeze
      end

      def check_names(names)
        return if names == @names

        raise Error, "#{@class} has the fields #{@names.join(", ")}, but in the bridge it has #{names.join(", ")}: load its file again"
      end

      private

      def make(values)
        record = @class.allocate
        record.instance_variable_set(FIELDS, values.freeze)
        record
      end

      # A check gives the value to keep, or yields if the value needs converting or is wrong.
      def check_for(field, type)
        exact = exact_check(field, type)
        field["nilable"] ? ->(value, &other) { exact.call(value, &other) unless value.nil? } : exact
      end

      def exact_check(field, type)
        case field["kind"]
        when "string" then ->(value, &other) { plain_text?(value) ? value.dup : other.call }
        when "integer" then integer_check(*field["range"].map { |digits| Integer(digits) })
        when "float" then ->(value, &other) { Float === value ? value : other.call }
        when "bool" then ->(value, &other) { [true, false].include?(value) ? value : other.call }
        when "record" then ->(value, &other) { Instance === value && value.instance_of?(type.sibling(field["type"])) ? value : other.call }
        else ->(_value, &other) { other.call }
        end
      end

      def plain_text?(value) = String === value && value.encoding == Encoding::UTF_8 && value.instance_of?(String)
      def integer_check(least, most) = ->(value, &other) { Integer === value && value >= least && value <= most ? value : other.call }
    end

    class << self
      # The body of a method that needs no call, or nil.
      def local_method(name, shape)
        index = shape["fields"].index { |field| field["name"] == name }
        return getter(index, %w[string char].include?(shape["fields"][index]["kind"])) if index

        equality(name) if shape["comparesFields"]
      end

      private

      # As from any other getter, a String is the caller's own.
      def getter(index, copies)
        return proc { (@__zoisite_fields || Records.fields_of(self))[index].dup } if copies

        proc { (@__zoisite_fields || Records.fields_of(self))[index] }
      end

      def equality(name)
        case name
        when "==" then proc { |other| Instance === other && Records.same?(self, other) }
        when "hash" then proc { Records.fields_of(self).map { |value| value == 0 ? 0 : value }.hash } # rubocop:disable Style/NumericPredicate
        end
      end
    end

    # Array#== would take NaN for itself.
    def self.same?(one, other)
      Type.of(one.class).equal?(Type.of(other.class)) && fields_of(one).zip(fields_of(other)).all? { |mine, theirs| mine == theirs }
    end
  end
end
