require "../openssl"
require "../socket"

# TLS, through Node's.
module OpenSSL::SSL
  class Error < OpenSSL::Error
  end

  @[Flags]
  enum VerifyMode
    NONE                 = 0
    PEER                 = 1
    FAIL_IF_NO_PEER_CERT = 2
    CLIENT_ONCE          = 4
  end

  # OpenSSL's own bits. Node allows nothing older than TLS 1.2, whatever they say.
  @[Flags]
  enum Options : UInt64
    LEGACY_SERVER_CONNECT                  = 0x00000004
    DONT_INSERT_EMPTY_FRAGMENTS            = 0x00000800
    NO_TICKET                              = 0x00004000
    NO_SESSION_RESUMPTION_ON_RENEGOTIATION = 0x00010000
    NO_COMPRESSION                         = 0x00020000
    ALLOW_UNSAFE_LEGACY_RENEGOTIATION      = 0x00040000
    SINGLE_ECDH_USE                        = 0x00080000
    SINGLE_DH_USE                          = 0x00100000
    CIPHER_SERVER_PREFERENCE               = 0x00400000
    NO_SSL_V2                              = 0x01000000
    NO_SSL_V3                              = 0x02000000
    NO_TLS_V1                              = 0x04000000
    NO_TLS_V1_2                            = 0x08000000
    NO_TLS_V1_1                            = 0x10000000
    NO_TLS_V1_3                            = 0x20000000
    NO_RENEGOTIATION                       = 0x40000000
    ALL                                    = 0x80000850
  end
end

require "./ssl/session"
require "./ssl/context"
require "./ssl/socket"
require "./ssl/server"
