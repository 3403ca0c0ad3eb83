# Connecting, binding and accepting. A private method that can fail gives its error, since the caller may have another address to try.
class Socket < IO
  # :nodoc:
  def attach(connection : Zoisite::Connection) : Nil
    @connection, @local, @remote = connection, connection.local, connection.remote
    @descriptor.attach(connection)
    apply_stream_options
  end

  private def connect_stream(remote : Zoisite::Address, seconds : Float64?) : IO::Error?
    return ConnectError.from_os_error("connect", Errno::EISCONN) if @connection
    # Binding has made a listener, whose address the connection takes over.
    @listener.try(&.close)
    @listener = nil
    attempt = Zoisite::Connecting.start(remote, @local) || return ConnectError.from_errno("connect")
    connection = attempt.inbox.take(seconds) do |failure|
      attempt.give_up
      return failure == "timeout" ? IO::TimeoutError.new("Connect timed out") : ConnectError.from_os_error("connect", Errno.named(failure))
    end
    attach(connection.not_nil!)
    nil
  end

  private def bind_to(local : Zoisite::Address, shown : String, backlog : Int = SOMAXCONN) : BindError?
    check_open
    return BindError.from_os_error("Could not bind to '#{shown}'", Errno::EINVAL) if @local
    # The I/O thread accepts as fast as it can. A short queue would only turn away a burst that arrives while it is busy.
    options = Zoisite::BindOptions.new(Math.max(backlog.to_i, 4096), @reuse_address, @reuse_port, @ipv6_only)
    bound = @type.dgram? ? (@datagrams = Zoisite::Datagrams.bind(local, options)) : (@listener = Zoisite::Listener.start(local, options))
    return BindError.from_errno("Could not bind to '#{shown}'") unless bound
    @local = bound.local
    apply_datagram_options
    nil
  end

  # Gives *socket* the next connection.
  private def accept_as(socket : T) : T? forall T
    return if closed?
    listener = @listener || raise Socket::Error.from_os_error("accept", Errno::EINVAL)
    connection = listener.inbox.take(@descriptor.read_timeout) do |failure|
      raise failure == "timeout" ? IO::TimeoutError.new("Accept timed out") : Socket::Error.from_os_error("accept", Errno.named(failure))
    end
    return unless connection
    socket.sync = sync?
    socket.tap(&.attach(connection))
  end
end
