# The digests, key derivation and ciphers of `OpenSSL`, and its TLS, all through Node.
require "./digest/cryptographic"

module OpenSSL
  class Error < Exception
  end

  enum Algorithm
    MD4
    MD5
    RIPEMD160
    SHA1
    SHA224
    SHA256
    SHA384
    SHA512
  end

  # Any digest that Node knows, by name.
  class Digest < ::Digest::Cryptographic
    class Error < OpenSSL::Error
    end

    class UnsupportedError < Error
    end

    def initialize(name : String)
      size = State.new(name).result.bytesize
      plain_name = name.upcase.delete('-')
      super(name, size, plain_name.matches?(/\ASHA3\d{3}\z/) ? 200 - 2 * size : plain_name.matches?(/384|512/) ? 128 : 64)
    end
  end

  {% for name, size in {MD5: 16, SHA1: 20} %}
    class {{name}}
      def self.hash(data : String) : UInt8[{{size}}]
        digest = Digest.new({{name.stringify}}).update(data).final
        StaticArray(UInt8, {{size}}).new { |index| digest[index] }
      end

      def self.hash(data : UInt8*, bytesize : Int) : UInt8[{{size}}]
        hash(String.new(data, bytesize))
      end
    end
  {% end %}

  # *key* and *data* are strings, or anything else with `to_slice`.
  class HMAC
    def self.digest(algorithm : Algorithm, key : _, data : _) : Bytes
      compute(algorithm.to_s, String.new(key.to_slice), String.new(data.to_slice)).to_slice.dup
    end

    def self.hexdigest(algorithm : Algorithm, key : _, data : _) : String
      digest(algorithm, key, data).hexstring
    end

    @[Native("formats.hmac", context: true)]
    private def self.compute(algorithm : String, key : String, data : String) : String
    end
  end

  module PKCS5
    def self.pbkdf2_hmac(secret : _, salt : _, iterations : Int = 65_536, algorithm : Algorithm = :sha1, key_size : Int = 64) : Bytes
      derive(algorithm.to_s, String.new(secret.to_slice), String.new(salt.to_slice), iterations.to_i, key_size.to_i).to_slice.dup
    end

    def self.pbkdf2_hmac_sha1(secret : _, salt : _, iterations : Int = 65_536, key_size : Int = 64) : Bytes
      pbkdf2_hmac(secret, salt, iterations, :sha1, key_size)
    end

    @[Native("formats.pbkdf2", context: true)]
    private def self.derive(algorithm : String, secret : String, salt : String, iterations : Int32, size : Int32) : String
    end
  end
end

@[Autoload(OpenSSL::Cipher)]
require "./openssl/cipher"
@[Autoload(OpenSSL::SSL)]
require "./openssl/ssl"
@[Autoload(OpenSSL::X509)]
require "./openssl/x509"
