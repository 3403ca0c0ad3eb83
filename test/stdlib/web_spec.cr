require "spec"
require "base64"
require "ecr"
require "html"
require "http"
require "mime/multipart"
require "uri"
require "uri/params/serializable"

private record WebQuery, term : String, page : Int32 = 1, tags : Array(String)? = nil do
  include URI::Params::Serializable
end

describe HTML do
  it "escapes markup" do
    HTML.escape(%(<a b="é">&')).should eq("&lt;a b=&quot;é&quot;&gt;&amp;&#39;")
  end

  it "unescapes once, and leaves what is no reference" do
    HTML.unescape("&eacute;&#x1F600;&amp;lt; &copy2 &nosuch; &#7; \xff").should eq("é😀&lt; ©2 &nosuch; &#7; \xff")
  end
end

describe Base64 do
  it "encodes in both alphabets" do
    Base64.strict_encode(Bytes[251, 255]).should eq("+/8=")
    Base64.urlsafe_encode(Bytes[251, 255], padding: false).should eq("-_8")
    Base64.encode("x" * 46).lines.map(&.size).should eq([60, 4])
  end

  it "decodes what it encodes and refuses the rest" do
    Base64.decode_string(Base64.encode("çà" * 40)).should eq("çà" * 40)
    expect_raises(Base64::Error, "Unexpected byte 0x21 at position 2") { Base64.decode("ab!d") }
    expect_raises(Base64::Error, "Wrong size") { Base64.decode("abcde") }
  end
end

describe URI do
  it "splits a URL and puts it together again" do
    text = "https://a%40b:pw@[::1]:8443/x/y?q=1#top"
    uri = URI.parse(text)
    {uri.user, uri.hostname, uri.port, uri.request_target}.should eq({"a@b", "::1", 8443, "/x/y?q=1"})
    uri.to_s.should eq(text)
    expect_raises(URI::Error, "bad port") { URI.parse("http://host:8x/") }
  end

  it "resolves and relativizes" do
    base = URI.parse("http://host/docs/guide/start.html")
    base.resolve("../api/./index.html?v=2").to_s.should eq("http://host/docs/api/index.html?v=2")
    base.relativize("http://host/docs/api/").to_s.should eq("../api/")
  end

  it "encodes paths, forms and host names" do
    URI.encode_path("/a b/é+").should eq("/a%20b/%C3%A9%2B")
    URI::Params.parse("a=1&b=x+y%21&a=2").to_a.should eq([{"a", "1"}, {"a", "2"}, {"b", "x y!"}])
    URI::Punycode.to_ascii("bücher.example").should eq("xn--bcher-kva.example")
    URI::Punycode.decode("bcher-kva").should eq("bücher")
  end

  it "fills a type from a form" do
    query = WebQuery.from_www_form("term=a+b&tags=x&tags=y")
    query.should eq(WebQuery.new("a b", 1, ["x", "y"]))
    query.to_www_form.should eq("term=a+b&page=1&tags=x&tags=y")
    expect_raises(URI::SerializableError, "'term'") { WebQuery.from_www_form("page=2") }
  end
end

describe MIME do
  it "looks types up by extension" do
    MIME.register(".zoisite-spec", "text/x-sample; charset=utf-8")
    MIME.from_filename("a.ZOISITE-SPEC").should eq("text/x-sample; charset=utf-8")
    MIME.extensions("text/x-sample").should eq(Set{".zoisite-spec"})
  end
end

describe ECR do
  it "trims around tags, and keeps template text as text" do
    items = [1, 2]
    ECR.render("#{__DIR__}/fixtures/list.ecr").should eq(%(  * 1 "\#{x}" \\ é\n  * 2 "\#{x}" \\ é\n<%= kept %>\n))
  end
end

describe HTTP do
  it "matches header names in any case" do
    headers = HTTP::Headers{"Accept" => "a"}.add("accept", "b")
    {headers["ACCEPT"], headers.serialize}.should eq({"a,b", "Accept: a\r\nAccept: b\r\n"})
    expect_raises(ArgumentError, "invalid character '\\n'") { headers["X"] = "a\nb" }
  end

  it "reads and writes cookies" do
    line = "id=7; path=/; expires=Thu, 01 Jan 1970 00:00:00 GMT; Secure; SameSite=Lax"
    cookie = HTTP::Cookies.from_server_headers(HTTP::Headers{"Set-Cookie" => line})["id"]
    {cookie.to_set_cookie_header, cookie.expired?}.should eq({line, true})
    HTTP::Cookies.from_client_headers(HTTP::Headers{"Cookie" => "a=1; junk; b=2é"}).map(&.value).should eq(%w(1 2))
  end

  it "describes a status" do
    status = HTTP::Status.new(404)
    {status.not_found?, status.client_error?, status.description}.should eq({true, true, "Not Found"})
    expect_raises(ArgumentError, "Invalid HTTP status code: 1000") { HTTP::Status.new(1000) }
  end
end

describe "MIME messages" do
  it "parses a media type" do
    type = MIME::MediaType.parse(%(Text/Plain; name*=utf-8''%C3%A9; note="a; b"))
    {type.media_type, type["name"], type["note"]}.should eq({"text/plain", "é", "a; b"})
    expect_raises(MIME::Error, "Duplicate key") { MIME::MediaType.parse("a/b; x=1; x=2") }
  end

  it "reads back the parts that it builds" do
    body = MIME::Multipart.build("edge") { |builder| 2.times { |n| builder.body_part(HTTP::Headers{"N" => n.to_s}, "--edg#{n}") } }
    parts = [] of {String, String}
    MIME::Multipart.parse(IO::Memory.new(body), "edge") { |headers, io| parts << {headers["N"], io.gets_to_end} }
    parts.should eq([{"0", "--edg0"}, {"1", "--edg1"}])
  end
end

private module Tenfold
  def self.from_www_form(params, name)
    params[name].to_i * 10
  end
end

private struct Converted(T)
  include URI::Params::Serializable

  @[URI::Params::Field(converter: T)]
  getter value : Int32
end

describe URI::Params::Serializable do
  it "looks a converter up from the type that names it" do
    Converted(Tenfold).from_www_form("value=4").value.should eq(40)
  end
end
