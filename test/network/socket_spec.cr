require "./helper"

describe Socket do
  it "carries every byte, and a line that comes in pieces" do
    with_connection do |client, accepted|
      spawn do
        client << "caf" << "\xC3"
        sleep 1.millisecond
        client << "\xA9\n"
        client.write(Bytes.new(256, &.to_u8))
        client.close_write
      end
      accepted.gets.should eq("café")
      accepted.getb_to_end.should eq(Bytes.new(256, &.to_u8))
      accepted.remote_address.should eq(client.local_address)
      accepted << "still open"
      client.gets(10).should eq("still open")
    end
  end

  it "makes a fast writer wait for a slow reader, and loses nothing" do
    with_connection do |client, accepted|
      piece, written = Bytes.new(1 << 20, 7), 0
      spawn do
        64.times { client.write(piece); written += 1 }
        client.close
      end
      accepted.read_byte
      sleep 50.milliseconds
      written.should be < 40
      IO.copy(accepted, File.new(File::NULL, "w")).should eq((64 << 20) - 1)
    end
  end

  it "times out, and can go on afterwards" do
    with_connection do |client, accepted|
      client.read_timeout = client.write_timeout = 10.milliseconds
      expect_raises(IO::TimeoutError, "Read timed out") { client.gets }
      expect_raises(IO::TimeoutError, "Write timed out") { loop { client.write(Bytes.new(1 << 20)) } }
      client.read_timeout = nil
      accepted.puts "late"
      client.gets.should eq("late")
    end
    TCPServer.open("127.0.0.1", 0) do |server|
      server.read_timeout = 1.millisecond
      expect_raises(IO::TimeoutError) { server.accept }
    end
  end

  it "raises when the peer has dropped" do
    with_connection do |client, accepted|
      accepted.linger = 0
      accepted.close
      expect_raises(IO::Error, "Connection reset by peer") { client.gets }.os_error.should eq(Errno::ECONNRESET)
      expect_raises(IO::Error, "Broken pipe") { client << "anyone?" }
    end
  end

  it "wakes a fiber whose socket is closed under it" do
    with_connection do |client, _|
      spawn client.close
      expect_raises(IO::Error, "Closed stream") { client.gets }
    end
  end

  it "names what it could not bind or reach" do
    port = TCPServer.open("localhost", 0) do |server|
      taken = server.local_address
      expect_raises(Socket::BindError, "Address already in use") { TCPServer.new(taken.address, taken.port) }
      taken.port
    end
    expect_raises(Socket::ConnectError, "Error connecting to 'localhost:#{port}': Connection refused") { TCPSocket.new("localhost", port) }
    expect_raises(Socket::Addrinfo::Error) { TCPSocket.new("localhost", 70_000) }
    Socket::Addrinfo.tcp("localhost", 80).all?(&.ip_address.loopback?).should be_true
  end

  it "sends datagrams" do
    server, client = UDPSocket.new, UDPSocket.new
    {server, client}.each(&.bind("127.0.0.1", 0))
    client.send("one", to: server.local_address).should eq(3)
    server.receive.should eq({"one", client.local_address})
    client.connect(server.local_address)
    client << "two and more"
    server.receive(3).first.should eq("two")
    server.read_timeout = 1.millisecond
    expect_raises(IO::TimeoutError) { server.receive }
    {server, client}.each(&.close)
  end

  it "has Unix sockets" do
    path = File.tempname(".sock")
    UNIXServer.open(path) do |server|
      UNIXSocket.open(path, &.puts("ping"))
      server.accept(&.gets_to_end).should eq("ping\n")
      expect_raises(Socket::BindError) { UNIXServer.new(path) }
    end
    File.exists?(path).should be_false
    UNIXServer.new(path).close(delete: false)
    File.delete?(path).should be_true
    UNIXSocket.pair { |left, right| left.puts("pong"); right.gets.should eq("pong") }
    expect_raises(NotImplementedError, "DGRAM") { Socket.unix(:dgram) }
  end

  it "writes an address in its shortest form" do
    Socket::IPAddress.new("2001:0DB8:0:0:1:0:0:1", 80).to_s.should eq("[2001:db8::1:0:0:1]:80")
    Socket::IPAddress.new("::ffff:7f00:1", 0).address.should eq("::ffff:127.0.0.1")
    {"1.2.3", "1.2.03.4", "1::2::3", "\xff"}.each { |text| Socket::IPAddress.valid?(text).should be_false }
  end
end
