require "./helper"

private CERTIFICATE = "#{__DIR__}/localhost.crt"
private KEY         = "#{__DIR__}/localhost.key"

private def server_context(verify_mode = "none")
  OpenSSL::SSL::Context::Server.from_hash({"key" => KEY, "cert" => CERTIFICATE, "ca" => CERTIFICATE, "verify_mode" => verify_mode})
end

private def trusting_context
  OpenSSL::SSL::Context::Client.new.tap(&.ca_certificates = CERTIFICATE)
end

private def serving_tls(context, &)
  server = HTTP::Server.new { |exchange| exchange.response << exchange.request.body.try(&.gets_to_end.size) }
  port = server.bind_tls("127.0.0.1", context).port
  spawn server.listen
  yield port
ensure
  server.try(&.close)
end

describe OpenSSL::SSL do
  it "verifies a server's certificate and name by default" do
    serving_tls(server_context) do |port|
      expect_raises(OpenSSL::SSL::Error, "certificate verify failed") { HTTP::Client.get("https://127.0.0.1:#{port}") }
      expect_raises(OpenSSL::SSL::Error, "certificate verify failed") do
        TCPSocket.open("127.0.0.1", port) { |socket| OpenSSL::SSL::Socket::Client.new(socket, trusting_context, hostname: "other.test") }
      end
      HTTP::Client.post("https://127.0.0.1:#{port}", body: "x" * 500_000, tls: trusting_context).body.should eq("500000")
      HTTP::Client.get("https://127.0.0.1:#{port}", tls: OpenSSL::SSL::Context::Client.insecure).status_code.should eq(200)
    end
  end

  it "goes on after a client that does not speak it" do
    serving_tls(server_context) do |port|
      answer_to(Socket::IPAddress.new("127.0.0.1", port), "GET / HTTP/1.1\r\n\r\n").should_not contain("HTTP")
      HTTP::Client.get("https://127.0.0.1:#{port}", tls: trusting_context).status_code.should eq(200)
    end
  end

  it "can insist on a client's certificate" do
    serving_tls(server_context("force-peer")) do |port|
      expect_raises(Exception, /certificate|end of http/) { HTTP::Client.get("https://127.0.0.1:#{port}", tls: trusting_context) }
      known = OpenSSL::SSL::Context::Client.from_hash({"key" => KEY, "cert" => CERTIFICATE, "ca" => CERTIFICATE})
      HTTP::Client.get("https://127.0.0.1:#{port}", tls: known).status_code.should eq(200)
    end
  end

  it "starts in the middle of a connection, over any IO" do
    near, far = IO::Stapled.pipe
    context, client_context = OpenSSL::SSL::Context::Server.new, trusting_context
    context.on_server_name { |name| server_context if name == "localhost" }
    context.alpn_protocol = client_context.alpn_protocol = "echo"
    spawn { OpenSSL::SSL::Socket::Server.open(far, context) { |tls| tls << tls.hostname << ' ' << tls.gets } if far.gets == "STARTTLS" }
    near.puts "STARTTLS"
    OpenSSL::SSL::Socket::Client.open(near, client_context, hostname: "localhost") do |tls|
      (tls << "hello\n").flush
      {tls.gets_to_end, tls.tls_version, tls.alpn_protocol}.should eq({"localhost hello", "TLSv1.3", "echo"})
      {tls.peer_certificate.subject.to_a, tls.peer_certificate.signature_algorithm}.should eq({[{"CN", "localhost"}], "SHA256"})
    end
  end

  it "names a file that it cannot use" do
    expect_raises(OpenSSL::Error, "No such file") { trusting_context.private_key = "missing.key" }
    expect_raises(OpenSSL::Error, "holds no private key") { trusting_context.private_key = CERTIFICATE }
  end
end
