# The Blowfish block cipher, with the salted key schedule that bcrypt adds to it.
class Crypto::Blowfish
  DEFAULT_ROUNDS = 16

  private SUBKEYS = DEFAULT_ROUNDS + 2
  private PI      = Array(UInt32).adopt(pi_words(SUBKEYS + 4 * 256))

  # The subkeys, then the four S-boxes.
  @state : Slice(UInt32) = Slice.new(PI.size) { |index| PI[index] }

  def initialize(@rounds : Int32 = DEFAULT_ROUNDS)
    raise ArgumentError.new("Blowfish has at most #{DEFAULT_ROUNDS} rounds, not #{rounds}") unless 0 < rounds <= DEFAULT_ROUNDS
  end

  def expand_key(key : String | Indexable(UInt8), salt : Bytes? = nil) : Nil
    bytes = key.is_a?(String) ? key.to_slice : key
    SUBKEYS.times { |index| @state[index] ^= word(bytes, index) }
    left = right = 0_u32
    0.step(to: @state.size - 1, by: 2) do |index|
      left, right = left ^ word(salt, index), right ^ word(salt, index + 1) if salt
      left, right = encrypt_pair(left, right)
      @state[index], @state[index + 1] = left, right
    end
  end

  def encrypt_pair(l : UInt32, r : UInt32) : {UInt32, UInt32}
    feistel(l, r) { |round| round }
  end

  def decrypt_pair(l : UInt32, r : UInt32) : {UInt32, UInt32}
    feistel(l, r) { |round| @rounds + 1 - round }
  end

  # The block gives the index of each round's subkey.
  private def feistel(left : UInt32, right : UInt32, &) : {UInt32, UInt32}
    @rounds.times do |round|
      keyed = left ^ @state[yield round]
      left, right = right ^ ((box(0, keyed >> 24) &+ box(1, keyed >> 16) ^ box(2, keyed >> 8)) &+ box(3, keyed)), keyed
    end
    {right ^ @state[yield @rounds + 1], left ^ @state[yield @rounds]}
  end

  private def box(number : Int32, byte : UInt32) : UInt32
    @state.unsafe_fetch(SUBKEYS &+ number &* 256 &+ byte.to_u8!)
  end

  # A big-endian word of *bytes* repeated without end.
  private def word(bytes : Indexable(UInt8), index : Int32) : UInt32
    (0..3).reduce(0_u32) { |value, offset| value << 8 | bytes[(4 * index + offset) % bytes.size] }
  end

  @[Native("formats.piWords")]
  private def self.pi_words(count : Int32) : Zoisite::Storage(UInt32)
  end
end
