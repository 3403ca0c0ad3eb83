module Zoisite
  # What the runtime makes of an `OpenSSL::SSL::Context`.
  class TlsSettings
    @[Native("system.tlsSettings")]
    def self.new(key : String?, certificates : String?, authorities : String, trusts_defaults : Bool, verifies_peer : Bool, requires_peer : Bool,
                 ciphers : String?, protocol : String?, options : Float64) : TlsSettings
    end

    @[Native("system.tlsMistake", context: true)]
    def mistake : String?
    end
  end

  # TLS with no transport, held by the runtime. Each step may leave bytes to take, on either side.
  class TlsSession
    @[Native("system.startTls", context: true)]
    def self.start(side : String, settings : TlsSettings, hostname : String?) : TlsSession
    end

    @[NativeCode("$0.receive($1)")]
    def receive(encrypted : String) : Nil
    end

    @[NativeCode("$0.send($1)")]
    def send(plain : String) : Nil
    end

    @[NativeCode("$0.choose($1)")]
    def choose(settings : TlsSettings?) : Nil
    end

    @[NativeCode("$0.shutDown()")]
    def shut_down : Nil
    end

    @[NativeCode("$0.session.close()")]
    def close : Nil
    end

    @[NativeCode("$0.takePlain()")]
    def take_plain : String
    end

    @[NativeCode("$0.takeEncrypted()")]
    def take_encrypted : String
    end

    @[NativeCode("$0.hasEnded")]
    def ended? : Bool
    end

    @[NativeCode("$0.failure")]
    def failure : String?
    end

    # The name that a client has asked for, while the handshake waits for `choose`.
    @[NativeCode("$0.serverName")]
    def server_name : String?
    end

    # Nil until the handshake is over.
    @[NativeCode("$0.agreedOn($1)")]
    def agreed(term : String) : String?
    end
  end
end
