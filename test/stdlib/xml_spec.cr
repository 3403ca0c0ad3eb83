require "spec"
require "xml"

private FERRIES = XML.parse(<<-XML)
  <?xml version="1.0" encoding="UTF-8"?>
  <!DOCTYPE fleet SYSTEM "fleet.dtd">
  <fleet xmlns:t="urn:tide">
    <ferry id="1"><name>Ærø &amp; back</name><berths>120</berths></ferry>
    <ferry id="2" t:draught="3.5"><name><![CDATA[<Skua>]]></name><berths>80</berths><!--laid up--></ferry>
  </fleet>
  XML

describe XML do
  it "builds a tree that can be walked" do
    ferry = FERRIES.root.not_nil!.first_element_child.not_nil!
    {ferry["id"], ferry["flag"]?, ferry.content}.should eq({"1", nil, "Ærø & back120"})
    ferry.next_element.not_nil!.attributes["draught"].namespace.try(&.href).should eq("urn:tide")
  end

  it "indents only where no text would change" do
    XML.parse("<a><b>é<c/></b><d k='&#10;'/></a>").to_s.should eq(<<-XML + "\n")
      <?xml version="1.0"?>
      <a>
        <b>&#xE9;<c/></b>
        <d k="&#10;"/>
      </a>
      XML
    XML.parse("<a> <b> </b> x <c/> </a>", :noblanks).root.to_s.should eq("<a><b> </b> x <c/> </a>")
  end

  it "reads and writes a declared encoding" do
    source = %(<?xml version="1.0" encoding="ISO-8859-1"?>\n<a>\xe9&#8364;</a>\n)
    {XML.parse(source).content, XML.parse(source).to_s}.should eq({"é€", source})
  end

  it "can be edited" do
    root = XML.parse("<a x='1'><b><c/></b><d/></a>").root.not_nil!
    root["y"] = "<"
    root.delete("x").should eq("1")
    root.children[0].content = "a&b"
    root.children[1].unlink
    root.to_xml(options: :as_xml).should eq(%(<a y="&lt;"><b>a&amp;b</b></a>))
  end

  it "refuses what is not well formed, with its line" do
    {
      "<a>\n</b>"        => {"mismatch: a line 1 and b", 2},
      "<a>\n\n<b/>"      => {"Premature end of data in tag a", 3},
      "<a/><b/>"         => {"Extra content", 1},
      "<a k='1' k='2'/>" => {"Attribute k redefined", 1},
      "<a>&nbsp;</a>"    => {"Entity 'nbsp' not defined", 1},
      "<a>&#xD800;</a>"  => {"Invalid character reference", 1},
      "<a>\xff</a>"      => {"not proper UTF-8", 1},
      "<a>" * 300        => {"Excessive depth", 1},
    }.each do |source, (message, line)|
      expect_raises(XML::Error, message) { XML.parse(source) }.line_number.should eq(line)
    end
    expect_raises(XML::Error, "DTDLOAD is not supported") { XML.parse("<a/>", :dtdload) }
  end

  it "answers XPath queries" do
    {
      "sum(//berths) div count(//ferry)"                   => 100.0,
      "string(//ferry[berths < $most]/name)"               => "<Skua>",
      "string(//ferry[@t:draught]/@id)"                    => "2",
      "name((//berths)[last()]/preceding::*[2])"           => "berths",
      "count(//name[1] | //name/ancestor::*)"              => 5.0,
      "//berths = 80 and not(//comment()[. = 'afloat'])"   => true,
      "translate(substring('12345', 1.5, 2.6), '23', 'x')" => "x4",
    }.each { |query, expected| FERRIES.xpath(query, variables: {"most" => 100}).should eq(expected) }
    FERRIES.xpath_nodes("/fleet/*/@id").map(&.content).should eq(%w(1 2))
  end

  it "names what is wrong with a query" do
    {"//a[" => "unexpected end", "id('1')" => "Unregistered function: id", "//u:a" => "prefix: u", "namespace::*" => "not supported"}
      .each { |query, message| expect_raises(XML::Error, message) { FERRIES.xpath(query) } }
  end

  it "writes a document as it goes" do
    built = XML.build(indent: 1) do |xml|
      xml.element("t", "log", "urn:tide", day: 1) do
        xml.element("note") { xml.text "1 < 2" }
        xml.element("raw") { xml.cdata "]]>" }
      end
    end
    built.should eq(<<-XML + "\n")
      <?xml version="1.0"?>
      <t:log day="1" xmlns:t="urn:tide">
       <note>1 &lt; 2</note>
       <raw><![CDATA[]]]]><![CDATA[>]]></raw>
      </t:log>
      XML
    expect_raises(XML::Error, "Invalid element name: 'a b'") { XML.build(&.element("a b")) }
  end
end

describe "XML.parse_html" do
  {
    "hello <b>x</b> &eacute;&amp &#65;"              => "<body><p>hello <b>x</b> é&amp;amp A</p></body>",
    "<title>T</title><p>a<p>b<div>c</p></div>"       => "<head><title>T</title></head><body><p>a</p><p>b</p><div>c</div></body>",
    "<ul><li>1<li>2<ul><li>3</ul></ul>"              => "<body><ul><li>1</li><li>2<ul><li>3</li></ul></li></ul></body>",
    "<IMG SRC=a.png alt='x &lt; y' checked><br>"     => %(<body><img src="a.png" alt="x &lt; y" checked="checked"/><br/></body>),
    "<script>if (a<b) x('<p>')</script>"             => "<head><script><![CDATA[if (a<b) x('<p>')]]></script></head>",
    "<table><tr><td>1<td>2<tr><td><b>3</table>"      => "<body><table><tr><td>1</td><td>2</td></tr><tr><td><b>3</b></td></tr></table></body>",
    "<div><span>a</div>b</span><!-- c --><p>a < b" => "<body><div><span>a</span></div>b<!-- c --><p>a &lt; b</p></body>",
  }.each do |text, tree|
    it "repairs #{text}" do
      XML.parse_html(text).root.not_nil!.to_xml(options: :as_xml).should eq("<html>#{tree}</html>")
    end
  end

  it "implies nothing when told not to" do
    XML.parse_html("<i>b</i>", XML::HTMLParserOptions[NOIMPLIED, NODEFDTD]).children.map(&.name).should eq(["i"])
  end

  it "refuses an empty document, and one nested without end" do
    expect_raises(XML::Error, "Document is empty") { XML.parse_html("") }
    expect_raises(XML::Error, "Excessive depth") { XML.parse_html("<div>" * 300) }
  end
end
