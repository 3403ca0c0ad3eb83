require "./helper"

private def echo_server : HTTP::Server
  HTTP::Server.new([HTTP::ErrorHandler.new, HTTP::CompressHandler.new] of HTTP::Handler) do |context|
    raise "broken" if context.request.path == "/broken"
    context.response << context.request.resource << context.request.body.try(&.gets_to_end)
  end
end

describe HTTP::Server do
  it "answers bad requests, and goes on" do
    serving(echo_server) do |address|
      {
        "nonsense"                                                                   => 400,
        "\xff\xfe / HTTP/1.1\r\n\r\n"                                                => 400,
        "GET / HTTP/9.9\r\n\r\n"                                                     => 400,
        "GET / HTTP/1.1\r\nHost: half"                                               => 400,
        "GET / HTTP/1.1\r\nno colon\r\n\r\n"                                         => 400,
        "GET / HTTP/1.1\r\nName: a\0b\r\n\r\n"                                       => 400,
        "POST / HTTP/1.1\r\nContent-Length: -1\r\n\r\n"                              => 400,
        "POST / HTTP/1.1\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab"        => 400,
        "POST / HTTP/1.1\r\nContent-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n" => 400,
        "POST / HTTP/1.1\r\nContent-Length: 20\r\nContent-Encoding: gzip\r\n\r\n#{"x" * 20}" => 400,
        "GET /#{"a" * 9000} HTTP/1.1\r\n\r\n"                                        => 414,
        "GET / HTTP/1.1\r\n#{"Name: value\r\n" * 2000}\r\n"                          => 431,
        "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\nxyz\r\n"               => 500,
        "GET /broken HTTP/1.1\r\n\r\n"                                               => 500,
        "GET /\xff HTTP/1.1\r\nName: \xff\r\n\r\n"                                   => 200,
      }.each { |request, code| {request[0, 60], answer_to(address, request)[9, 3]}.should eq({request[0, 60], code.to_s}) }
    end
  end

  it "answers pipelined requests in order, and HEAD without a body" do
    serving(echo_server) do |address|
      answers = answer_to(address, "HEAD /a HTTP/1.1\r\n\r\nPUT /b HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nc\r\n0\r\n\r\nGET /d HTTP/1.0\r\n\r\n")
      answers.gsub(/HTTP.*?\r\n\r\n/m, "|").should eq("||/b" + "c|/d")
    end
  end

  it "keeps a header's text from becoming another header" do
    response = HTTP::Server::Response.new(IO::Memory.new)
    expect_raises(ArgumentError) { response.headers["Name"] = "a\r\nOther: b" }
    expect_raises(ArgumentError) { response.status_message = "OK\r\nOther: b" }
    expect_raises(ArgumentError) { HTTP::Request.new("GET", "/ HTTP/1.1\r\nOther: b").to_io(IO::Memory.new) }
    expect_raises(ArgumentError) { HTTP::Request.new("GET", "/", HTTP::Headers{"a\r\nOther" => "b"}).to_io(IO::Memory.new) }
  end

  it "serves files, ranges and listings, and nothing outside its folder" do
    folder = File.tempname
    Dir.mkdir_p("#{folder}/public")
    {"secret", "public/<b>.txt"}.each { |name| File.write("#{folder}/#{name}", "0123456789") }
    serving(HTTP::Server.new([HTTP::StaticFileHandler.new("#{folder}/public")])) do |address|
      HTTP::Client.new(address.address, address.port) do |client|
        whole = client.get("/%3Cb%3E.txt")
        {whole.body, whole.content_type}.should eq({"0123456789", "text/plain"})
        client.get("/%3Cb%3E.txt", HTTP::Headers{"Range" => "bytes=-3"}).body.should eq("789")
        client.get("/%3Cb%3E.txt", HTTP::Headers{"If-None-Match" => whole.headers["Etag"]}).status_code.should eq(304)
        client.get("/").body.should contain(%(<a href="/%3Cb%3E.txt">&lt;b&gt;.txt</a>))
        client.get("/%2E%2E/secret").headers["Location"].should eq("/secret")
        client.get("/secret").status_code.should eq(404)
      end
    end
  ensure
    Process.run("rm", ["-r", folder.to_s])
  end

  it "takes forms and uploads" do
    server = HTTP::Server.new do |context|
      context.response << context.request.form_params["name"]?
      HTTP::FormData.parse(context.request) { |part| context.response << part.filename << part.body.gets_to_end.size } if context.request.path == "/upload"
    end
    serving(server) do |address|
      HTTP::Client.post("http://#{address}/", form: {name: "a&b é"}).body.should eq("a&b é")
      body = String.build { |io| HTTP::FormData.build(io, "edge", &.file("f", IO::Memory.new("x" * 100_000), HTTP::FormData::FileMetadata.new(%(a";b)))) }
      HTTP::Client.post("http://#{address}/upload", HTTP::Headers{"Content-Type" => "multipart/form-data; boundary=edge"}, body).body.should eq(%(a";b100000))
    end
  end
end

describe HTTP::Client do
  it "keeps its connection, through long, chunked and compressed bodies" do
    ports = Set(Int32).new
    server = HTTP::Server.new([HTTP::CompressHandler.new]) do |context|
      ports << context.request.remote_address.as(Socket::IPAddress).port
      IO.copy(context.request.body.not_nil!, context.response)
    end
    text = (1..30_000).join(' ')
    serving(server) do |address|
      HTTP::Client.new(address.address, address.port) do |client|
        client.post("/", body: text).body.should eq(text)
        client.compress = false
        client.post("/", body: IO::Memory.new(text)) { |response| response.body_io.gets_to_end.should eq(text) }
        client.post("/").body.should eq("")
      end
    end
    ports.size.should eq(1)
  end

  it "raises for a body that is cut short" do
    TCPServer.open("127.0.0.1", 0) do |server|
      spawn { server.accept { |io| HTTP::Request.from_io(io); io << "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf" } }
      expect_raises(IO::EOFError, "5 bytes before the end") { HTTP::Client.get("http://#{server.local_address}") }
    end
  end
end

describe HTTP::WebSocket do
  it "passes text, long binary messages and pings, and closes with a code" do
    seen, closed = [] of String, Channel(String).new(1)
    handler = HTTP::WebSocketHandler.new do |socket|
      socket.on_message { |text| socket.send(text) }
      socket.on_binary { |bytes| socket.send(bytes.sum(0).to_s) }
      socket.on_close { |code, message| closed.send("#{code} #{message}") }
    end
    serving(HTTP::Server.new([handler])) do |address|
      socket = HTTP::WebSocket.new("ws://#{address}/")
      socket.on_pong { |text| seen << text }
      socket.on_message { |text| socket.close(:going_away, "bye") if (seen << text).size == 3 }
      socket.send("héllo")
      socket.stream(frame_size: 70_000) { |io| io.write(Bytes.new(100_000, 2)); socket.ping("between") }
      socket.run
      {seen, closed.receive}.should eq({["héllo", "between", "200000"], "GoingAway bye"})

      upgrade = "GET / HTTP/1.1\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\nSec-WebSocket-Key: a\r\n\r\n"
      answer_to(address, "#{upgrade}\x83\x00").to_slice[-4, 4].should eq(Bytes[0x88, 2, 0x03, 0xea])
      closed.receive.should start_with("ProtocolError")
    end
  end
end
