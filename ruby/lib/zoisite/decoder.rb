# frozen_string_literal: true

require "set"
require_relative "encoder"

module Zoisite
  # Turns the protocol's JSON into values. It reuses the arrays that it is given.
  class Decoder
    SPECIAL_FLOATS = { "NaN" => Float::NAN, "Infinity" => Float::INFINITY, "-Infinity" => -Float::INFINITY }.freeze

    # Yields every object in some JSON that has this tag, in order.
    def self.each_tagged(json, tag, &)
      case json
      when Array then json.each { |element| each_tagged(element, tag, &) }
      when Hash then json.key?(tag) ? yield(json) : each_tagged(json.values, tag, &)
      end
    end

    # The ids of the bridge's objects in some JSON, in order.
    def self.refs_in(json) = [].tap { |ids| each_tagged(json, "$ref") { |ref| ids << ref["$ref"] } }

    def initialize(objects, attachments)
      @objects = objects
      @attachments = attachments
    end

    def decode(json)
      case json
      when Hash then decode_hash(json)
      when Array then json.none?(Enumerable) ? json : json.map { |element| decode(element) }
      else json
      end
    end

    private

    # The bridge always writes the tag first.
    def decode_hash(json)
      tag, content = json.first
      return json.transform_values { |value| decode(value) } unless tag&.start_with?("$")

      case tag
      when "$ref", "$type", "$peer" then @objects.decode_object(json)
      when "$record", "$records" then decode_records(tag, @objects.layout_named(content), json["fields"])
      when "$hash" then content.to_h { |key, value| [decode(key), decode(value)] }
      when "$set" then Set.new(decode(content))
      when "$range" then Range.new(*decode(content), json["exclusive"])
      else decode_scalar(tag, content, json)
      end
    end

    def decode_records(tag, layout, fields)
      layout.check_names(fields.keys)
      tag == "$record" ? layout.build(decode(fields.values)) : layout.build_all(decode(fields.values))
    end

    def decode_scalar(tag, content, json)
      case tag
      when "$int" then Integer(content, 10)
      when "$float" then SPECIAL_FLOATS.fetch(content) { Float(content) }
      when "$sym" then content.to_sym
      when "$bytes" then binary(content).force_encoding(json["text"] ? Encoding::UTF_8 : Encoding::BINARY)
      when "$packed" then Packing.unpack(binary(content), json["type"])
      when "$time" then Time.at(content, json["nanoseconds"], :nsec, in: json["offset"] || "UTC")
      when "$regex" then Regexp.new(content, json["flags"].chars.sum { |flag| Encoder::REGEXP_FLAGS.fetch(flag) })
      else raise Error, "the bridge sent a #{tag} value, which this version of the gem does not know"
      end
    end

    def binary(content) = content.is_a?(String) ? content.unpack1("m0") : @attachments.delete(content)
  end
end
