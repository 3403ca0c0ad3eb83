# The kinds of socket, numbered as on Linux, and the errors.
class Socket < IO
  enum Family : UInt16
    UNSPEC =  0
    UNIX   =  1
    INET   =  2
    INET6  = 10
  end

  enum Type
    STREAM    = 1
    DGRAM     = 2
    RAW       = 3
    SEQPACKET = 5
  end

  enum Protocol
    IP   =   0
    ICMP =   1
    TCP  =   6
    UDP  =  17
    RAW  = 255
  end

  class Error < IO::Error
  end

  class ConnectError < Error
  end

  class BindError < Error
  end
end
