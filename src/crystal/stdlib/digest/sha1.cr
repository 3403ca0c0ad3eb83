require "./cryptographic"

class Digest::SHA1 < Digest::Cryptographic
  extend ClassMethods

  def initialize
    super("SHA1", digest_size: 20, block_size: 64)
  end
end
