require "http/server"

server = HTTP::Server.new do |context|
  context.response.content_type = "text/plain"
  context.response.print "Hello, world"
end
puts server.bind_unused_port.port
STDOUT.flush
server.listen
