require "./oauth/provider"
require "./oauth2/access_token"
require "./oauth2/client"

# OAuth 2.0 (RFC 6749).
module OAuth2
  # Where a client's id and secret go in a request for a token.
  enum AuthScheme
    HTTPBasic
    RequestBody
  end

  class Error < Exception
    getter response_body : String

    def initialize(@response_body : String)
      super(response_body)
    end
  end

  # A token that is refreshed when it has expired. The block is told of each new one.
  class Session
    getter oauth2_client : Client
    getter access_token : AccessToken
    getter expires_at : Time?

    def initialize(@oauth2_client : Client, @access_token : AccessToken, @expires_at : Time? = Time.utc, &@callback : Session ->)
    end

    def authenticate(http_client : HTTP::Client) : Nil
      refresh if @expires_at.try { |time| Time.utc >= time }
      @access_token.authenticate(http_client)
    end

    private def refresh : Nil
      earlier = @access_token.refresh_token
      @access_token = @oauth2_client.get_access_token_using_refresh_token(earlier)
      @access_token.refresh_token ||= earlier
      @expires_at = @access_token.expires_in.try { |seconds| Time.utc + seconds.seconds }
      @callback.call(self)
    end
  end
end
