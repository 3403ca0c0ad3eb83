# frozen_string_literal: true

require_relative "handles"
require_relative "peers"

module Zoisite
  # What crosses by reference to one bridge process: proxies and classes of the bridge's, and Ruby's own objects.
  # In a forked worker it goes on with the copy of that process.
  class Objects
    CLASS_OF = Kernel.instance_method(:class)

    # A value belongs to another bridge of the pool, where the call may yet be made.
    class Elsewhere < Error
      attr_reader :slot

      def initialize(object, slot)
        super("this #{CLASS_OF.bind_call(object)} lives on another bridge of the pool than the other objects of the call")
        @slot = slot
      end

      # True for the one call whose arguments raised this. To the calls further out it is an error like any other.
      def unsent? = !@seen && (@seen = true)
    end

    attr_reader :handles, :peers, :slot
    attr_accessor :session

    def initialize(slot)
      @slot = slot
      @supervisor = slot.supervisor
      @handles = Handles.new(self)
      @peers = Peers.new
      @attachments_sent = 0
    end

    def new_attachment_id = @attachments_sent += 1

    def lost? = @session.closed? && !@slot.will_copy?(self)

    def lost_error(object)
      error = @session.closed_error
      error.exception("this #{CLASS_OF.bind_call(object)} is lost: #{error.message}")
    end

    # The JSON for a proxy or class of this bridge, or nil for any other object.
    def encode_own(object)
      home = (handle = Handles.of(object))&.home
      return { "$ref" => handle.id } if home.equal?(self)
      return encode_type(object) unless home
      raise home.lost_error(object) if home.lost?
      raise Elsewhere.new(object, home.slot) if home.slot.supervisor.equal?(@supervisor)
    end

    def encode_peer(object, kind)
      { "$peer" => @peers.retain(object), "class" => CLASS_OF.bind_call(object).to_s, "kind" => kind || kind_of(object) }
    end

    def decode_object(json)
      return @supervisor.module_named(json["$type"], @session) if json.key?("$type")
      return (json["pinned"] || raise(StaleHandle, "Ruby object #{json["$peer"]} was released")).object if json.key?("$peer")

      @slot.holds_objects
      @handles.arrive(json["$ref"]) { @supervisor.blank_proxy(json, @session) }.tap { |proxy| Exceptions.complete(proxy, json) }
    end

    # Gives an object that Ruby has allocated the result of its constructor.
    def adopt(proxy, json)
      raise TypeError, "the constructor gave #{json.inspect}, which is not an object" unless json.is_a?(Hash) && json["$ref"]

      @slot.holds_objects
      @handles.attach(proxy, json["$ref"])
    end

    def layout_named(type_name) = Type.of(@supervisor.module_named(type_name, @session)).layout

    # Nil for a record of another bridge.
    def layout_of(klass) = own_type(klass)&.layout

    # A message may be decoded after a later one has released what it names.
    def pin_peers(message) = Decoder.each_tagged(message, "$peer") { |json| json["pinned"] = @peers[json["$peer"]] }

    def release_peers(refs) = refs.each { |id, count| @peers.release(id, count) }

    # For a message that nobody will read.
    def discard(message)
      Decoder.refs_in(message).each { |id| @handles.discard(id) }
      %w[$bytes $packed].each { |tag| Decoder.each_tagged(message, tag) { |json| @session.attachments.delete(json[tag]) } }
    end

    private

    def own_type(mod) = Type.of(mod)&.then { |type| type if type.supervisor.equal?(@supervisor) }

    def encode_type(object) = (own_type(object) if Module === object)&.json

    def kind_of(object)
      case object
      when Proc, Method then "callable"
      when String then "string"
      when Array then "array"
      when Hash then "hash"
      else "object"
      end
    end
  end
end
