require "../bcrypt"

# A stored bcrypt hash, against which passwords are checked.
class Crypto::Bcrypt::Password
  getter version : String
  getter cost : Int32
  getter salt : String
  getter digest : String

  def self.create(password : String, cost : Int32 = DEFAULT_COST) : self
    new(Bcrypt.hash_secret(password, cost))
  end

  def initialize(@raw_hash : String)
    fields = raw_hash.match(/\A\$([^$]*)\$(\d{1,2})\$([^$]{0,22})([^$]*)\z/) || raise Error.new("Invalid hash string")
    @version, @cost, @salt, @digest = fields[1], fields[2].to_i, fields[3], fields[4]
    raise Error.new("Invalid hash version") unless @version.in?("2", "2a", "2b", "2y")
    raise Error.new("Invalid cost") unless COST_RANGE.includes?(@cost)
    raise Error.new("Invalid salt size: #{@salt.size}") unless @salt.size == 22
    raise Error.new("Invalid digest size: #{@digest.size}") unless @digest.size == 31
  end

  def verify(password : String) : Bool
    Subtle.constant_time_compare(Password.new(Bcrypt.new(password, @salt, @cost).to_s).digest, @digest)
  end

  def to_s(io : IO) : Nil
    io << @raw_hash
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end
end
