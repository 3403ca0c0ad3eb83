require "../base64"
require "./blowfish"
require "./subtle"

# A password hash that is slow on purpose: each step of *cost* doubles the work.
class Crypto::Bcrypt
  class Error < Exception
  end

  DEFAULT_COST   = 11
  COST_RANGE     = 4..31
  PASSWORD_RANGE = 1..72
  SALT_SIZE      = 16

  private PLAINTEXT       = "OrpheanBeholderScryDoubt"
  private ALPHANUMERICS   = {'A'..'Z', 'a'..'z', '0'..'9'}.join(&.join)
  private ALPHABET        = "./#{ALPHANUMERICS}"
  private BASE64_ALPHABET = "#{ALPHANUMERICS}+/"

  getter password : Bytes
  getter salt : Bytes
  getter cost : Int32
  getter(digest : Bytes) { compute }

  def self.hash_secret(password : String, cost : Int32 = DEFAULT_COST) : String
    new("#{password}\0".to_slice, Random::Secure.random_bytes(SALT_SIZE), cost).to_s
  end

  # *salt* is written as it is in a hash.
  def self.new(password : String, salt : String, cost : Int32 = DEFAULT_COST) : self
    new("#{password}\0".to_slice, Base64.decode(salt.tr(ALPHABET, BASE64_ALPHABET)), cost)
  end

  def initialize(@password : Bytes, @salt : Bytes, @cost : Int32 = DEFAULT_COST)
    raise Error.new("Invalid cost") unless COST_RANGE.includes?(cost)
    raise Error.new("Invalid salt size") unless salt.size == SALT_SIZE
    raise Error.new("Invalid password size") unless PASSWORD_RANGE.includes?(password.size)
  end

  # The last byte of the digest is left out, as in every bcrypt.
  def to_s(io : IO) : Nil
    io << "$2a$" << @cost.to_s(precision: 2) << '$' << encoded(@salt) << encoded(digest[0...-1])
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  private def encoded(bytes : Bytes) : String
    Base64.strict_encode(bytes).rstrip('=').tr(BASE64_ALPHABET, ALPHABET)
  end

  private def compute : Bytes
    cipher = Blowfish.new
    cipher.expand_key(@password, @salt)
    (1_i64 << @cost).times { {@password, @salt}.each { |key| cipher.expand_key(key) } }
    input, output = IO::Memory.new(PLAINTEXT), IO::Memory.new
    while input.pos < input.size
      block = {input.read_bytes(UInt32, IO::ByteFormat::BigEndian), input.read_bytes(UInt32, IO::ByteFormat::BigEndian)}
      64.times { block = cipher.encrypt_pair(*block) }
      block.each { |half| output.write_bytes(half, IO::ByteFormat::BigEndian) }
    end
    output.to_slice
  end
end

require "./bcrypt/password"
