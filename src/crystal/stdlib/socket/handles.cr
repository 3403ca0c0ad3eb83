# What the runtime holds for a socket. A method that fails gives nil or false, and leaves the cause in `Errno.value`.
module Zoisite
  # An IP address and a port, or a path.
  class Address
    @[Native("system.address")]
    def self.new(host : String, port : Int32) : Address
    end

    @[Native("system.pathAddress", context: true)]
    def self.for_path(path : String) : Address
    end

    @[NativeCode("$0.host")]
    def host : String
    end

    # Negative for a path.
    @[NativeCode("$0.port")]
    def port : Int32
    end

    # A server asks for both addresses at every request.
    @[NativeCode("($0.parsed ?? null)")]
    def parsed : Socket::IPAddress?
    end

    @[NativeCode("($0.parsed = $1)")]
    def parsed=(address : Socket::IPAddress) : Socket::IPAddress
    end
  end

  class BindOptions
    @[Native("system.bindOptions")]
    def self.new(backlog : Int32, reuse_address : Bool, reuse_port : Bool, ipv6_only : Bool) : BindOptions
    end
  end

  class Connection
    @[NativeCode("$0.local")]
    def local : Address
    end

    @[NativeCode("$0.remote")]
    def remote : Address
    end
  end

  # An attempt to connect.
  class Connecting
    @[Native("system.connect", context: true)]
    def self.start(remote : Address, local : Address?) : Connecting?
    end

    @[NativeCode("$0.inbox")]
    def inbox : Inbox(Connection)
    end

    @[NativeCode("$0.close()")]
    def give_up : Nil
    end
  end

  class Listener
    @[Native("system.listen", context: true)]
    def self.start(local : Address, options : BindOptions) : Listener?
    end

    @[NativeCode("$0.inbox")]
    def inbox : Inbox(Connection)
    end

    @[NativeCode("$0.own.local")]
    def local : Address
    end

    @[NativeCode("$0.close()")]
    def close : Nil
    end
  end

  class Datagram
    @[Native("system.bytesOfDatagram")]
    def bytes : String
    end

    @[NativeCode("$0.from")]
    def from : Address
    end
  end

  class Datagrams
    @[Native("system.bindDatagrams", context: true)]
    def self.bind(local : Address, options : BindOptions) : Datagrams?
    end

    @[NativeCode("$0.inbox")]
    def inbox : Inbox(Datagram)
    end

    @[NativeCode("$0.own.local")]
    def local : Address
    end

    # Gives the local address.
    @[Native("system.connectDatagrams", context: true)]
    def connect(remote : Address) : Address?
    end

    @[Native("system.sendDatagram", context: true)]
    def send(bytes : String, to : Address?) : Bool
    end

    @[Native("system.setDatagramOption", context: true)]
    def set_option(name : String, value : String | Int32 | Bool) : Bool
    end

    @[NativeCode("$0.close()")]
    def close : Nil
    end
  end

  class Descriptor
    @[Native("system.unconnected", context: true)]
    def self.unconnected : Descriptor
    end

    @[NativeCode("$0.attach($1.stream)")]
    def attach(connection : Connection) : Nil
    end

    @[NativeCode("$0.stopReading()")]
    def stop_reading : Nil
    end

    @[NativeCode("$0.stream.endWriting()")]
    def end_writing : Nil
    end

    @[NativeCode("$0.hasUnwritten")]
    def has_unwritten? : Bool
    end

    @[NativeCode("$0.discardUnwritten()")]
    def discard_unwritten : Nil
    end

    @[NativeCode("$0.resets = $1")]
    def resets=(resets : Bool) : Nil
    end

    @[NativeCode("$0.stream.setOption($1, $2)")]
    def set_option(name : String, value : Int32) : Nil
    end
  end
end
