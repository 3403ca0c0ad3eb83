require "./digest/md5"
require "./digest/sha1"

# A 128-bit identifier, as in RFC 9562.
struct UUID
  include Comparable(UUID)

  class Error < Exception
  end

  enum Variant
    Unknown
    NCS
    RFC4122
    RFC9562   = RFC4122
    Microsoft
    Future
  end

  enum Version
    Unknown
    V1
    V2
    V3
    V4
    V5
    V7      = 7
  end

  enum Domain
    Person
    Group
    Org
  end

  alias MAC = UInt8[6]

  module Namespace
    DNS  = UUID.new("6ba7b810-9dad-11d1-80b4-00c04fd430c8")
    URL  = UUID.new("6ba7b811-9dad-11d1-80b4-00c04fd430c8")
    OID  = UUID.new("6ba7b812-9dad-11d1-80b4-00c04fd430c8")
    X500 = UUID.new("6ba7b814-9dad-11d1-80b4-00c04fd430c8")
  end

  private HYPHENS = {8, 13, 18, 23}

  @bytes : StaticArray(UInt8, 16)

  # A *variant* or *version* overwrites those bits.
  def initialize(@bytes : StaticArray(UInt8, 16), variant : Variant? = nil, version : Version? = nil)
    mark(variant) if variant
    mark(version) if version
  end

  def self.new(slice : Bytes, variant : Variant? = nil, version : Version? = nil) : UUID
    raise ArgumentError.new("Invalid bytes length #{slice.size}, expected 16") unless slice.size == 16
    new(StaticArray(UInt8, 16).new { |index| slice[index] }, variant, version)
  end

  def self.new(uuid : UUID, variant : Variant? = nil, version : Version? = nil) : UUID
    new(uuid.bytes, variant, version)
  end

  def self.new(value : String, variant : Variant? = nil, version : Version? = nil) : UUID
    parse?(value, variant, version) || raise ArgumentError.new(problem_with(value))
  end

  # Takes 32 hexadecimal digits, alone or with hyphens, and the latter as a URN.
  def self.parse?(value : String, variant : Variant? = nil, version : Version? = nil) : UUID?
    text = value.size == 45 ? value.lchop("urn:uuid:") : value
    text = text.delete('-') if text.size == 36 && HYPHENS.all? { |index| text[index] == '-' }
    text.hexbytes?.try { |slice| new(slice, variant, version) } if text.size == 32
  end

  def self.empty : UUID
    new(Bytes.new(16), :ncs, :v4)
  end

  def self.random(random : Random = Random::Secure, variant : Variant = :rfc4122, version : Version = :v4) : UUID
    new(random.random_bytes(16), variant, version)
  end

  def self.v1(*, clock_seq : UInt16? = nil, node_id : MAC? = nil) : UUID
    timed(:v1, nil, clock_seq || Random::Secure.rand(0x4000).to_u16, node_id)
  end

  def self.v2(domain : Domain, id : UInt32, node_id : MAC? = nil) : UUID
    timed(:v2, id, (Random::Secure.rand(0x40) << 8 | domain.value).to_u16, node_id)
  end

  def self.v4(random r : Random = Random::Secure) : UUID
    random(r)
  end

  def self.v7(random r : Random = Random::Secure) : UUID
    new("#{Time.utc.to_unix_ms.to_s(16, precision: 12)}#{r.hex(10)}", :rfc9562, :v7)
  end

  {% for version, digest in {v3: "MD5", v5: "SHA1"} %}
    def self.{{ version }}(name : String, namespace : UUID) : UUID
      new(Digest::{{ digest.id }}.new.update(namespace.bytes).update(name).final[0, 16], :rfc4122, {{ version.symbolize }})
    end

    {% for space in %w(DNS URL OID X500) %}
      def self.{{ version }}_{{ space.downcase.id }}(name : String) : UUID
        {{ version }}(name, Namespace::{{ space.id }})
      end
    {% end %}
  {% end %}

  {% for number in [1, 2, 3, 4, 5, 7] %}
    def v{{ number }}? : Bool
      variant.rfc4122? && version.v{{ number }}?
    end

    def v{{ number }}! : Bool
      v{{ number }}? || raise Error.new("Invalid UUID variant #{variant} version #{version}, expected RFC 4122 V{{ number }}")
    end
  {% end %}

  def variant : Variant
    case @bytes[8]
    when .<(0x80) then Variant::NCS
    when .<(0xc0) then Variant::RFC4122
    when .<(0xe0) then Variant::Microsoft
    else               Variant::Future
    end
  end

  def version : Version
    Version.from_value?(@bytes[6].to_i >> 4) || Version::Unknown
  end

  def bytes : StaticArray(UInt8, 16)
    @bytes.dup
  end

  def to_unsafe : Pointer(UInt8)
    @bytes.to_unsafe
  end

  def <=>(other : UUID) : Int32
    @bytes <=> other.bytes
  end

  def hexstring : String
    @bytes.to_slice.hexstring
  end

  def urn : String
    "urn:uuid:#{self}"
  end

  def to_s(io : IO) : Nil
    digits = hexstring
    {digits[0, 8], digits[8, 4], digits[12, 4], digits[16, 4], digits[20, 12]}.join(io, '-')
  end

  def inspect(io : IO) : Nil
    io << "UUID(" << self << ')'
  end

  private def mark(variant : Variant) : Nil
    raise ArgumentError.new("Can't set unknown variant") if variant.unknown?
    prefix, free_bits = { {0x00, 0x7f}, {0x80, 0x3f}, {0xc0, 0x1f}, {0xe0, 0x1f} }[variant.value - 1]
    @bytes[8] = @bytes[8] & free_bits | prefix
  end

  private def mark(version : Version) : Nil
    raise ArgumentError.new("Can't set unknown version") if version.unknown?
    @bytes[6] = @bytes[6] & 0xf | version.value << 4
  end

  # The clock counts tenths of microseconds since the Gregorian reform. A made-up node has its multicast bit set.
  private def self.timed(version : Version, id : UInt32?, sequence : UInt16, node_id : MAC?) : UUID
    ticks = ((Time.utc.to_unix_ns - Time.utc(1582, 10, 15).to_unix_ns) // 100).to_s(16, precision: 16)
    node = node_id.try(&.to_slice.hexstring) || Random::Secure.random_bytes(6).tap { |bytes| bytes[0] |= 1 }.hexstring
    first = id.try(&.to_s(16, precision: 8)) || ticks[8, 8]
    new("#{first}#{ticks[4, 4]}#{ticks[0, 4]}#{sequence.to_s(16, precision: 4)}#{node}", :rfc4122, version)
  end

  private def self.problem_with(value : String) : String
    return "Invalid URN UUID format, expected string starting with \"urn:uuid:\"" if value.size == 45 && !value.starts_with?("urn:uuid:")
    text = value.lchop("urn:uuid:")
    missing = HYPHENS.find { |index| text[index] != '-' } if text.size == 36
    return "Invalid UUID string format, expected hyphen at char #{missing}" if missing
    return "Invalid hex character in #{value.inspect}, expected '0' to '9', 'a' to 'f' or 'A' to 'F'" if value.size.in?(32, 36, 45)
    "Invalid string length #{value.size} for UUID, expected 32 (hexstring), 36 (hyphenated) or 45 (urn)"
  end
end
