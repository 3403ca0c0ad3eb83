require "../openssl"

# Reading the certificate of a TLS peer.
module OpenSSL::X509
  # :nodoc:
  #
  # One value of DER, with its tag.
  record Element, tag : UInt8, bytes : Bytes do
    def children : Array(Element)
      all, rest = [] of Element, bytes
      until rest.empty?
        length_size = rest[1] < 0x80 ? 0 : rest[1].to_i - 0x80
        length = length_size == 0 ? rest[1].to_i : rest[2, length_size].reduce(0) { |sum, byte| sum * 256 + byte }
        all << Element.new(rest[0], rest[2 + length_size, length])
        rest += 2 + length_size + length
      end
      all
    end
  end

  class Name
    # By the bytes of their object identifiers.
    private ATTRIBUTES = {
      "550403" => "CN", "550406" => "C", "550407" => "L", "550408" => "ST", "55040a" => "O", "55040b" => "OU",
      "2a864886f70d010901" => "emailAddress", "0992268993f22c640119" => "DC",
    }

    # :nodoc:
    def initialize(@element : Element)
    end

    def to_a : Array({String, String})
      @element.children.flat_map(&.children).map do |attribute|
        kind, value = attribute.children
        {ATTRIBUTES.fetch(kind.bytes.hexstring, &.itself), String.new(value.bytes)}
      end
    end
  end

  class Certificate
    private SIGNATURE_DIGESTS = {
      "2a864886f70d010104" => "MD5", "2a864886f70d010105" => "SHA1", "2a864886f70d01010e" => "SHA224", "2a864886f70d01010b" => "SHA256",
      "2a864886f70d01010c" => "SHA384", "2a864886f70d01010d" => "SHA512", "2a8648ce3d0401" => "SHA1", "2a8648ce3d040301" => "SHA224",
      "2a8648ce3d040302" => "SHA256", "2a8648ce3d040303" => "SHA384", "2a8648ce3d040304" => "SHA512",
    }
    private VERSION_TAG = 0xa0

    # :nodoc:
    def initialize(@der : Bytes)
    end

    def subject : Name
      Name.new(parts[0].children.reject(&.tag.== VERSION_TAG)[4])
    end

    # The name of the digest that its signature uses.
    def signature_algorithm : String
      SIGNATURE_DIGESTS[parts[1].children.first.bytes.hexstring]? || raise "Could not determine certificate signature algorithm"
    end

    def digest(algorithm : String) : Bytes
      OpenSSL::Digest.new(algorithm).update(@der).final
    rescue OpenSSL::Digest::UnsupportedError
      raise ArgumentError.new("Could not find digest for #{algorithm.inspect}")
    end

    private def parts : Array(Element)
      Element.new(0, @der).children.first.children
    end
  end
end
