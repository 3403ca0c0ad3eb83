# Speaks the protocol of docs/protocol.md with no gem. From the project's root: ruby examples/raw-protocol/client.rb
require "json"

# A client that handles requests, blocks and output.
class Client
  def initialize(*command)
    @service = IO.popen(command, "r+")
    @blocks = {}
    @last_id = 0
  end

  def request(method, **params, &block)
    id = @last_id += 1
    @blocks[id] = block if block
    params[:block] = { "$peer" => id } if block
    write(id:, method:, params:)
    message = read_reply
    message.key?("error") ? raise(message["error"]["message"]) : message["result"]
  end

  def close = @service.close

  private

  def read_reply
    loop do
      message = JSON.parse(@service.readline)
      params = message["params"]
      case message["method"]
      when nil then return message
      when "output" then print params["text"]
      when "release" then params["refs"].each { |id, _count| @blocks.delete(id) }
      when "call" then write(id: message["id"], result: @blocks.fetch(params["receiver"]["$peer"]).call(*params["args"]))
      end
    end
  end

  def write(**message) = @service.puts(JSON.generate({ jsonrpc: "2.0", **message }))
end

client = Client.new("node", File.expand_path("../../dist/zoisite.cjs", __dir__), "serve")
client.request("load", path: File.expand_path("../ruby-gem/primes.cr", __dir__))
sieve = client.request("call", receiver: client.request("constant", name: "Primes::Sieve"), method: "new", args: [100])
puts sieve["class"]

client.request("call", receiver: sieve, method: "each_gap", kwargs: { at_least: 8 }) { |low, high| puts "gap from #{low} to #{high}" }
client.request("eval", language: "crystal", source: 'puts "printed by Crystal"')
client.request("release", refs: [[sieve["$ref"], 1]])
client.close
