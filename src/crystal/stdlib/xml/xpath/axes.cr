# :nodoc:
module XML::XPath
  # The nodes along an axis, nearest first.
  def self.along(axis : String, node : Node) : Array(Node)
    case axis
    when "self"               then [node] of Node
    when "child"              then node.child_nodes
    when "attribute"          then node.attribute_nodes
    when "parent"             then Node.chain(node.parent) { nil }
    when "ancestor"           then node.ancestors
    when "ancestor-or-self"   then node.ancestors.unshift(node)
    when "descendant"         then node.descendants
    when "descendant-or-self" then node.descendants([node] of Node)
    when "following-sibling"  then Node.chain(node.attribute? ? nil : node.next, &.next)
    when "preceding-sibling"  then Node.chain(node.attribute? ? nil : node.previous, &.previous)
    when "following"          then beside(node, "following-sibling").flat_map { |other| along("descendant-or-self", other) }
    when "preceding"          then beside(node, "preceding-sibling").flat_map { |other| along("descendant-or-self", other).reverse! }
    else                           raise Error.new("The XPath axis '#{axis}' is not supported by zoisite")
    end
  end

  private def self.beside(node : Node, side : String) : Array(Node)
    along("ancestor-or-self", node).flat_map { |outer| along(side, outer) }
  end
end
