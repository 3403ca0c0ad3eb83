# frozen_string_literal: true

require_relative "batch"
require_relative "connection"
require_relative "decoder"
require_relative "failures"
require_relative "lifetimes"
require_relative "objects"
require_relative "offer"
require_relative "scopes"
require_relative "stack_room"

module Zoisite
  # Calls to one bridge process, and the callbacks that they lead to.
  #
  # No lock is held while a call waits or a block runs. So a block may start threads that use the bridge, and an
  # Enumerator may rest in the middle of a Crystal method.
  class Session
    MAX_MESSAGE_BYTES = 128 * 1024 * 1024
    # Longer results stay in Ruby until the bridge asks for them: `each { |x| list << x }` must not copy the list each time.
    LONGEST_COPIED = 64
    AS_JSON = :itself.to_proc

    attr_reader :decoder, :connection, :objects

    # The guest of a `sandboxed` bridge may use only what Ruby's objects offer it.
    def initialize(child, objects, sandboxed)
      @sandboxed = sandboxed
      @wire = Wire.new(child)
      @objects = objects
      @connection = Connection.new(@wire, objects)
      @decoder = Decoder.new(objects, @wire.attachments)
      @failures = Failures.new(@connection, @decoder, sandboxed)
      # It keeps a depth, which does no harm between threads when there is no limit to it.
      @generator = JSON::State.new(max_nesting: 0)
      objects.session = self
      Lifetimes.tie(@wire, self)
    end

    def closed? = @connection.closed?
    def closed_error = @connection.closed_error
    def attachments = @wire.attachments

    def greet(features)
      spool = @wire.child.spool
      @wire.spool = spool if ask("hello", spool ? features.merge("spool" => spool.offer) : features)["spool"]
    end

    # The block gives the params, using an Encoder. `reader` turns the JSON of the result into its value.
    def request(method, reader = nil, batched = false, &) # rubocop:disable Style/OptionalBooleanParameter -- keywords slow every call
      StackRoom.check
      call = @connection.new_call
      batch = Batch.new(call) if batched
      post(call, %({"jsonrpc":"2.0","id":#{call.id},"method":"#{method}","params":), nil, batch, &)
      reply = converse(call, batch)
      result = reply.fetch("result") { raise @failures.decode(reply["error"]) }
      reader ? reader.call(result) : @decoder.decode(result)
    ensure
      @connection.abandon(call) if call && !reply
    end

    # The JSON of the result of a request whose params are plain JSON.
    def ask(method, params = {}) = request(method, AS_JSON) { params }

    # As `ask`, but nil if there is no answer in time. The request is then left to itself.
    def ask_within(seconds, method)
      call = @connection.new_call
      post(call, %({"jsonrpc":"2.0","id":#{call.id},"method":"#{method}","params":)) { {} }
      reply = converse(call, nil, Process.clock_gettime(Process::CLOCK_MONOTONIC) + seconds)
      reply&.key?("error") ? raise(@failures.decode(reply["error"])) : reply&.fetch("result")
    ensure
      @connection.abandon(call, watch: false) if call && !reply
    end

    def call(receiver, name, args, keywords, block, reader = nil, batched = false) # rubocop:disable Metrics/ParameterLists, Style/OptionalBooleanParameter
      request("call", reader, batched) do |encoder|
        params = { "receiver" => Type === receiver ? receiver.json : encoder.encode(receiver), "method" => name }
        params["args"] = args.map { |arg| encoder.encode(arg) } unless args.empty?
        params["kwargs"] = keywords.to_h { |key, value| [key.to_s, encoder.encode(value)] } unless keywords.empty?
        params["block"] = encoder.object(block) if block
        params["batch"] = true if batched
        params
      end
    end

    private

    # Sends `start`, the block's JSON and a closing brace. If that cannot be made, nothing has changed.
    def post(call, start, answering = nil, batch = nil, attaching: true)
      encoder = attaching ? Encoder.new(@objects) : Encoder.new(@objects, attaching:)
      begin
        line = "#{start}#{@generator.generate(yield(encoder))}}\n"
        attachments = encoder.attachments
        check_size(line, attachments) if attachments || line.bytesize > MAX_MESSAGE_BYTES
      rescue StandardError
        encoder.undo
        raise
      end
      attachments&.each { |id, bytes| @connection.attach(call, id, bytes) }
      refs = @objects.handles.take_releases
      line = %({"jsonrpc":"2.0","method":"release","params":{"refs":#{@generator.generate(refs)}}}\n#{line}) if refs
      @connection.post(call, line, answering, batch)
    end

    def check_size(line, attachments)
      size = line.bytesize + (attachments ? attachments.each_value.sum(&:bytesize) : 0)
      raise ArgumentError, "the message would be longer than #{MAX_MESSAGE_BYTES} bytes" if size > MAX_MESSAGE_BYTES
    end

    # Serves callbacks until the reply comes.
    def converse(call, batch, deadline = nil)
      while (message = @connection.receive(call, deadline))&.key?("method")
        serve(call, message, batch)
      end
      message
    end

    # Whatever else leaves a block, such as `break`, `throw`, `exit` or Ctrl-C, is not Crystal's to rescue.
    def serve(call, message, batch)
      id, params = message.values_at("id", "params")
      begin
        result = @objects.slot.serving { run(message["method"], params, batch) }
        left = true
      rescue StandardError, ScriptError, SystemStackError => e
        left = true
      ensure
        batch&.stop if e || !left
        unwind(call, id) unless left
      end
      e ? answer_error(call, id, e) : answer(call, id, result, message)
    end

    def run(method, params, batch)
      receiver = @decoder.decode(params["receiver"])
      offered = @sandboxed || params["offered"]
      return params["like"] ? Likeness.of(receiver, offered) : receiver if method == "copy"
      return batch.run(receiver, @decoder.decode(params["yields"]), params["spread"]) if params.key?("yields")

      run_call(receiver, params, offered)
    end

    def run_call(receiver, params, offered)
      args, block = @decoder.decode(params.values_at("args", "block"))
      return Scopes.call(receiver, @decoder.decode(params["scope"]), *args) if params.key?("scope") && !offered

      keywords = (params["kwargs"] || {}).to_h { |key, value| [key.to_sym, @decoder.decode(value)] }
      name = params["method"]
      offered ? Offer.call(receiver, name, *args, **keywords, &block) : receiver.__send__(name, *args, **keywords, &block)
    end

    # Crystal's `ensure` clauses run now, and may call back in their turn.
    def unwind(call, id)
      post(call, %({"jsonrpc":"2.0","id":#{id},"error":), id) { Switchboard::UNWINDING }
      @objects.discard(converse(call, nil))
    rescue BridgeClosed
      nil # There is nothing left to unwind.
    end

    # A result that cannot cross is answered with the error that says why. A bridge that waits for a copy reads no attachments.
    def answer(call, id, result, request)
      post(call, %({"jsonrpc":"2.0","id":#{id},"result":), id, attaching: request["method"] == "call") do |encoder|
        encode_result(encoder, result, request["params"]["result"])
      end
    rescue ArgumentError, EncodingError, Error => e
      e.unsent? if e.is_a?(Objects::Elsewhere)
      answer_error(call, id, e)
    end

    def answer_error(call, id, error)
      post(call, %({"jsonrpc":"2.0","id":#{id},"error":), id) do |encoder|
        @failures.encode(error, encoder)
      end
    end

    def encode_result(encoder, value, wanted)
      return if wanted == "unused"

      stays = case value
              when Array, Hash then true
              when String then value.bytesize > LONGEST_COPIED
              end
      stays && wanted == "reference" ? encoder.peer(value) : encoder.encode(value)
    end
  end
end
