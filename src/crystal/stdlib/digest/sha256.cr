require "./cryptographic"

class Digest::SHA256 < Digest::Cryptographic
  extend ClassMethods

  def initialize
    super("SHA256", digest_size: 32, block_size: 64)
  end
end
