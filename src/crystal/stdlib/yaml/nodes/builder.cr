module YAML::Nodes
  # Builds a tree. An object that is given twice as a `reference` becomes an anchor and an alias.
  class Builder
    getter document : Document = Document.new
    @open = [] of Node
    @written = {} of UInt64 => Node
    @anchors = 0

    def alias(anchor : String) : Nil
      add(Alias.new(anchor), anchor, nil, nil)
    end

    def merge(anchor : String) : Nil
      scalar("<<")
      self.alias(anchor)
    end

    def scalar(value : _, anchor : String? = nil, tag : String? = nil, style : ScalarStyle = :any, reference : Reference? = nil) : Nil
      add(Scalar.new(value.to_s).tap(&.style=(style)), anchor, tag, reference)
    end

    def sequence(anchor : String? = nil, tag : String? = nil, style : SequenceStyle = :any, reference : _ = nil, &) : Nil
      return unless open(Sequence.new.tap(&.style=(style)), anchor, tag, reference)
      yield
      close
    end

    def mapping(anchor : String? = nil, tag : String? = nil, style : MappingStyle = :any, reference : _ = nil, &) : Nil
      return unless open(Mapping.new.tap(&.style=(style)), anchor, tag, reference)
      yield
      close
    end

    # :nodoc:
    def open(node : Sequence | Mapping, anchor : String?, tag : String?, reference : _) : Bool
      add(node, anchor, tag, reference).tap { |added| @open << node if added }
    end

    # :nodoc:
    def close : Nil
      @open.pop
    end

    # :nodoc:
    def innermost : Node?
      @open.last?
    end

    # :nodoc:
    def unfinished : Array(Node)
      @open
    end

    # :nodoc:
    def depth : Int32
      @open.size
    end

    # Gives false if an alias was added in the node's place.
    private def add(node : Node, anchor : String?, tag : String?, reference : _) : Bool
      node.anchor, node.tag = anchor, tag
      first = reference.is_a?(Reference) ? @written.put_if_absent(reference.object_id, node) : node
      added = first.same?(node) ? node : Alias.new(first.anchor ||= (@anchors += 1).to_s)
      parent = @open.last?
      parent.is_a?(Sequence | Mapping) ? parent << added : document << added
      first.same?(node)
    end
  end
end
