require "../http/client"
require "../json"

abstract class OAuth2::AccessToken
  property access_token : String
  property expires_in : Int64?
  property refresh_token : String?
  property scope : String?

  # The JSON of each member that is not one of the above.
  property extra : Hash(String, String)?

  # Gives a `Bearer` unless the JSON says `mac`.
  def self.new(pull : JSON::PullParser)
    members = JSON::Any.new(pull).as_h
    texts = {"token_type", "access_token", "refresh_token", "scope", "mac_algorithm", "mac_key"}.map { |name| members.delete(name).try(&.as_s?) }
    type, token, refresh_token, scope, mac_algorithm, mac_key = texts
    expires_in = members.delete("expires_in").try { |value| value.as_i64? || value.as_s?.try(&.to_i64?) }
    extra = members.transform_values(&.to_json) unless members.empty?
    raise Error.new("The response has no access_token") unless token
    made = case type.try(&.downcase)
           when nil, "bearer" then Bearer.new(token, expires_in, refresh_token, scope, extra)
           when "mac"         then Mac.new(token, expires_in, mac_algorithm.not_nil!, mac_key.not_nil!, refresh_token, scope, extra: extra)
           else                    raise Error.new("Unknown token_type in access token json: #{type}")
           end
    made.as(self)
  end

  def initialize(@access_token : String, expires_in : Int?, @refresh_token : String? = nil, @scope : String? = nil, @extra : Hash(String, String)? = nil)
    @expires_in = expires_in.try(&.to_i64)
  end

  abstract def token_type : String

  abstract def authenticate(request : HTTP::Request, tls : Bool)

  # Has *client* send the token with each request.
  def authenticate(client : HTTP::Client) : Nil
    client.before_request { |request| authenticate(request, !client.tls?.nil?) }
  end

  def to_json(json : JSON::Builder) : Nil
    members.to_h.compact.to_json(json)
  end

  def_equals_and_hash to_json

  private def members
    {token_type: token_type, access_token: @access_token, expires_in: @expires_in, refresh_token: @refresh_token, scope: @scope}
  end

  class Bearer < AccessToken
    def token_type : String
      "Bearer"
    end

    def authenticate(request : HTTP::Request, tls : Bool) : Nil
      request.headers["Authorization"] = "Bearer #{@access_token}"
    end
  end

  class Mac < AccessToken
    property mac_algorithm : String
    property mac_key : String
    property issued_at : Int64

    def self.new(pull : JSON::PullParser)
      AccessToken.new(pull).as(Mac)
    end

    def self.signature(ts : Int, nonce : String, method : String, uri : String, host : String, port : Int | String, ext : String, mac_algorithm : String, mac_key : String) : String
      digests = {"hmac-sha-1" => OpenSSL::Algorithm::SHA1, "hmac-sha-256" => OpenSSL::Algorithm::SHA256}
      digest = digests[mac_algorithm]? || raise Error.new("Unsupported algorithm: #{mac_algorithm}")
      Base64.strict_encode(OpenSSL::HMAC.digest(digest, mac_key, {ts, nonce, method, uri, host, port, ext}.join { |line| "#{line}\n" }))
    end

    def initialize(access_token : String, expires_in : Int?, @mac_algorithm : String, @mac_key : String, refresh_token : String? = nil, scope : String? = nil,
                   @issued_at : Int64 = Time.utc.to_unix, extra : Hash(String, String)? = nil)
      super(access_token, expires_in, refresh_token, scope, extra)
    end

    def token_type : String
      "Mac"
    end

    def authenticate(request : HTTP::Request, tls : Bool) : Nil
      now = Time.utc.to_unix
      nonce = "#{now - @issued_at}:#{Random::Secure.hex}"
      server = URI.parse("//#{request.headers["Host"]}")
      mac = Mac.signature(now, nonce, request.method, request.resource, server.host || "", server.port || (tls ? 443 : 80), "", @mac_algorithm, @mac_key)
      request.headers["Authorization"] = %(MAC id="#{@access_token}", nonce="#{nonce}", ts="#{now}", mac="#{mac}")
    end

    private def members
      super.merge(mac_algorithm: @mac_algorithm, mac_key: @mac_key)
    end
  end
end
