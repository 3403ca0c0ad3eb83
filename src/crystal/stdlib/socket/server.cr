class Socket < IO
  # Whatever accepts connections.
  module Server
    # Gives nil once the server is closed.
    abstract def accept? : IO?

    def accept : IO
      accept? || raise IO::Error.new("Closed stream")
    end

    # Closes the connection after the block.
    def accept(&)
      serve_and_close(accept) { |connection| yield connection }
    end

    # :ditto:
    def accept?(&)
      serve_and_close(accept? || return) { |connection| yield connection }
    end

    private def serve_and_close(connection : IO, &)
      yield connection
    ensure
      connection.close
    end
  end

  # :nodoc:
  #
  # Defines `open`, which yields a new socket and then closes it.
  macro def_open
    def self.open(*args, **options, &)
      socket = new(*args, **options)
      begin
        yield socket
      ensure
        socket.close
      end
    end
  end
end
