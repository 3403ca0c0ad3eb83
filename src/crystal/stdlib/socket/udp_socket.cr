class UDPSocket < IPSocket
  getter? multicast_loopback : Bool = true
  getter multicast_hops : Int32 = 1

  def initialize(family : Family = Family::INET)
    super(family, Type::DGRAM, Protocol::UDP)
  end

  def receive(max_message_size : Int = 512) : {String, IPAddress}
    message, from = super
    {message, from.as(IPAddress)}
  end

  def receive(message : Bytes) : {Int32, IPAddress}
    size, from = receive_into(message)
    {size, ip_address(from, "recvfrom")}
  end

  def multicast_loopback=(@multicast_loopback : Bool) : Bool
    set_datagram_option("setMulticastLoopback", multicast_loopback)
    multicast_loopback
  end

  def multicast_hops=(@multicast_hops : Int32) : Int32
    set_datagram_option("setMulticastTTL", multicast_hops)
    multicast_hops
  end

  def multicast_interface(address : IPAddress) : Nil
    require_family(:inet)
    set_datagram_option("setMulticastInterface", address.address)
  end

  # The index 0 lets the system choose.
  def multicast_interface(index : UInt32) : Nil
    require_family(:inet6)
    set_datagram_option("setMulticastInterface", index == 0 ? "::" : "::%#{IPAddress.new("fe80::1%#{index}", 0).link_local_interface}")
  end

  def join_group(address : IPAddress) : Nil
    raise Socket::Error.from_errno("setsockopt") unless datagrams.set_option("addMembership", address.address)
  end

  def leave_group(address : IPAddress) : Nil
    raise Socket::Error.from_errno("setsockopt") unless datagrams.set_option("dropMembership", address.address)
  end
end
