require "../http/client"

# :nodoc:
#
# The provider that an OAuth client talks to. A place on it is a path, or else a whole URL.
record Zoisite::OAuthProvider, scheme : String, host : String, port : Int32? do
  def uri_of(place : String) : URI
    uri = URI.parse(place)
    return uri if uri.host
    URI.new(scheme, host, port == URI.default_port(scheme) ? nil : port, uri.path, uri.query)
  end

  # The block's parameters come before those that *place* already has.
  def url_of(place : String, & : URI::Params::Builder ->) : String
    uri = uri_of(place)
    query = URI::Params.build do |form|
      yield form
      uri.query_params.each { |name, value| form.add(name, value) }
    end
    uri.tap(&.query = query).to_s
  end
end
