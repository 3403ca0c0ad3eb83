# Remembers the object that each anchored node became, so that its aliases are that same object.
class YAML::ParseContext
  private abstract class Held
  end

  private class Holder(T) < Held
    getter object : T

    def initialize(@object : T)
    end
  end

  @anchored = {} of Nodes::Node => Held
  getter? typed : Bool

  def initialize(@typed : Bool = true)
  end

  def record_anchor(node : Nodes::Node, object : T) : Nil forall T
    @anchored[node] = Holder(T).new(object) if node.anchor
  end

  # Yields the object for an alias, if one of that type has been recorded.
  def read_alias(node : Nodes::Node, type : T.class, &) : Nil forall T
    held = @anchored[node.resolved]? if node.is_a?(Nodes::Alias)
    yield held.object if held.is_a?(Holder(T))
  end

  def read_alias?(node : Nodes::Node, type : T.class, &) : Nil forall T
    read_alias(node, type) { |object| yield object }
  end
end
