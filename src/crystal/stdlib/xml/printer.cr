# :nodoc:
#
# Writes a tree as text. An element's children are indented unless text is among them, since that would change it.
class XML::Printer
  @out = String::Builder.new

  def initialize(@indent : String, @options : SaveOptions, @encoding : String?)
    refused = options & SaveOptions[XHTML, AS_HTML, WSNONSIG]
    raise Error.new("#{refused.inspect} is not supported by zoisite") unless refused.none?
  end

  def print(node : Node) : String
    write(node, @options.format? ? 0 : nil)
    @out.to_s
  end

  # *depth* is nil where nothing is indented.
  private def write(node : Node, depth : Int32?) : Nil
    case node
    when Document                 then write_document(node, depth)
    when .element?                then write_element(node, depth)
    when .attribute?              then write_attribute(node.qualified_name, node.value)
    when .text?                   then @out << Text.escape(node.value, Text::IN_CONTENT, @encoding)
    when .cdata?                  then @out << "<![CDATA[" << Text.cdata_safe(node.value) << "]]>"
    when .comment?                then @out << "<!--" << node.value << "-->"
    when .processing_instruction? then @out << "<?" << node.name << (' ' unless node.value.empty?) << node.value << "?>"
    else                               @out << node.value
    end
  end

  private def write_document(document : Document, depth : Int32?) : Nil
    unless @options.no_decl?
      @out << "<?xml"
      fields = {"version" => document.version, "encoding" => @encoding, "standalone" => document.standalone}
      fields.each { |name, value| write_attribute(name, value) if value }
      @out << "?>\n"
    end
    document.children.each do |child|
      write(child, depth)
      @out << '\n'
    end
  end

  private def write_element(element : Node, depth : Int32?) : Nil
    @out << '<' << element.qualified_name
    element.namespace_definitions.each { |definition| write_attribute(definition.attribute_name, definition.href.to_s) }
    element.attributes.each { |attribute| write(attribute, nil) }
    children = element.child_nodes
    return @out << "/>" if children.empty? && !@options.no_empty?
    depth = nil if children.empty? || children.any? { |child| child.text? || child.cdata? }
    @out << '>'
    children.each do |child|
      start_line(depth.try(&.succ))
      write(child, depth.try(&.succ))
    end
    start_line(depth)
    @out << "</" << element.qualified_name << '>'
  end

  private def write_attribute(name : String, value : String) : Nil
    @out << ' ' << name << "=\"" << Text.escape(value, Text::IN_ATTRIBUTE, @encoding) << '"'
  end

  private def start_line(depth : Int32?) : Nil
    @out << '\n' << @indent * depth if depth
  end
end
