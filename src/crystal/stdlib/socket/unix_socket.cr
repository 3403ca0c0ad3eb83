class UNIXSocket < Socket
  getter path : String?

  def_open

  # Two sockets that are connected to each other.
  def self.pair(type : Type = :stream, blocking : Bool? = nil) : {UNIXSocket, UNIXSocket}
    ends = Zoisite::PipeEnd.descriptors(duplex: true)
    {UNIXSocket.new(type: type, path: nil, descriptor: ends[0]), UNIXSocket.new(type: type, path: nil, descriptor: ends[1])}
  end

  # Closes both after the block.
  def self.pair(type : Type = :stream, &)
    left, right = pair(type)
    begin
      yield left, right
    ensure
      left.close
      right.close
    end
  end

  def initialize(path : Path | String, type : Type = :stream)
    super(Family::UNIX, type)
    @path = path.to_s
    connect(UNIXAddress.new(path))
  end

  # :nodoc:
  def initialize(*, type : Type, @path : String?, descriptor : Zoisite::Descriptor?)
    super(Family::UNIX, type)
    @descriptor = descriptor if descriptor
  end

  def local_address : Socket::UNIXAddress
    UNIXAddress.new(@path || "")
  end

  def remote_address : Socket::UNIXAddress
    local_address
  end

  def receive(max_message_size : Int = 512) : {String, UNIXAddress}
    message, from = super
    {message, from.as(UNIXAddress)}
  end

  def receive(message : Bytes) : {Int32, UNIXAddress}
    {read(message), UNIXAddress.new("")}
  end
end
