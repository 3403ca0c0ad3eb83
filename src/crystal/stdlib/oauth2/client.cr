class OAuth2::Client
  DEFAULT_HEADERS = HTTP::Headers{"Accept" => "application/json", "Content-Type" => "application/x-www-form-urlencoded"}

  getter redirect_uri : String?
  setter http_client : HTTP::Client?

  def initialize(host : String, @client_id : String, @client_secret : String, port : Int32? = nil, scheme : String = "https",
                 @authorize_uri : String = "/oauth2/authorize", @token_uri : String = "/oauth2/token", @redirect_uri : String? = nil,
                 @auth_scheme : AuthScheme = AuthScheme::HTTPBasic)
    @provider = Zoisite::OAuthProvider.new(scheme, host, port)
  end

  # The client that asks for tokens.
  def http_client : HTTP::Client
    @http_client ||= HTTP::Client.new(@provider.uri_of(@token_uri))
  end

  def get_authorize_uri(scope : String? = nil, state : String? = nil) : String
    get_authorize_uri(scope, state) { }
  end

  # The block may add parameters.
  def get_authorize_uri(scope : String? = nil, state : String? = nil, & : URI::Params::Builder ->) : String
    @provider.url_of(@authorize_uri) do |form|
      add_given(form, client_id: @client_id, redirect_uri: @redirect_uri || "", response_type: "code", scope: scope, state: state)
      yield form
    end
  end

  def get_access_token_using_authorization_code(authorization_code : String) : AccessToken
    token_for(redirect_uri: @redirect_uri || "", grant_type: "authorization_code", code: authorization_code)
  end

  def get_access_token_using_resource_owner_credentials(username : String, password : String, scope : String? = nil) : AccessToken
    token_for(grant_type: "password", username: username, password: password, scope: scope)
  end

  def get_access_token_using_refresh_token(refresh_token : String?, scope : String? = nil) : AccessToken
    token_for(grant_type: "refresh_token", refresh_token: refresh_token, scope: scope)
  end

  def get_access_token_using_client_credentials(scope : String? = nil) : AccessToken
    token_for(grant_type: "client_credentials", scope: scope)
  end

  # The block adds to the form and the fields, which have the client's credentials already.
  def make_token_request(& : URI::Params::Builder, HTTP::Headers ->) : HTTP::Client::Response
    headers = DEFAULT_HEADERS.dup
    headers["Authorization"] = "Basic #{Base64.strict_encode("#{@client_id}:#{@client_secret}")}" if @auth_scheme.http_basic?
    body = URI::Params.build do |form|
      add_given(form, client_id: @client_id, client_secret: @client_secret) if @auth_scheme.request_body?
      yield form, headers
    end
    http_client.post(@provider.uri_of(@token_uri).request_target, headers, body)
  end

  private def token_for(**params) : AccessToken
    response = make_token_request { |form, _| add_given(form, **params) }
    response.success? ? AccessToken.from_json(response.body) : raise Error.new(response.body)
  end

  private def add_given(form : URI::Params::Builder, **params) : Nil
    params.each { |name, value| form.add(name.to_s, value) if value }
  end
end
