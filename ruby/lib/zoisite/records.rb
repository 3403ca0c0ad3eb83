# frozen_string_literal: true

require_relative "errors"

module Zoisite
  # Records and enum members that cross by value. Ruby makes, reads and compares them by itself, and they belong to no process.
  # Their other methods are calls, which take the fields along.
  module Records
    # Marks an object that holds its own fields, as a frozen Array in the order of its Layout.
    module Instance
      # For the gem alone.
      attr_accessor :__zoisite_fields

      private

      def initialize_dup(_original) = self
      def initialize_clone(_original, **) = self
    end

    # What a check gives for a value that needs converting, or is wrong.
    UNFIT = Object.new.freeze

    def self.fields_of(record) = record.__zoisite_fields || raise(Error,
                                                                  "this #{record.class} is empty: its `initialize` must call `super`")

    def self.fields_of_all(records) = records.map { |record| record.__zoisite_fields || fields_of(record) }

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
        values = keywords.empty? ? args : with_keywords(args, keywords)
        return unless @constructs && values&.size == @checks.size

        index = -1
        values.map do |value|
          kept = @checks[index += 1].call(value)
          UNFIT.equal?(kept) ? (return nil) : kept
        end.freeze
      end

      def check_names(names)
        return if names == @names

        raise Error, "#{@class} has the fields #{@names.join(", ")}, but in the bridge it has #{names.join(", ")}: load its file again"
      end

      private

      def make(values)
        record = @class.allocate
        record.__zoisite_fields = values.freeze
        record
      end

      def with_keywords(args, keywords)
        keys = @keys.last(keywords.size)
        args + keywords.values_at(*keys) if keys.size == keywords.size && keys.all? { |key| keywords.key?(key) }
      end

      # A check gives the value to keep, or UNFIT.
      def check_for(field, type)
        exact = exact_check(field, type)
        field["nilable"] ? ->(value) { exact.call(value) unless NilClass === value } : exact
      end

      def exact_check(field, type)
        case field["kind"]
        when "string" then ->(value) { plain_text?(value) ? String.new(value) : UNFIT }
        when "integer" then integer_check(*field["range"].map { |digits| Integer(digits) })
        when "float" then kind_check(Float)
        when "bool" then kind_check(->(value) { true.equal?(value) || false.equal?(value) })
        when "record" then kind_check(->(value) { Instance === value && value.instance_of?(type.sibling(field["type"])) })
        else ->(_value) { UNFIT }
        end
      end

      def plain_text?(value) = String === value && value.encoding == Encoding::UTF_8
      def kind_check(kind) = ->(value) { kind === value ? value : UNFIT } # rubocop:disable Style/CaseEquality
      def integer_check(least, most) = ->(value) { Integer === value && value >= least && value <= most ? value : UNFIT }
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
