# frozen_string_literal: true

require_relative "handles"
require_relative "peers"

module Zoisite
  # What crosses by reference on one session: proxies and classes of the bridge's, and Ruby's own objects.
  class Objects
    CLASS_OF = Kernel.instance_method(:class)

    attr_reader :handles, :peers

    def initialize(session, proxies)
      @session = session
      @proxies = proxies
      @handles = Handles.new(session)
      @peers = Peers.new
    end

    # A receiver is nil for the top level, a type, or a proxy.
    def encode_receiver(receiver)
      return { "$type" => receiver.name } if Proxies::Type === receiver
      return if receiver.nil?

      handle = Handles.of(receiver) or raise Error, "this #{receiver.class} is empty: its `initialize` must call `super`"
      handle.session.equal?(@session) ? { "$ref" => handle.id } : raise(handle.session.closed_error)
    end

    def encode_object(object)
      handle = Handles.of(object)
      return { "$ref" => handle.id } if handle&.session.equal?(@session)
      raise handle.session.closed_error if handle&.session&.closed?

      type = @proxies.type_of(object)
      type ? { "$type" => type } : encode_peer(object)
    end

    def encode_peer(object, kind = kind_of(object))
      { "$peer" => @peers.retain(object), "class" => CLASS_OF.bind_call(object).to_s, "kind" => kind }
    end

    def decode_object(json)
      if (id = json["$ref"])
        @handles.arrive(id) { @proxies.blank(json) }
      elsif (type = json["$type"])
        @proxies.module_for(type)
      else
        @peers.fetch(json["$peer"])
      end
    end

    # Gives an object that Ruby has allocated the result of its constructor.
    def adopt(proxy, json)
      raise TypeError, "the constructor gave #{json.inspect}, which is not an object" unless json.is_a?(Hash) && json["$ref"]

      @handles.attach(proxy, json["$ref"])
    end

    private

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
