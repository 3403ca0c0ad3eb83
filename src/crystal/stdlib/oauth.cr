require "./oauth/provider"
require "./oauth/signature"

# OAuth 1.0a (RFC 5849), signed with HMAC-SHA1.
module OAuth
  class Error < ::Exception
    def self.new(response : HTTP::Client::Response)
      new("Error authenticating with OAuth: #{response.body}")
    end
  end

  # Has *client* sign each request that it makes.
  def self.authenticate(client : HTTP::Client, token : String?, token_secret : String?, consumer_key : String, consumer_secret : String, extra_params : Hash(String, String)? = nil) : Nil
    signature = Signature.new(consumer_key, consumer_secret, token, token_secret, extra_params)
    client.before_request do |request|
      request.headers["Authorization"] = signature.authorization_header(request, !client.tls?.nil?, Time.utc.to_unix.to_s, Random::Secure.hex)
    end
  end

  class RequestToken
    getter token : String
    getter secret : String

    def_equals_and_hash @token, @secret

    def self.from_response(response : String) : self
      params = URI::Params.parse(response)
      new(params["oauth_token"], params["oauth_token_secret"])
    end

    def initialize(@token : String, @secret : String)
    end
  end

  class AccessToken
    getter token : String
    getter secret : String

    # What else the provider has said.
    getter extra : Hash(String, String)

    def self.from_response(response : String) : self
      params = URI::Params.parse(response)
      new(params["oauth_token"], params["oauth_token_secret"], params.to_h.reject("oauth_token", "oauth_token_secret"))
    end

    def initialize(@token : String, @secret : String, extra : Hash(String, String)? = nil)
      @extra = extra || {} of String => String
    end

    def authenticate(client : HTTP::Client, consumer_key : String, consumer_secret : String, extra_params : Hash(String, String)? = nil) : Nil
      OAuth.authenticate(client, @token, @secret, consumer_key, consumer_secret, extra_params)
    end
  end

  class Consumer
    def initialize(host : String, @consumer_key : String, @consumer_secret : String, port : Int32 = 443, scheme : String = "https",
                   @request_token_uri : String = "/oauth/request_token", @authorize_uri : String = "/oauth/authorize", @access_token_uri : String = "/oauth/access_token")
      @provider = Zoisite::OAuthProvider.new(scheme, host, port)
    end

    def get_request_token(oauth_callback : String = "oob") : RequestToken
      RequestToken.from_response(post(@request_token_uri, nil, {"oauth_callback" => oauth_callback}))
    end

    def get_authorize_uri(request_token : RequestToken, oauth_callback : String? = nil) : String
      get_authorize_uri(request_token, oauth_callback) { }
    end

    # The block may add parameters.
    def get_authorize_uri(request_token : RequestToken, oauth_callback : String? = nil, & : URI::Params::Builder ->) : String
      @provider.url_of(@authorize_uri) do |form|
        form.add("oauth_token", request_token.token)
        form.add("oauth_callback", oauth_callback) if oauth_callback
        yield form
      end
    end

    def get_access_token(request_token : RequestToken, oauth_verifier : String, extra_params : Hash(String, String)? = nil) : AccessToken
      AccessToken.from_response(post(@access_token_uri, request_token, {"oauth_verifier" => oauth_verifier}.merge(extra_params || {} of String => String)))
    end

    def authenticate(client : HTTP::Client, token : AccessToken) : Nil
      token.authenticate(client, @consumer_key, @consumer_secret)
    end

    private def post(place : String, token : RequestToken?, params : Hash(String, String)) : String
      uri = @provider.uri_of(place)
      HTTP::Client.new(uri) do |client|
        OAuth.authenticate(client, token.try(&.token), token.try(&.secret), @consumer_key, @consumer_secret, params)
        response = client.post(uri.request_target)
        response.success? ? response.body : raise Error.new(response)
      end
    end
  end
end
