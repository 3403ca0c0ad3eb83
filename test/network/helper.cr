require "spec"
require "http"

def with_connection(&)
  TCPServer.open("127.0.0.1", 0) do |server|
    TCPSocket.open("127.0.0.1", server.local_address.port) do |client|
      server.accept { |accepted| yield client, accepted }
    end
  end
end

def serving(server : HTTP::Server, &)
  address = server.bind_unused_port
  spawn server.listen
  Fiber.yield
  yield address
ensure
  server.close
end

# All that a server answers to these bytes.
def answer_to(address : Socket::IPAddress, bytes : String) : String
  TCPSocket.open(address.address, address.port) do |socket|
    socket << bytes
    socket.close_write
    socket.gets_to_end
  end
end

Log.setup(:none)
