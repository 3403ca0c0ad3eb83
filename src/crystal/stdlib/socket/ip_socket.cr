class IPSocket < Socket
  def local_address : Socket::IPAddress
    ip_address(@local || Zoisite::Address.new(any_address, 0), "getsockname")
  end

  def remote_address : Socket::IPAddress
    ip_address(@remote, "getpeername")
  end

  def ipv6_only? : Bool
    require_family(:inet6)
    @ipv6_only
  end

  def ipv6_only=(only : Bool) : Bool
    require_family(:inet6)
    raise Socket::Error.from_os_error("setsockopt", Errno::EINVAL) if @local
    @ipv6_only = only
  end

  private def require_family(wanted : Family) : Nil
    return if @family == wanted
    raise Socket::Error.new("Unsupported IP address family: #{@family}. For use with IPv#{wanted.inet6? ? 6 : 4} only")
  end
end
