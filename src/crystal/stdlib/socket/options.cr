# The options of every socket. Those that bear on binding must be set before it.
class Socket < IO
  DEFAULT_SYSTEM_BUFFER_SIZE = 212_992

  property? reuse_address : Bool = false
  property? reuse_port : Bool = false
  getter? broadcast : Bool = false
  getter? keepalive : Bool = false
  getter linger : Int32? = nil

  # Node can set these two only for datagrams. The system sizes a stream's buffers by itself.
  getter send_buffer_size : Int32 = DEFAULT_SYSTEM_BUFFER_SIZE
  getter recv_buffer_size : Int32 = DEFAULT_SYSTEM_BUFFER_SIZE

  # In Crystal too, this changes how a fiber waits and not whether it does.
  property blocking : Bool = false

  @ipv6_only : Bool = false
  @tcp_nodelay : Bool = false
  @tcp_keepalive_idle : Int32 = 7200

  @@blocking_numbers = Set(Int32).new

  def self.get_blocking(fd : Int32) : Bool
    @@blocking_numbers.includes?(fd)
  end

  # Has no more effect than `blocking=`.
  def self.set_blocking(fd : Int32, value : Bool) : Nil
    value ? @@blocking_numbers.add(fd) : @@blocking_numbers.delete(fd)
  end

  def send_buffer_size=(@send_buffer_size : Int32) : Int32
    set_datagram_option("setSendBufferSize", send_buffer_size)
    send_buffer_size
  end

  def recv_buffer_size=(@recv_buffer_size : Int32) : Int32
    set_datagram_option("setRecvBufferSize", recv_buffer_size)
    recv_buffer_size
  end

  def broadcast=(@broadcast : Bool) : Bool
    set_datagram_option("setBroadcast", broadcast)
    broadcast
  end

  def keepalive=(@keepalive : Bool) : Bool
    @descriptor.set_option("keepAlive", keepalive ? @tcp_keepalive_idle : 0)
    keepalive
  end

  # With 0, closing resets the connection. With any other value, what was written is sent first.
  def linger=(@linger : Int32?) : Int32?
    @descriptor.resets = linger == 0
    linger
  end

  def close_on_exec? : Bool
    true
  end

  def close_on_exec=(close : Bool) : Bool
    close || raise NotImplementedError.new("keeping a socket open for a child process")
  end

  private def apply_stream_options : Nil
    self.keepalive = true if @keepalive
    @descriptor.set_option("noDelay", 1) if @tcp_nodelay
  end
end
