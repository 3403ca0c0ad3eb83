# A part of a document: an element, an attribute, a stretch of text, a comment and so on.
class XML::Node
  enum Type
    {% for name in %w(NONE ELEMENT_NODE ATTRIBUTE_NODE TEXT_NODE CDATA_SECTION_NODE ENTITY_REF_NODE ENTITY_NODE PI_NODE COMMENT_NODE
                     DOCUMENT_NODE DOCUMENT_TYPE_NODE DOCUMENT_FRAG_NODE NOTATION_NODE HTML_DOCUMENT_NODE DTD_NODE ELEMENT_DECL
                     ATTRIBUTE_DECL ENTITY_DECL NAMESPACE_DECL XINCLUDE_START XINCLUDE_END DOCB_DOCUMENT_NODE) %}
      {{name.id}}
    {% end %}
  end

  private LABELS = {
    Type::ELEMENT_NODE => "Element", Type::ATTRIBUTE_NODE => "Attribute", Type::TEXT_NODE => "Text", Type::CDATA_SECTION_NODE => "CData",
    Type::PI_NODE => "ProcessingInstruction", Type::COMMENT_NODE => "Comment", Type::DOCUMENT_NODE => "Document", Type::DTD_NODE => "DTD",
    Type::HTML_DOCUMENT_NODE => "Document",
  }

  getter type : Type
  # Without a namespace's prefix.
  getter name : String
  getter namespace : Namespace?
  getter parent : Node?
  getter next : Node?
  getter previous : Node?
  getter(namespace_definitions : Array(Namespace)) { [] of Namespace }

  protected setter parent, :next, previous, namespace
  protected property first_child : Node?
  protected property last_child : Node?
  protected getter(attribute_nodes : Array(Node)) { [] of Node }
  # The text of a node that has no children.
  protected property value : String
  # Sorts nodes into document order: a number from the parser, then a rank among what hangs on the element with that number.
  protected getter order : {Int32, Int32}
  @document : Document?

  protected def initialize(@document : Document?, @type : Type, @name : String, @value : String, @order : {Int32, Int32})
  end

  {% for name, type in {element: :element_node, attribute: :attribute_node, text: :text_node, cdata: :cdata_section_node,
                        comment: :comment_node, processing_instruction: :pi_node, xml: :document_node,
                        fragment: :document_frag_node} %}
    def {{name}}? : Bool
      @type.{{type.id}}?
    end
  {% end %}

  def document : Document
    @document.as(Document)
  end

  def document? : Bool
    @type.document_node? || @type.html_document_node?
  end

  def root : Node?
    document.first_element_child
  end

  def encoding : String?
    document.encoding
  end

  def version : String?
    document.version
  end

  def errors : Array(Error)?
    document.errors
  end

  def name=(name : String) : String
    raise Error.new("Can't set name of XML #{@type}") if document? || text? || cdata? || comment?
    raise Error.new("Invalid node name: #{name.inspect}") unless Text.name?(name)
    @name = name
  end

  def attributes : Attributes
    Attributes.new(self)
  end

  def [](attribute : String) : String
    attributes[attribute].content
  end

  def []?(attribute : String) : String?
    attributes[attribute]?.try(&.content)
  end

  def []=(name : String, value : _)
    attributes[name] = value
  end

  def delete(name : String) : String?
    attributes.delete(name)
  end

  def children : NodeSet
    NodeSet.new(child_nodes)
  end

  def first_element_child : Node?
    @first_child.try { |child| child.element? ? child : child.next_element }
  end

  {% for side in %w(next previous) %}
    def {{side.id}}_sibling : Node?
      @{{side.id}}
    end

    def {{side.id}}_element : Node?
      node = @{{side.id}}
      while node && !node.element?
        node = node.{{side.id}}
      end
      node
    end
  {% end %}

  # The text of this node, or of all that it holds.
  def content : String
    return @type.dtd_node? ? "" : @value unless element? || document?
    descendants.join { |node| node.value if node.text? || node.cdata? }
  end

  def content=(content : _) : Nil
    text = content.to_s
    raise Error.new("Cannot escape a string that has a null character") if text.includes?('\0')
    return @value = text unless element?
    child_nodes.each(&.unlink)
    append(Node.new(document, :text_node, "text", text, {@order[0], Int32::MAX})) unless text.empty?
  end

  def text : String
    content
  end

  def text=(text : _) : Nil
    self.content = text
  end

  def inner_text : String
    content
  end

  # The namespaces that apply here, innermost first.
  def namespace_scopes : Array(Namespace)
    ([self.as(Node)] + ancestors).flat_map(&.namespace_definitions).uniq!(&.prefix)
  end

  def namespaces : Hash(String, String?)
    namespace_scopes.to_h { |scope| {scope.attribute_name, scope.href} }
  end

  # Takes the node out of its parent.
  def unlink : Nil
    parent = @parent || return
    parent.attribute_nodes.delete(self) if attribute?
    parent.first_child = @next if parent.first_child == self
    parent.last_child = @previous if parent.last_child == self
    @previous.try(&.next=(@next))
    @next.try(&.previous=(@previous))
    @parent = @previous = @next = nil
  end

  def to_xml(indent : Int = 2, indent_text : String = " ", options : SaveOptions = SaveOptions.xml_default) : String
    String.build { |io| to_xml(io, indent, indent_text, options) }
  end

  def to_xml(io : IO, indent : Int = 2, indent_text : String = " ", options : SaveOptions = SaveOptions.xml_default) : IO
    Text.write(io, Printer.new(indent_text * indent, options, encoding).print(self), encoding)
    io
  end

  def to_s(io : IO) : Nil
    to_xml(io)
  end

  def inspect(io : IO) : Nil
    io << "#<XML::" << LABELS[@type] << ":0x" << object_id.to_s(16)
    if text?
      io << ' ' << @value.inspect
    else
      io << " name=" << @name.inspect unless document?
      io << " content=" << @value.inspect if attribute?
      io << " attributes=" << attribute_nodes unless attribute_nodes.empty?
      io << " children=" << child_nodes if @first_child
    end
    io << '>'
  end

  def pretty_print(pp : PrettyPrint) : Nil
    pp.text(inspect)
  end

  protected def qualified_name : String
    @namespace.try(&.prefix).try { |prefix| "#{prefix}:#{@name}" } || @name
  end

  # Splits a declared prefix off the name. Only an element takes the default namespace.
  protected def resolve_namespace : Nil
    prefix, colon, local = @name.partition(':')
    return if colon.empty? && attribute?
    found = namespace_for(colon.empty? ? nil : prefix)
    return if found.nil? || found.href == ""
    @namespace, @name = found, local.presence || @name
  end

  protected def namespace_for(prefix : String?) : Namespace?
    own = @namespace_definitions.try &.find { |definition| definition.prefix == prefix }
    own || @parent.try(&.namespace_for(prefix)) || (document.xml_namespace if prefix == "xml")
  end

  protected def append(child : Node) : Node
    child.parent, child.previous = self, @last_child
    @last_child.try(&.next=(child))
    @first_child ||= child
    @last_child = child
  end

  protected def add_attribute(name : String, value : String) : Node
    last = attribute_nodes.last?
    added = Node.new(document, :attribute_node, name, value, {@order[0], last ? last.order[1] + 1 : 1})
    added.parent, added.previous = self, last
    last.try(&.next=(added))
    attribute_nodes << added
    added.tap(&.resolve_namespace)
  end

  protected def child_nodes : Array(Node)
    Node.chain(@first_child, &.next)
  end

  protected def ancestors : Array(Node)
    Node.chain(@parent, &.parent)
  end

  protected def descendants(found : Array(Node) = [] of Node) : Array(Node)
    child_nodes.each { |child| child.descendants(found << child) }
    found
  end

  protected def self.chain(node : Node?, & : Node -> Node?) : Array(Node)
    nodes = [] of Node
    while node
      nodes << node
      node = yield node
    end
    nodes
  end
end

class XML::Document < XML::Node
  getter version : String? = "1.0"
  getter encoding : String?
  # The mistakes that did not stop the parser.
  getter errors : Array(Error)?

  protected setter version, encoding, errors
  protected property standalone : String?
  protected getter(xml_namespace : Namespace) { Namespace.new(self, "xml", "http://www.w3.org/XML/1998/namespace") }

  protected def initialize(type : Type = :document_node)
    super(nil, type, "document", "", {0, 0})
  end

  def document : Document
    self
  end
end

class XML::Namespace
  getter document : Document
  getter prefix : String?
  getter href : String?

  protected def initialize(@document : Document, @prefix : String?, @href : String?)
  end

  def to_s(io : IO) : Nil
    io << "#<XML::Namespace:0x" << object_id.to_s(16)
    io << " prefix=" << @prefix.inspect if @prefix
    io << " href=" << @href.inspect << '>'
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  protected def attribute_name : String
    @prefix ? "xmlns:#{@prefix}" : "xmlns"
  end
end
