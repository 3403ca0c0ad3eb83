# Sending and receiving datagrams.
class Socket < IO
  # Those of Node's setters that have been asked for. They work only once the socket is bound.
  @datagram_options : Hash(String, String | Int32 | Bool)?

  def write(slice : Bytes) : Nil
    @type.dgram? ? send_datagram(slice, nil) : super
  end

  def write_utf8_text(text : String | Char) : Nil
    @type.dgram? ? send_datagram(text.to_s.to_slice, nil) : super
  end

  # As the system does, this binds to any port at the first use.
  private def datagrams : Zoisite::Datagrams
    check_open
    raise Socket::Error.from_os_error("sendto", Errno::ENOTSUP) unless @type.dgram?
    bind(IPAddress.new(any_address, 0)) unless @datagrams
    @datagrams.not_nil!
  end

  private def connect_datagrams(remote : Zoisite::Address) : IO::Error?
    @local = datagrams.connect(remote) || return ConnectError.from_errno("connect")
    @remote = remote
    nil
  end

  private def send_datagram(bytes : Bytes, to : Zoisite::Address?) : Nil
    raise Socket::Error.from_os_error("Error sending datagram", Errno::EDESTADDRREQ) unless to || @remote
    to = nil if to && (remote = @remote) && to.host == remote.host && to.port == remote.port
    raise Socket::Error.from_errno("Error sending datagram") unless datagrams.send(String.new(bytes), to)
  end

  private def receive_into(message : Bytes) : {Int32, Zoisite::Address?}
    return {read(message), @remote} unless @type.dgram?
    datagram = datagrams.inbox.take(@descriptor.read_timeout) do |failure|
      raise failure == "timeout" ? IO::TimeoutError.new("Read timed out") : ConnectError.from_os_error("recvfrom", Errno.named(failure))
    end
    raise IO::Error.new("Closed stream") unless datagram
    bytes = datagram.bytes.to_slice
    size = Math.min(bytes.size, message.size)
    message.copy_from(bytes[0, size])
    {size, datagram.from}
  end

  private def set_datagram_option(name : String, value : String | Int32 | Bool) : Nil
    (@datagram_options ||= {} of String => String | Int32 | Bool)[name] = value
    apply_datagram_options
  end

  private def apply_datagram_options : Nil
    bound, options = @datagrams, @datagram_options
    return unless bound && options
    @datagram_options = nil
    options.each { |name, value| raise Socket::Error.from_errno("setsockopt") unless bound.set_option(name, value) }
  end
end
