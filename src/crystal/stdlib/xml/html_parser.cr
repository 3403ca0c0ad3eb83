require "../html"

# :nodoc:
#
# Builds a tree from any text. It repairs by the rules of HTML 4, as libxml2 does, and not as a browser does.
class XML::HTMLParser
  private DEFAULT_TYPE = %(<!DOCTYPE html PUBLIC "-//W3C//DTD HTML 4.0 Transitional//EN" "http://www.w3.org/TR/REC-html40/loose.dtd">)
  private MAX_DEPTH    = 256
  private TAG_NAME     = /[A-Za-z_:][\w:.-]*/
  private ATTRIBUTE    = /([A-Za-z_:.][\w:.-]*)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|([^\s>]*)))?/
  private REFERENCE    = /&(?:#\d+;?|#[xX][[:xdigit:]]+;?|\w+;)/

  private VOID    = %w(area base basefont br col frame hr img input isindex link meta param)
  private IN_HEAD = %w(script style meta link title base)
  private BLOCKS  = %w(address blockquote body caption center col colgroup dd dir div dl dt fieldset form frameset h1 h2 h3 h4 h5 h6 head
                      hr li listing menu ol p pre table tbody td tfoot th title tr ul xmp)
  private CELL_ENDS = %w(tbody td tfoot th tr)
  # Attributes that stand for their own name when they have no value.
  private SWITCHES = %w(checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected)

  # The start tags that end each element without its end tag.
  private ENDED_BY = {
    "p" => BLOCKS, "head" => BLOCKS - %w(caption center col colgroup head tbody td tfoot th title tr) + %w(a b br code em i img span strong),
    "li" => %w(li), "dt" => %w(dd dl), "dd" => %w(dt), "option" => %w(optgroup option), "a" => %w(a fieldset table td th),
    "td" => CELL_ENDS, "th" => CELL_ENDS, "tr" => %w(tbody tfoot tr), "thead" => %w(tbody tfoot), "tbody" => %w(tbody tfoot),
    "tfoot" => %w(tbody), "caption" => %w(col colgroup tbody tfoot thead tr), "colgroup" => %w(colgroup tbody tfoot thead tr),
    "b" => %w(center p td th), "i" => %w(center p td th), "u" => %w(center p td th), "font" => %w(center td th), "span" => %w(td th),
  }
  private HEADING_ENDS = %w(fieldset form li p table)

  # An end tag cannot close an element that ranks above its own.
  private RANKS = {"div" => 1, "td" => 2, "th" => 2, "tr" => 3, "thead" => 4, "tbody" => 4, "tfoot" => 4, "table" => 5,
                   "head" => 6, "body" => 6, "html" => 7}

  @document = Document.new(:html_document_node)
  @open = [] of Node
  @seen = Set(String).new
  @count = 0
  @scanner : StringScanner

  def initialize(source : String, @options : HTMLParserOptions)
    @scanner = StringScanner.new(source.scrub.lchop('\uFEFF').tr("\0", " "))
    @document.encoding, @document.standalone = "utf-8", "yes"
  end

  def parse : Document
    raise Error.new("Document is empty") if @scanner.eos?
    @scanner.skip(/\s+/)
    add(:dtd_node, "html", DEFAULT_TYPE) unless @options.nodefdtd? || @scanner.check(/(?:<!--.*?-->\s*|<\?[^>]*>\s*)*+<!doctype/im)
    until @scanner.eos?
      read_node
    end
    @document
  end

  private def read_node : Nil
    case
    when @scanner.scan(/<!--(.*?)(?:--!?>|\z)/m)         then add(:comment_node, "comment", @scanner[1])
    when @scanner.scan(/<!doctype\s*([^\s>]*)([^>]*)>?/i) then add_document_type(@scanner[1], @scanner[2])
    when @scanner.scan(/<\?(#{TAG_NAME})\s*([^>]*)>?/)   then add(:pi_node, @scanner[1], @scanner[2])
    when @scanner.scan(/<\/(#{TAG_NAME})[^>]*>?/)        then close(@scanner[1].downcase)
    when @scanner.scan(/<(#{TAG_NAME})/)                 then read_start_tag(@scanner[1].downcase)
    when text = @scanner.scan(/[^<]+|</)                 then add_text(text)
    end
  end

  private def add_document_type(name : String, rest : String) : Nil
    add(:dtd_node, name, "<!DOCTYPE #{name}#{rest.rstrip}>") if @open.empty? && !@document.root
  end

  private def read_start_tag(name : String) : Nil
    attributes = read_attributes
    empty = @scanner.scan(/\/?>/) == "/>"
    end_those_before(name)
    open_implied(name)
    return if name.in?("html", "body") && inside?(name) || name == "head" && @open.size > 1
    element = open(name)
    attributes.each { |key, value| element.add_attribute(key, value) }
    if empty || VOID.includes?(name)
      @open.pop
    elsif name.in?("script", "style")
      @scanner.scan(/.*?(?=<\/#{name}|\z)/im).presence.try { |code| add(:cdata_section_node, "#cdata-section", code) }
    end
  end

  private def read_attributes : Hash(String, String)
    values = {} of String => String
    until @scanner.check(/\s*(?:\/?>|\z)/)
      next if @scanner.skip(/\s+/)
      if @scanner.scan(ATTRIBUTE)
        name = @scanner[1].downcase
        values.put_if_absent(name, expanded(@scanner[2]? || @scanner[3]? || @scanner[4]? || (SWITCHES.includes?(name) ? name : "")))
      else
        @scanner.skip(/[^\s>](?:(?!\/>)[^\s>])*/)
      end
    end
    @scanner.skip(/\s+/)
    values
  end

  private def end_those_before(name : String) : Nil
    while current = @open.last?.try(&.name)
      enders = current.in?("h1", "h2", "h3", "h4", "h5", "h6") ? HEADING_ENDS : ENDED_BY[current]?
      break unless enders.try(&.includes?(name))
      @open.pop
    end
  end

  # The `html`, `head` and `body` that the text leaves out.
  private def open_implied(name : String) : Nil
    return if @options.noimplied? || name == "html"
    open("html") if @open.empty?
    return if name.in?("head", "body", "frame", "frameset", "noframes")
    if @open.size == 1 && IN_HEAD.includes?(name)
      open("head") unless @seen.includes?("head") || @seen.includes?("body")
    elsif !@seen.includes?("body") && !inside?("head")
      open("body")
    end
  end

  private def open(name : String) : Node
    raise Error.new("Excessive depth in document: #{MAX_DEPTH}") if @open.size > MAX_DEPTH
    @seen << name
    add(:element_node, name, "").tap { |element| @open << element }
  end

  private def inside?(name : String) : Bool
    @open.any? { |element| element.name == name }
  end

  private def close(name : String) : Nil
    index = @open.rindex { |element| element.name == name || RANKS.fetch(element.name, 0) > RANKS.fetch(name, 0) }
    if index && @open[index].name == name
      @open.pop(@open.size - index)
    else
      (@document.errors ||= [] of Error) << Error.new("Unexpected end tag : #{name}")
    end
  end

  private def add_text(text : String) : Nil
    loose = @open.empty? || @open.last.name.in?("html", "head")
    if text.blank?
      return if @open.empty? || (loose && @options.noblanks?)
    elsif loose
      end_those_before("p")
      open_implied("p")
      open("p")
    end
    last = @open.last.last_child
    last && last.text? ? (last.value += expanded(text)) : add(:text_node, "text", expanded(text))
  end

  private def expanded(text : String) : String
    text.includes?('&') ? text.gsub(REFERENCE) { |reference| HTML.unescape(reference) } : text
  end

  private def add(type : Node::Type, name : String, value : String) : Node
    (@open.last? || @document).append(Node.new(@document, type, name, value, {@count += 1, 0}))
  end
end
