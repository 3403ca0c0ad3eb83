# Nodes in document order.
struct XML::NodeSet
  include Enumerable(Node)

  protected def initialize(@nodes : Array(Node))
  end

  def [](index : Int) : Node
    @nodes[index]
  end

  def size : Int32
    @nodes.size
  end

  def each(& : Node ->) : Nil
    @nodes.each { |node| yield node }
  end

  def to_s(io : IO) : Nil
    @nodes.join(io, '\n')
  end

  def inspect(io : IO) : Nil
    @nodes.inspect(io)
  end

  def pretty_print(pp : PrettyPrint) : Nil
    @nodes.pretty_print(pp)
  end
end

# The attributes of an element. They are found by name without a prefix.
class XML::Attributes
  include Enumerable(Node)

  def initialize(@node : Node)
  end

  def [](index : Int) : Node
    @node.attribute_nodes[index]
  end

  def [](name : String) : Node
    self[name]? || raise KeyError.new("Missing attribute: #{name}")
  end

  def []?(name : String) : Node?
    @node.attribute_nodes.find { |attribute| attribute.name == name }
  end

  def []=(name : String, value : _)
    raise Error.new("Can't set attribute of #{@node.type}") unless @node.element?
    raise Error.new("Invalid attribute name: #{name.inspect}") unless Text.name?(name)
    (find { |attribute| attribute.qualified_name == name } || @node.add_attribute(name, "")).content = value
    value
  end

  def delete(name : String) : String?
    self[name]?.try(&.tap(&.unlink).content)
  end

  def each(& : Node ->) : Nil
    @node.attribute_nodes.dup.each { |attribute| yield attribute }
  end

  def to_s(io : IO) : Nil
    to_a.inspect(io)
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end
end
