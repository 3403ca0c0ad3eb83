# frozen_string_literal: true

module Zoisite
  # What a Ruby object is like as data. It still crosses by reference, and this is used only where a parameter wants such data.
  # Shared by the gem and the embedded VM; `Likeness` in src/exchange/likeness.ts is the other half.
  module Likeness
    RESPONDS = Kernel.instance_method(:respond_to?)
    SCALARS = [String, Integer, Float, Symbol, NilClass, TrueClass, FalseClass].freeze

    class << self
      def has?(object) = exact?(object) || fields?(object) || RESPONDS.bind_call(object, :to_hash)

      # Whether it takes no more than a glance, and runs none of the application's code.
      def simple?(object) = exact?(object) || (fields?(object) && members_of(object).each_value.all? { |value| scalar?(value) })

      # The kind of data, then its parts; or nil. A sandboxed guest gets only a `to_hash` that is `offered` to it.
      def of(object, offered = false) # rubocop:disable Style/OptionalBooleanParameter
        return ["rational", object.numerator, object.denominator] if Rational === object
        return ["decimal", object.to_s] if decimal?(object)
        return ["time", time_of(object)] if date?(object)
        return ["hash", members_of(object)] if fields?(object)

        hash = Hash.try_convert(object) if !offered || Offer.includes?(object, :to_hash)
        ["hash", hash] if hash
      end

      private

      def exact?(object) = Rational === object || decimal?(object) || date?(object)
      def fields?(object) = Struct === object || data?(object)
      def scalar?(value) = SCALARS.any? { |scalar| scalar === value } # rubocop:disable Style/CaseEquality
      def members_of(object) = (Struct === object ? Struct : ::Data).instance_method(:to_h).bind_call(object)

      # These may not be loaded, and a Crystal type may have taken their names.
      def decimal?(object) = Numeric === object && defined?(::BigDecimal) && ::BigDecimal === object
      def date?(object) = defined?(::Date) && ::Date.respond_to?(:jd) && ::Date === object
      def data?(object) = defined?(::Data) && ::Data.respond_to?(:define) && ::Data === object

      # A day has no zone. Its midnight in UTC reads as the same day on any machine.
      def time_of(date) = ::DateTime === date ? date.to_time : date.gregorian.then { |day| Time.utc(day.year, day.month, day.day) }
    end
  end
end
