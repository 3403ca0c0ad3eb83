# frozen_string_literal: true

require "set"
require_relative "likeness"
require_relative "packing"
require_relative "text"

module Zoisite
  # Turns the values of one message into the protocol's JSON.
  class Encoder
    MAX_NESTING = 1000
    EXACT_BITS = 53
    # Such a key would pass for a tag, or JavaScript would sort it to the front.
    AWKWARD_KEY = /\A(\$|\d+\z)/
    REGEXP_FLAGS = { "i" => Regexp::IGNORECASE, "m" => Regexp::MULTILINE, "x" => Regexp::EXTENDED }.freeze
    # From these sizes on, the bulk forms are quicker.
    LONG_ARRAY = 16
    LONG_BYTES = 32 * 1024

    # The long binary values that must be sent ahead of the message, by id; nil if there are none.
    attr_reader :attachments

    def initialize(objects, attaching: true)
      @objects = objects
      @attaching = attaching
    end

    def encode(value, depth = 0)
      case value
      when Integer then value.abs.bit_length <= EXACT_BITS ? value : { "$int" => value.to_s }
      when String then encode_string(value)
      when nil, true, false then value
      when Float then value.finite? && value % 1 != 0 ? value : { "$float" => value.to_s }
      when Symbol then { "$sym" => Text.checked(value.name) }
      when Array, Hash, Range then encode_container(value, depth)
      else encode_other(value, depth)
      end
    end

    # Makes Ruby keep the object for the bridge.
    def peer(object, kind = nil)
      json = @objects.encode_peer(object, kind)
      (@retained ||= []) << json["$peer"]
      json
    end

    # The proxy must outlive the sending, or its release could overtake the message.
    def object(object)
      json = @objects.encode_own(object) or return peer(object)
      (@held ||= []) << object
      json
    end

    # For a message that will not be sent.
    def undo = @retained&.each { |id| @objects.peers.release(id, 1) }

    private

    def encode_string(string)
      return string if string.encoding == Encoding::UTF_8 && string.valid_encoding? && string.instance_of?(String)
      return { "$bytes" => binary(string) } if string.encoding == Encoding::BINARY

      utf8 = Text.as_utf8(string)
      utf8.valid_encoding? ? String.new(utf8) : { "$bytes" => binary(utf8), "text" => true }
    end

    # Base64, or the id of an attachment.
    def binary(bytes)
      return [bytes].pack("m0") unless @attaching && bytes.bytesize >= LONG_BYTES

      id = @objects.new_attachment_id
      (@attachments ||= {})[id] = bytes.dup
      id
    end

    def encode_container(value, depth)
      raise ArgumentError, "the value is cyclic, or nested more than #{MAX_NESTING} levels deep" if depth >= MAX_NESTING

      case value
      when Array then encode_array(value, depth + 1)
      when Hash then encode_hash(value, depth + 1)
      when Range then { "$range" => [encode(value.begin, depth + 1), encode(value.end, depth + 1)], "exclusive" => value.exclude_end? }
      else { "$set" => value.map { |element| encode(element, depth + 1) } }
      end
    end

    def encode_array(array, depth)
      (encode_bulk(array, depth) if array.size >= LONG_ARRAY) || array.map { |element| encode(element, depth) }
    end

    def encode_bulk(array, depth)
      case array.first
      when Numeric then Packing.type_for(array)&.then { |type| { "$packed" => binary(Packing.pack(array, type)), "type" => type } }
      when Hash then encode_rows(array, depth)
      when Records::Instance then encode_records(array, depth)
      end
    end

    # Hashes that have the same keys go as columns.
    def encode_rows(rows, depth)
      keys = rows.first.keys
      return if keys.empty? || depth >= MAX_NESTING || !rows.all? { |row| Hash === row && row.keys.eql?(keys) }

      { "$rows" => keys.map { |key| encode(key, depth + 1) }, "columns" => columns(rows.map(&:values), depth) }
    end

    def encode_records(records, depth)
      klass = records.first.class
      layout = records.all?(klass) && @objects.layout_of(klass)
      { "$records" => layout.type_name, "fields" => layout.names.zip(columns(Records.fields_of_all(records), depth)).to_h } if layout
    end

    def columns(rows, depth) = rows.transpose.map { |column| encode_array(column, depth + 1) }

    def encode_hash(hash, depth)
      pairs = hash.map { |key, value| [encode(key, depth), encode(value, depth)] }
      pairs.all? { |key, _| key.is_a?(String) && !AWKWARD_KEY.match?(key) } ? pairs.to_h : { "$hash" => pairs }
    end

    def encode_other(value, depth)
      case value
      when Records::Instance then encode_record(value, depth)
      when Time then { "$time" => value.to_i, "nanoseconds" => value.nsec, "offset" => (value.utc_offset unless value.utc?) }
      when Regexp then { "$regex" => Text.checked(value.source), "flags" => flags_of(value), "syntax" => "ruby" }
      when Set then encode_container(value, depth)
      else with_likeness(object(value), value)
      end
    end

    def encode_record(record, depth)
      layout = @objects.layout_of(record.class) or return peer(record)
      values = Records.fields_of(record).map { |value| encode(value, depth + 1) }
      { "$record" => layout.type_name, "fields" => layout.names.zip(values).to_h }
    end

    # What is cheap to say goes along. For the rest the bridge asks, if a parameter wants data.
    def with_likeness(json, object)
      return json unless json.key?("$peer") && Likeness.has?(object)

      json.update("like" => Likeness.simple?(object) ? encode(Likeness.of(object)) : true)
    end

    def flags_of(regexp) = REGEXP_FLAGS.select { |_, bit| regexp.options.anybits?(bit) }.keys.join
  end
end
