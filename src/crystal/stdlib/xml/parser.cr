# :nodoc:
#
# Builds the tree of a document. A document type is kept as it is written, and has no effect.
class XML::Parser
  private UNSUPPORTED = ParserOptions[DTDLOAD, DTDATTR, DTDVALID, XINCLUDE, NSCLEAN]
  private ENTITIES    = {"amp" => "&", "lt" => "<", "gt" => ">", "quot" => "\"", "apos" => "'"}
  private QUOTED      = /"[^"]*"|'[^']*'/
  private DOCTYPE     = /\s+(#{Text::NAME})(?:#{QUOTED}|[^"'\[>])*+(?:\[(?:<!--.*?-->|#{QUOTED}|[^"'\]])*+\]\s*)?>/m
  private REFERENCE   = /&(?:#(\d+);|#x([[:xdigit:]]+);|(#{Text::NAME});)?/
  private FORBIDDEN   = /[\x00-\x08\x0B\x0C\x0E-\x1F\x{FFFE}\x{FFFF}]/

  @document = Document.new
  @open : Node
  # Where the start tag of each open element is.
  @starts = [] of Int32
  @with_text = Set(Node).new
  @count = 0
  @scanner : StringScanner

  def initialize(source : String, @options : ParserOptions)
    refused = options & UNSUPPORTED
    raise Error.new("#{refused.inspect} is not supported by zoisite") unless refused.none?
    @open = @document
    @scanner = StringScanner.new(decoded(source).lchop('\uFEFF').gsub("\r\n", "\n").tr("\r", "\n"))
  end

  def parse : Document
    fail("Document is empty") if @scanner.eos?
    @scanner.string.index(FORBIDDEN).try { |at| fail("Invalid character #{@scanner.string[at].inspect}", at) }
    read_declaration if @scanner.skip(/\s*<\?xml(?=\s)/)
    until @scanner.eos?
      read_node
    end
    fail("Premature end of data in tag #{open_tag}") unless @open.document?
    fail("Start tag expected, '<' not found") unless @document.root
    @document
  end

  # Text that is valid UTF-8 is taken as that, since a String may have been decoded already.
  private def decoded(source : String) : String
    return source if source.valid_encoding?
    marked = {Bytes[0xff, 0xfe] => "UTF-16LE", Bytes[0xfe, 0xff] => "UTF-16BE"}[source.to_slice[0, 2]?]?
    encoding = marked || source.scrub[/\A<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/, 1]? || "UTF-8"
    raise Error.new("Input is not proper UTF-8, indicate encoding!", 1) if Text.utf8?(encoding)
    String.new(source.to_slice, encoding)
  rescue error : ArgumentError
    raise Error.new("Input is not in its declared encoding: #{error.message}", 1)
  end

  private def read_declaration : Nil
    fields = read_attributes
    @document.version, @document.encoding, @document.standalone = fields["version"]? || "1.0", fields["encoding"]?, fields["standalone"]?
    @scanner.skip("?>") || fail("parsing XML declaration: '?>' expected")
  end

  private def read_node : Nil
    case
    when text = @scanner.scan(/[^<]+/) then add_text(text)
    when @scanner.skip("</")           then read_end_tag
    when @scanner.skip("<!--")         then add(:comment_node, "comment", through("-->", "Comment not terminated"))
    when @scanner.skip("<![CDATA[")    then add_cdata(through("]]>", "CData section not finished"))
    when @scanner.skip("<!DOCTYPE")    then read_document_type
    when @scanner.skip("<?")           then add(:pi_node, read_name, through("?>", "Processing instruction not finished").lstrip)
    when @scanner.skip('<')            then read_start_tag
    end
  end

  private def read_document_type : Nil
    fail("DOCTYPE must come before the root element") if @document.root
    written = @scanner.scan(DOCTYPE) || fail("DOCTYPE improperly terminated")
    add(:dtd_node, @scanner[1], "<!DOCTYPE#{written}")
  end

  private def read_start_tag : Nil
    fail("Extra content at the end of the document") if @open.document? && @document.root
    depth_limit = @options.huge? ? 2048 : 256
    fail("Excessive depth in document: #{depth_limit}") if @starts.size > depth_limit
    start = @scanner.offset
    element = add(:element_node, read_name, "")
    declarations, plain = read_attributes.partition { |name, _| name == "xmlns" || name.starts_with?("xmlns:") }
    declarations.each { |name, href| element.namespace_definitions << Namespace.new(@document, name.lchop?("xmlns:"), href) }
    element.resolve_namespace
    note_unknown_prefix(element)
    plain.each { |name, value| note_unknown_prefix(element.add_attribute(name, value)) }
    return if @scanner.skip("/>")
    @scanner.skip('>') || fail("Couldn't find end of Start Tag #{element.qualified_name}")
    @starts << start
    @open = element
  end

  private def read_end_tag : Nil
    name = read_name
    parent = @open.parent || fail("Extra content at the end of the document")
    fail("Opening and ending tag mismatch: #{open_tag} and #{name}") unless name == @open.qualified_name
    @scanner.skip(/\s*>/) || fail("expected '>'")
    @starts.pop
    @open = parent
  end

  private def read_attributes : Hash(String, String)
    values = {} of String => String
    while @scanner.skip(/\s+/) && (name = @scanner.scan(Text::NAME))
      @scanner.skip(/\s*=\s*/) || fail("Specification mandates value for attribute #{name}")
      quoted = @scanner.scan(QUOTED) || fail(%(AttValue: " or ' expected))
      fail("Unescaped '<' not allowed in attributes values") if quoted.includes?('<')
      fail("Attribute #{name} redefined") if values.has_key?(name)
      values[name] = expanded(quoted[1..-2].tr("\t\n", "  "))
    end
    values
  end

  private def read_name : String
    @scanner.scan(Text::NAME) || fail("Invalid name")
  end

  private def through(closer : String, problem : String) : String
    (@scanner.scan_until(closer) || fail(problem)).rchop(closer)
  end

  private def add_text(text : String) : Nil
    blank = text.strip(" \t\n").empty?
    return if blank && (@open.document? || (@options.noblanks? && only_layout?))
    fail(@document.root ? "Extra content at the end of the document" : "Start tag expected, '<' not found") if @open.document?
    @with_text << @open if @options.noblanks?
    extend_text(expanded(text))
  end

  # Blank text means something if it is all that an element holds, or stands among other text.
  private def only_layout? : Bool
    return false if @with_text.includes?(@open) || @open["space"]? == "preserve"
    !(@open.first_child.nil? && @scanner.check("</"))
  end

  private def add_cdata(text : String) : Nil
    fail("CData section outside the root element") if @open.document?
    @options.nocdata? ? extend_text(text) : extend_text(text, :cdata_section_node)
  end

  # Neighbours of one kind make one node.
  private def extend_text(text : String, type : Node::Type = :text_node) : Nil
    last = @open.last_child
    last && last.type == type ? (last.value += text) : add(type, type.text_node? ? "text" : "#cdata-section", text)
  end

  private def add(type : Node::Type, name : String, value : String) : Node
    @open.append(Node.new(@document, type, name, value, {@count += 1, 0}))
  end

  private def expanded(text : String) : String
    return text unless text.includes?('&')
    text.gsub(REFERENCE) do |written, found|
      next ENTITIES[found[3]]? || fail("Entity '#{found[3]}' not defined: zoisite knows only XML's own five") if found[3]?
      fail("'&' must start a reference, such as &amp;") if written == "&"
      code = found[1]?.try(&.to_i?) || found[2]?.try(&.to_i?(16)) || 0
      fail("Invalid character reference #{written}") if code > Char::MAX_CODEPOINT || code.in?(0xd800..0xdfff) || code.chr.to_s =~ FORBIDDEN
      code.chr
    end
  end

  private def note_unknown_prefix(node : Node) : Nil
    prefix, colon, local = node.name.partition(':')
    return if colon.empty? || node.namespace
    (@document.errors ||= [] of Error) << Error.new("Namespace prefix #{prefix} on #{local} is not defined", line_at(@scanner.offset))
  end

  private def open_tag : String
    "#{@open.name} line #{line_at(@starts.last)}"
  end

  private def line_at(offset : Int32) : Int32
    @scanner.string[0, offset].count('\n') + 1
  end

  private def fail(problem : String, offset : Int32 = @scanner.offset) : NoReturn
    raise Error.new(problem, line_at(offset))
  end
end
