require "./cryptographic"

class Digest::SHA512 < Digest::Cryptographic
  extend ClassMethods

  def initialize
    super("SHA512", digest_size: 64, block_size: 128)
  end
end
