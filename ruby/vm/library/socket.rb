# frozen_string_literal: true

# The names of the socket library, for the many libraries that load it in passing. Using the network raises.
require "io/wait"

class SocketError < StandardError; end

module Zoisite
  # Gives a class methods that say why they cannot work.
  module NoNetwork
    def self.refuse(owner, *names)
      names.each do |name|
        owner.define_singleton_method(name) do |*|
          raise NotImplementedError, "#{self}.#{name} is not available: the embedded Ruby has no network"
        end
      end
    end
  end
end

# The root of the socket classes.
class BasicSocket < IO
  singleton_class.attr_accessor :do_not_reverse_lookup
  self.do_not_reverse_lookup = true
  Zoisite::NoNetwork.refuse(self, :new, :open, :for_fd)
end

# Has the constants, with Linux's values.
class Socket < BasicSocket
  class ResolutionError < SocketError
    attr_reader :error_code
  end

  module Constants
    AF_UNSPEC = PF_UNSPEC = IPPROTO_IP = 0
    AF_UNIX = PF_UNIX = SOCK_STREAM = SOL_SOCKET = TCP_NODELAY = AI_PASSIVE = NI_NUMERICHOST = SHUT_WR = 1
    AF_INET = PF_INET = SOCK_DGRAM = SO_REUSEADDR = AI_CANONNAME = NI_NUMERICSERV = SHUT_RDWR = MSG_PEEK = 2
    AF_INET6 = PF_INET6 = 10
    INADDR_ANY = SHUT_RD = 0
    SOCK_RAW = SO_TYPE = TCP_CORK = 3
    SO_ERROR = AI_NUMERICHOST = TCP_KEEPIDLE = 4
    TCP_KEEPINTVL = 5
    IPPROTO_TCP = SOL_TCP = SO_BROADCAST = TCP_KEEPCNT = 6
    SO_SNDBUF = 7
    SO_RCVBUF = 8
    SO_KEEPALIVE = 9
    SO_LINGER = 13
    SO_REUSEPORT = 15
    IPPROTO_UDP = 17
    SO_RCVTIMEO = 20
    SO_SNDTIMEO = 21
    IPV6_V6ONLY = 26
    AI_ADDRCONFIG = 32
    IPPROTO_IPV6 = 41
    SOMAXCONN = 4096
  end
  include Constants

  def self.gethostname = "localhost"

  Zoisite::NoNetwork.refuse(self, :tcp, :unix, :pair, :socketpair, :getaddrinfo, :gethostbyname, :gethostbyaddr, :getnameinfo,
                            :getservbyname, :getifaddrs, :ip_address_list, :tcp_server_loop, :tcp_server_sockets, :udp_server_loop,
                            :udp_server_sockets, :unix_server_loop, :unix_server_socket, :sockaddr_in, :pack_sockaddr_in)
end

class IPSocket < BasicSocket; end
class TCPSocket < IPSocket; end
class TCPServer < TCPSocket; end
class UDPSocket < IPSocket; end
class UNIXSocket < BasicSocket; end
class UNIXServer < UNIXSocket; end
class Addrinfo; end # rubocop:disable Lint/EmptyClass

Zoisite::NoNetwork.refuse(IPSocket, :getaddress)
Zoisite::NoNetwork.refuse(UNIXSocket, :pair, :socketpair)
Zoisite::NoNetwork.refuse(Addrinfo, :new, :ip, :tcp, :udp, :unix, :getaddrinfo, :foreach)
