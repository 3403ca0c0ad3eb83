# frozen_string_literal: true

module Zoisite
  # Arrays of numbers as little-endian bytes.
  module Packing
    DIRECTIVES = { "i8" => "c*", "u8" => "C*", "i16" => "s<*", "u16" => "S<*", "i32" => "l<*", "u32" => "L<*", "i64" => "q<*",
                   "f32" => "e*", "f64" => "E*" }.freeze
    INTEGER_TYPES = { "u8" => 0..255, "i16" => -(2**15)...(2**15), "i32" => -(2**31)...(2**31), "i64" => (1 - (2**53))...(2**53) }.freeze

    class << self
      # The packed type that holds every element exactly, if there is one.
      def type_for(array)
        case array.first
        when Float then "f64" if array.all?(Float)
        when Integer then integer_type(array) if integers?(array)
        end
      end

      def pack(array, type) = array.pack(DIRECTIVES.fetch(type))
      def unpack(bytes, type) = bytes.unpack(DIRECTIVES.fetch(type))

      private

      # Any other number makes the sum another kind of number, and adding is ten times quicker than asking each.
      def integers?(array)
        Integer === array.sum
      rescue TypeError, NoMethodError
        false
      end

      def integer_type(array)
        least, most = array.minmax
        INTEGER_TYPES.find { |_, range| range.cover?(least) && range.cover?(most) }&.first
      end
    end
  end
end
