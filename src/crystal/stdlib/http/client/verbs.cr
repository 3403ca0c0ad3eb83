# The short ways to make a request. A class method takes a whole URL, and uses a connection of its own.
class HTTP::Client
  def exec(method : String, path : String, headers : Headers? = nil, body : BodyType = nil) : Response
    exec(Request.new(method, path, headers, body))
  end

  def exec(method : String, path : String, headers : Headers? = nil, body : BodyType = nil, &)
    exec(Request.new(method, path, headers, body)) { |response| yield response }
  end

  def self.exec(method : String, url : String | URI, headers : Headers? = nil, body : BodyType = nil, tls : TLSContext = nil) : Response
    once(url, headers, tls) { |client, path, fields| client.exec(method, path, fields, body) }
  end

  def self.exec(method : String, url : String | URI, headers : Headers? = nil, body : BodyType = nil, tls : TLSContext = nil, &)
    once(url, headers, tls) { |client, path, fields| client.exec(method, path, fields, body) { |response| yield response } }
  end

  {% for verb in %w(get post put head delete patch options) %}
    {% for streams in [false, true] %}
      {% takes = streams ? ", &".id : "".id %}
      {% passes = streams ? "{ |response| yield response }".id : "".id %}

      def {{verb.id}}(path : String, headers : Headers? = nil, body : BodyType = nil{{takes}})
        exec({{verb.upcase}}, path, headers, body) {{passes}}
      end

      def {{verb.id}}(path : String, headers : Headers? = nil, *, form : String | IO | Hash | NamedTuple | URI::Params{{takes}})
        exec({{verb.upcase}}, path, Client.form_headers(headers), Client.form_body(form)) {{passes}}
      end

      def self.{{verb.id}}(url : String | URI, headers : Headers? = nil, body : BodyType = nil, tls : TLSContext = nil{{takes}})
        exec({{verb.upcase}}, url, headers, body, tls) {{passes}}
      end

      def self.{{verb.id}}(url : String | URI, headers : Headers? = nil, tls : TLSContext = nil, *, form : String | IO | Hash | NamedTuple | URI::Params{{takes}})
        exec({{verb.upcase}}, url, form_headers(headers), form_body(form), tls) {{passes}}
      end
    {% end %}
  {% end %}

  protected def self.form_headers(headers : Headers?) : Headers
    (headers.try(&.dup) || Headers.new).tap { |fields| fields["Content-Type"] = "application/x-www-form-urlencoded" }
  end

  protected def self.form_body(form : _) : String | IO
    form.is_a?(String | IO) ? form : form.is_a?(URI::Params) ? form.to_s : URI::Params.encode(form)
  end

  private def self.once(url : String | URI, headers : Headers?, tls : TLSContext, &)
    uri = url.is_a?(URI) ? url : URI.parse(url.includes?("://") ? url : "http://#{url}")
    fields = headers.try(&.dup) || Headers.new
    fields["Connection"] ||= "close"
    new(uri, tls) do |client|
      user, password = uri.user, uri.password
      client.basic_auth(user, password) if user && password
      yield client, uri.request_target, fields
    end
  end
end
