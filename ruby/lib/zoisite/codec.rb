# frozen_string_literal: true

require "set"

module Zoisite
  # Values to the protocol's JSON and back. Whatever is not data goes to `objects`, as
  # `encode_object(object)` and `decode_object(json)`.
  class Codec
    MAX_NESTING = 1000
    EXACT_INTEGERS = (-(2**53) + 1..(2**53) - 1)
    # Such a key would pass for a tag, or JavaScript would sort it to the front.
    AWKWARD_KEY = /\A(\$|\d+\z)/
    SPECIAL_FLOATS = { "NaN" => Float::NAN, "Infinity" => Float::INFINITY, "-Infinity" => -Float::INFINITY }.freeze
    REGEXP_FLAGS = { "i" => Regexp::IGNORECASE, "m" => Regexp::MULTILINE, "x" => Regexp::EXTENDED }.freeze

    # The ids of the bridge's objects in some JSON, in order.
    def self.refs_in(json)
      case json
      when Array then json.flat_map { |element| refs_in(element) }
      when Hash then json.key?("$ref") ? [json["$ref"]] : refs_in(json.values)
      else []
      end
    end

    # A string that has to be text, such as a path or source code.
    def self.text(string)
      raise TypeError, "expected a String, not #{string.class}" unless string.is_a?(String)

      utf8 = as_utf8(string)
      utf8.valid_encoding? ? utf8 : raise(ArgumentError, "#{string[0, 40].inspect} is not valid UTF-8")
    end

    # Under LANG=C, Ruby takes text for US-ASCII or binary, though it is UTF-8.
    def self.as_utf8(string)
      case string.encoding
      when Encoding::UTF_8 then string
      when Encoding::US_ASCII, Encoding::BINARY then String.new(string, encoding: Encoding::UTF_8)
      else string.encode(Encoding::UTF_8)
      end
    end

    def initialize(objects)
      @objects = objects
    end

    def encode(value, depth = 0)
      case value
      when Integer then EXACT_INTEGERS.cover?(value) ? value : { "$int" => value.to_s }
      when String then encode_string(value)
      when nil, true, false then value
      when Float then value.finite? && value % 1 != 0 ? value : { "$float" => value.to_s }
      when Symbol then { "$sym" => Codec.text(value.name) }
      when Array, Hash, Range then encode_container(value, depth)
      else encode_other(value, depth)
      end
    end

    def decode(json)
      case json
      when Array then json.map { |element| decode(element) }
      when Hash then decode_hash(json)
      else json
      end
    end

    private

    def encode_string(string)
      return { "$bytes" => [string].pack("m0") } if string.encoding == Encoding::BINARY

      utf8 = Codec.as_utf8(string)
      return { "$bytes" => [utf8].pack("m0"), "text" => true } unless utf8.valid_encoding?

      utf8.instance_of?(String) ? utf8 : String.new(utf8)
    end

    def encode_container(value, depth)
      raise ArgumentError, "the value is cyclic, or nested more than #{MAX_NESTING} levels deep" if depth >= MAX_NESTING

      case value
      when Array then value.map { |element| encode(element, depth + 1) }
      when Hash then encode_hash(value, depth + 1)
      when Range then { "$range" => [encode(value.begin, depth + 1), encode(value.end, depth + 1)], "exclusive" => value.exclude_end? }
      else { "$set" => value.map { |element| encode(element, depth + 1) } }
      end
    end

    def encode_hash(hash, depth)
      pairs = hash.map { |key, value| [encode(key, depth), encode(value, depth)] }
      pairs.all? { |key, _| key.is_a?(String) && !AWKWARD_KEY.match?(key) } ? pairs.to_h : { "$hash" => pairs }
    end

    def encode_other(value, depth)
      case value
      when Time then { "$time" => value.to_i, "nanoseconds" => value.nsec, "offset" => (value.utc_offset unless value.utc?) }
      when Regexp then { "$regex" => Codec.text(value.source), "flags" => flags_of(value) }
      when Set then encode_container(value, depth)
      else @objects.encode_object(value)
      end
    end

    def flags_of(regexp) = REGEXP_FLAGS.select { |_, bit| regexp.options.anybits?(bit) }.keys.join

    # The bridge always writes the tag first.
    def decode_hash(json)
      tag, content = json.first
      case tag
      when "$ref", "$type", "$peer" then @objects.decode_object(json)
      when "$hash" then content.to_h { |key, value| [decode(key), decode(value)] }
      when "$set" then Set.new(decode(content))
      when "$range" then Range.new(*decode(content), json["exclusive"])
      when /\A\$/ then decode_scalar(tag, content, json)
      else json.transform_values { |value| decode(value) }
      end
    end

    def decode_scalar(tag, content, json)
      case tag
      when "$int" then Integer(content, 10)
      when "$float" then SPECIAL_FLOATS.fetch(content) { Float(content) }
      when "$sym" then content.to_sym
      when "$bytes" then content.unpack1("m0").force_encoding(json["text"] ? Encoding::UTF_8 : Encoding::BINARY)
      when "$time" then Time.at(content, json["nanoseconds"], :nsec, in: json["offset"] || "UTC")
      when "$regex" then Regexp.new(content, json["flags"].chars.sum { |flag| REGEXP_FLAGS.fetch(flag) })
      else raise Error, "the bridge sent a #{tag} value, which this version of the gem does not know"
      end
    end
  end
end
