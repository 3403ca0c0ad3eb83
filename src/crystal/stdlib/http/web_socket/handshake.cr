require "../../digest/sha1"

# Opening a WebSocket as a client.
class HTTP::WebSocket::Protocol
  private KEY_SUFFIX = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"

  # What a server answers to a client's key.
  def self.key_challenge(key : String) : String
    ::Digest::SHA1.base64digest(key + KEY_SUFFIX)
  end

  def self.new(uri : URI | String, headers : Headers = Headers.new)
    uri = URI.parse(uri) if uri.is_a?(String)
    host = uri.hostname.presence || raise ArgumentError.new("No host or path specified which are required.")
    headers = headers.dup
    headers["Authorization"] ||= "Basic #{Base64.strict_encode("#{uri.user}:#{uri.password}")}" if uri.user && uri.password
    new(host, uri.request_target, uri.port, uri.scheme.in?("wss", "https"), headers)
  end

  def self.new(host : String, path : String, port : Int? = nil, tls : Client::TLSContext = nil, headers : Headers = Headers.new)
    key = Random::Secure.base64(16)
    request = Request.new("GET", path.presence || "/", headers)
    request.headers.merge!({"Connection" => "Upgrade", "Upgrade" => "websocket", "Sec-WebSocket-Version" => VERSION, "Sec-WebSocket-Key" => key})
    client = Client.new(host, port, tls)
    client.compress = false
    connection = client.upgrade(request) do |response|
      raise Socket::Error.new("Handshake got denied. Status code was #{response.status_code}.") unless response.status.switching_protocols?
      next if response.headers["Sec-WebSocket-Accept"]? == key_challenge(key)
      raise Socket::Error.new("Handshake got denied. Server did not verify WebSocket challenge.")
    end
    new(connection, masked: true)
  end
end
