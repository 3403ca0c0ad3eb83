require "../openssl"

# Symmetric encryption. Choose a direction, a key and an IV; then join what `update` and `final` give.
class OpenSSL::Cipher
  class Error < OpenSSL::Error
  end

  private class Info
    @[Native("formats.cipherInfo", context: true)]
    def self.find(name : String) : Info?
    end

    {% for field, type in {name: String, mode: String, blockSize: Int32, keyLength: Int32, ivLength: Int32} %}
      @[NativeCode({{"$0.#{field}"}})]
      def {{field.underscore}} : {{type}}
      end
    {% end %}
  end

  @info : Info
  @encrypting = true
  @padding = true
  @key : String?
  @iv : String?
  # Node fixes every setting at once, so this is made at the first `update`.
  @running : Zoisite::Opaque?

  def initialize(name : String)
    @info = Info.find(name) || raise ArgumentError.new("Unsupported cipher algorithm #{name.inspect}")
  end

  def name : String
    @info.name
  end

  def block_size : Int32
    @info.block_size
  end

  def key_len : Int32
    @info.key_length
  end

  def iv_len : Int32
    @info.iv_length
  end

  def authenticated? : Bool
    @info.mode.in?("gcm", "ccm", "ocb") || name.includes?("POLY1305")
  end

  def encrypt : Nil
    @encrypting, @running = true, nil
  end

  def decrypt : Nil
    @encrypting, @running = false, nil
  end

  def key=(key : String | Bytes) : String | Bytes
    @key, @running = leading("Key", key, key_len), nil
    key
  end

  def iv=(iv : String | Bytes) : String | Bytes
    @iv, @running = leading("iv", iv, iv_len), nil
    iv
  end

  def random_key : Bytes
    Random::Secure.random_bytes(key_len).tap { |bytes| self.key = bytes }
  end

  def random_iv : Bytes
    Random::Secure.random_bytes(iv_len).tap { |bytes| self.iv = bytes }
  end

  def padding=(pad : Bool) : Bool
    @padding = pad
  end

  def reset : Nil
    @running = nil
  end

  def update(data : _) : Bytes
    run(String.new(data.to_slice))
  end

  def final : Bytes
    run(nil)
  end

  # Shows no key.
  def inspect(io : IO) : Nil
    to_s(io)
  end

  private def leading(role : String, given : String | Bytes, size : Int32) : String
    raise ArgumentError.new("#{role} length too short: wanted #{size}, got #{given.bytesize}") if given.bytesize < size
    String.new(given.to_slice[0, size])
  end

  private def run(data : String?) : Bytes
    raise Error.new("#{name} is not supported: there is no way to get or set the tag of an authenticated cipher") if authenticated?
    running = @running ||= Cipher.start(name, @key || raise(Error.new("No key set")), @iv || "\0" * iv_len, @encrypting, @padding)
    Cipher.run(running, data).to_slice.dup
  end

  @[Native("formats.newCipher", context: true)]
  protected def self.start(name : String, key : String, iv : String, encrypting : Bool, padding : Bool) : Zoisite::Opaque
  end

  @[Native("formats.runCipher")]
  protected def self.run(running : Zoisite::Opaque, data : String?) : String
  end
end
