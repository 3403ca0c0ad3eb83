require "http"

module Outside
  def self.fetch(port : Int32) : String
    HTTP::Client.get("http://127.0.0.1:#{port}/").body
  end

  # The server goes on after the call.
  def self.serve(text : String) : Int32
    server = HTTP::Server.new(&.response.print(text))
    port = server.bind_unused_port.port
    spawn server.listen
    port
  end

  def self.shout(text : String) : String
    system("printf shown")
    Process.run("tr", ["a-z", "A-Z"], input: IO::Memory.new(text), &.output.gets_to_end)
  end
end
