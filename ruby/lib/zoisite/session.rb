# frozen_string_literal: true

require_relative "codec"
require_relative "connection"
require_relative "failures"
require_relative "objects"

module Zoisite
  # Calls to one bridge process, and the callbacks that they lead to.
  #
  # The lock is held for one turn, never while a block runs. So a block may start threads that use
  # the bridge, and an Enumerator may rest in the middle of a Crystal method.
  class Session
    Callback = Struct.new(:id, :receiver, :name, :args, :keywords, :block, :wanted, :blocking)
    Failure = Struct.new(:exception)
    # Longer results stay in Ruby until the bridge asks for them: `each { |x| list << x }` must not copy the list each time.
    LONGEST_COPIED = 64

    attr_reader :codec, :connection, :objects

    def initialize(child, proxies, lock)
      @lock = lock
      @connection = Connection.new(child, self)
      @objects = Objects.new(self, proxies)
      @codec = Codec.new(@objects)
      @failures = Failures.new(@connection, @codec, @objects)
      @last_id = 0
    end

    def closed? = @connection.closed?
    def closed_error = @connection.closed_error

    # The block gives the params. `reader` turns the JSON of the result into its value.
    def request(method, reader = nil)
      outcome = turn(reader) { @objects.peers.undoable { @connection.request_line(@last_id += 1, method, yield) } }
      outcome = serve(outcome, reader) while Callback === outcome
      Failure === outcome ? raise(outcome.exception) : outcome
    end

    def call(receiver, name, args, keywords, block, reader = nil)
      request("call", reader) do
        params = { "receiver" => @objects.encode_receiver(receiver), "method" => name }
        params["args"] = args.map { |arg| @codec.encode(arg) } unless args.empty?
        params["kwargs"] = keywords.to_h { |key, value| [key.to_s, @codec.encode(value)] } unless keywords.empty?
        params["block"] = @objects.encode_object(block) if block
        params
      end
    end

    def on_release(refs)
      refs.each { |id, count| @objects.peers.release(id, count) }
    end

    def on_copy(request)
      result_line(request["id"]) { @codec.encode(@codec.decode(request["params"]["receiver"])) }
    end

    def on_discard(message)
      Codec.refs_in(message).each { |id| @objects.handles.discard(id) }
    end

    private

    # Encoding and decoding are inside the lock, so that no release can overtake the handles in a message.
    def turn(reader)
      @lock.synchronize do
        @connection.await_recovery unless @connection.ready?
        raise closed_error if closed?

        line = yield
        refs = @objects.handles.take_releases
        line = @connection.line_for({ "jsonrpc" => "2.0", "method" => "release", "params" => { "refs" => refs } }) << line if refs
        outcome = interpret(@connection.turn(line), reader)
        # While it waits for such a reply, the bridge cannot resume any other thread's call.
        Callback === outcome && outcome.blocking ? serve(outcome, reader) : outcome
      end
    end

    def interpret(message, reader)
      return callback(message["id"], message["params"]) if message.key?("method")
      return Failure.new(@failures.decode(message["error"])) if message.key?("error")

      reader ? reader.call(message["result"]) : @codec.decode(message["result"])
    end

    def callback(id, params)
      receiver, args, block = @codec.decode(params.values_at("receiver", "args", "block"))
      keywords = (params["kwargs"] || {}).to_h { |key, value| [key.to_sym, @codec.decode(value)] }
      Callback.new(id, receiver, params["method"], args, keywords, block, params["result"], params["blocking"])
    end

    def serve(callback, reader)
      outcome = run(callback)
      turn(reader) do
        next error_line(callback.id, @failures.encode(outcome.exception)) if Failure === outcome

        result_line(callback.id) { encode_result(outcome.first, callback.wanted) }
      end
    end

    # Whatever else leaves a block, such as `break`, `throw`, `exit` or Ctrl-C, is not Crystal's to rescue.
    def run(callback)
      outcome = [callback.receiver.__send__(callback.name, *callback.args, **callback.keywords, &callback.block)]
    rescue StandardError, ScriptError, SystemStackError => e
      outcome = Failure.new(e)
    ensure
      unwind(callback) unless outcome
    end

    # Crystal's `ensure` clauses run now, and may call back in their turn.
    def unwind(callback)
      outcome = turn(nil) { error_line(callback.id, Connection::UNWINDING) }
      outcome = serve(outcome, nil) while Callback === outcome
    rescue BridgeClosed
      nil # There is nothing left to unwind.
    end

    def encode_result(value, wanted)
      return if wanted == "unused"

      stays = case value
              when Array, Hash then true
              when String then value.bytesize > LONGEST_COPIED
              end
      stays && wanted == "reference" ? @objects.encode_peer(value) : @codec.encode(value)
    end

    # A result that cannot cross is answered with the error that says why.
    def result_line(id)
      @objects.peers.undoable { @connection.line_for({ "jsonrpc" => "2.0", "id" => id, "result" => yield }) }
    rescue ArgumentError, EncodingError, BridgeClosed => e
      error_line(id, @failures.encode(e))
    end

    def error_line(id, error) = @connection.line_for({ "jsonrpc" => "2.0", "id" => id, "error" => error })
  end
end
