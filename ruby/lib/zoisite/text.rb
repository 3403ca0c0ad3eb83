# frozen_string_literal: true

module Zoisite
  # Ruby's strings as the UTF-8 that the protocol wants.
  module Text
    class << self
      # A string that has to be text, such as a path or source code.
      def checked(string)
        raise TypeError, "expected a String, not #{string.class}" unless string.is_a?(String)

        utf8 = as_utf8(string)
        utf8.valid_encoding? ? utf8 : raise(ArgumentError, "#{string[0, 40].inspect} is not valid UTF-8")
      end

      # Under LANG=C, Ruby takes text for US-ASCII or binary, though it is UTF-8.
      def as_utf8(string)
        case string.encoding
        when Encoding::UTF_8 then string
        when Encoding::US_ASCII, Encoding::BINARY then String.new(string, encoding: Encoding::UTF_8)
        else string.encode(Encoding::UTF_8)
        end
      end

      def readable(string) = as_utf8(string).scrub
    end
  end
end
