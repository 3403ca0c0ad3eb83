# The certificates and choices of one side of a connection. A file is read, and checked, when it is named.
abstract class OpenSSL::SSL::Context
  property verify_mode : VerifyMode = VerifyMode::NONE
  property alpn_protocol : String?
  getter options : Options = Options::None

  @key : String?
  @certificates : String?
  @authorities : String = ""
  @trusts_defaults : Bool = false
  @ciphers : String?
  @cipher_suites : String?

  # Verifies the server's certificate.
  class Client < Context
    def self.insecure : Client
      new.tap(&.verify_mode = VerifyMode::NONE)
    end

    def initialize
      @verify_mode = VerifyMode::PEER
      set_default_verify_paths
    end
  end

  class Server < Context
    # :nodoc:
    getter server_name_callback : Proc(String, Server?)?

    def self.insecure : Server
      new
    end

    def initialize
      set_default_verify_paths
    end

    # The block may give another context for the name that a client asks for.
    def on_server_name(&@server_name_callback : String -> Server?) : Nil
    end

    def disable_session_resume_tickets : Nil
      add_options(Options::NO_TICKET)
    end
  end

  # Takes the paths `key`, `cert` and `ca`, and a `verify_mode` of `none`, `peer` or `force-peer`.
  def self.from_hash(params : _) : self
    context = new
    context.private_key = params["key"]? || raise ArgumentError.new("Invalid SSL context: missing private key ('key=')")
    context.certificate_chain = params["cert"]? || raise ArgumentError.new("Invalid SSL context: missing certificate ('cert=')")
    params["verify_mode"]?.try { |name| context.verify_mode = verify_mode_named(name) }
    authority = params["ca"]?
    raise ArgumentError.new("Invalid SSL context: missing CA certificate ('ca=')") if !authority && context.verify_mode.peer?
    File.directory?(authority) ? (context.ca_certificates_path = authority) : (context.ca_certificates = authority) if authority
    context
  end

  private def self.verify_mode_named(name : String) : VerifyMode
    modes = {"none" => VerifyMode::NONE, "peer" => VerifyMode::PEER, "force-peer" => VerifyMode::PEER | VerifyMode::FAIL_IF_NO_PEER_CERT}
    modes[name]? || raise ArgumentError.new("Invalid SSL context: unknown verify mode #{name.inspect}")
  end

  def private_key=(file_path : String) : String
    @key = read_pem(file_path, "PRIVATE KEY")
    file_path
  end

  def certificate_chain=(file_path : String) : String
    @certificates = read_pem(file_path, "CERTIFICATE")
    file_path
  end

  # Trusts these as well.
  def ca_certificates=(file_path : String) : String
    @authorities += "#{read_pem(file_path, "CERTIFICATE")}\n"
    file_path
  end

  # Trusts the certificates in a folder as well.
  def ca_certificates_path=(dir_path : String) : String
    files = Dir.children(dir_path).map { |name| File.join(dir_path, name) }.select { |file| File.file?(file) }
    files.each { |file| @authorities += File.read(file).scrub.scan(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/).join { |block| "#{block[0]}\n" } }
    dir_path
  end

  # Trusts the file that `SSL_CERT_FILE` names, or else Node's list of authorities.
  def set_default_verify_paths : Nil
    file = ENV["SSL_CERT_FILE"]?
    file && File.file?(file) ? (self.ca_certificates = file) : (@trusts_defaults = true)
  end

  # For TLS 1.2.
  def ciphers=(@ciphers : String) : String
    check
    ciphers
  end

  # For TLS 1.3.
  def cipher_suites=(@cipher_suites : String) : String
    check
    cipher_suites
  end

  def add_options(options : Options) : Options
    @options |= options
  end

  def remove_options(options : Options) : Options
    @options &= Options.new(~options.value)
  end

  # :nodoc:
  def settings : Zoisite::TlsSettings
    ciphers = {@cipher_suites, @ciphers}.to_a.compact.join(':').presence
    Zoisite::TlsSettings.new(@key, @certificates, @authorities, @trusts_defaults, @verify_mode.peer?, @verify_mode.fail_if_no_peer_cert?, ciphers, @alpn_protocol, @options.value.to_f)
  end

  # :nodoc:
  def check : Nil
    settings.mistake.try { |mistake| raise OpenSSL::Error.new("Invalid SSL context: #{mistake}") }
  end

  private def read_pem(path : String, label : String) : String
    text = File.read(path)
    text.includes?("#{label}-----") ? text : raise OpenSSL::Error.new("'#{path}' holds no #{label.downcase} in PEM form")
  rescue failure : File::Error
    raise OpenSSL::Error.new(failure.message, failure)
  end
end
