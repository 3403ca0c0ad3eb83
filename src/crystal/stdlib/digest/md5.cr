require "./cryptographic"

class Digest::MD5 < Digest::Cryptographic
  extend ClassMethods

  def initialize
    super("MD5", digest_size: 16, block_size: 64)
  end
end
