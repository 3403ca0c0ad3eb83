# Random values from the system's cryptographic source.
module Random::Secure
  extend Random

  @[NativeCode("crypto.getRandomValues(new Uint32Array(1))[0]")]
  def self.next_u : UInt32
  end
end
