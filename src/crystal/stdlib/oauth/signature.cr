require "../http/client"

# :nodoc:
struct OAuth::Signature
  def initialize(@consumer_key : String, @consumer_secret : String, @oauth_token : String? = nil, @token_shared_secret : String? = nil, @extra_params : Hash(String, String)? = nil)
  end

  def authorization_header(request : HTTP::Request, tls : Bool, ts : String, nonce : String) : String
    params = own_params(ts, nonce).merge({"oauth_signature" => compute(request, tls, ts, nonce)})
    "OAuth " + params.join(", ") { |name, value| %(#{escape(name)}="#{escape(value)}") }
  end

  def compute(request : HTTP::Request, tls : Bool, ts : String, nonce : String) : String
    Base64.strict_encode(OpenSSL::HMAC.digest(:sha1, key, base_string(request, tls, ts, nonce)))
  end

  def key : String
    "#{escape(@consumer_secret)}&#{escape(@token_shared_secret || "")}"
  end

  def base_string(request : HTTP::Request, tls : Bool, ts : String, nonce : String) : String
    host = request.headers["Host"].downcase.rchop(tls ? ":443" : ":80")
    pairs = own_params(ts, nonce).to_a + request.query_params.to_a + form_pairs(request)
    normalized = pairs.map { |name, value| {escape(name), escape(value)} }.sort.join('&', &.join('='))
    {request.method, "#{tls ? "https" : "http"}://#{host}#{request.path}", normalized}.join('&') { |part| escape(part) }
  end

  private def own_params(ts : String, nonce : String) : Hash(String, String)
    params = {"oauth_consumer_key" => @consumer_key, "oauth_signature_method" => "HMAC-SHA1", "oauth_timestamp" => ts, "oauth_nonce" => nonce, "oauth_version" => "1.0"}
    @oauth_token.try { |token| params["oauth_token"] = token }
    @extra_params.try { |extra| params.merge!(extra) }
    params
  end

  # Reading the form uses up the body, so it is put back.
  private def form_pairs(request : HTTP::Request) : Array({String, String})
    body = request.body
    return [] of {String, String} unless body && request.headers["Content-Type"]? == "application/x-www-form-urlencoded"
    form = body.gets_to_end
    request.body = form
    URI::Params.parse(form).to_a
  end

  private def escape(text : String) : String
    URI.encode_www_form(text, space_to_plus: false)
  end
end
