# A document as a tree, before any scalar has been given a type.
module YAML::Nodes
  abstract class Node
    property tag : String?
    property anchor : String?
    property start_line : Int32 = 0
    property start_column : Int32 = 0
    property end_line : Int32 = 0
    property end_column : Int32 = 0

    abstract def kind : String
    abstract def to_yaml(builder : YAML::Builder) : Nil

    def location : {Int32, Int32}
      {start_line, start_column}
    end

    def raise(message : String) : NoReturn
      ::raise ParseException.new(message, *location)
    end

    # :nodoc:
    #
    # This node, or the one that its alias stands for, which must be of the given class.
    def expect(type : T.class) : T forall T
      node = resolved
      node.as?(T) || node.raise("Expected #{T.name.split("::").last.downcase}, not #{node.kind}")
    end

    # :nodoc:
    def resolved : Node
      self
    end
  end

  class Document < Node
    getter nodes : Array(Node) = [] of Node

    def <<(node : Node) : self
      ::raise ArgumentError.new("Attempted to append more than one node") unless nodes.empty?
      nodes << node
      self
    end

    def kind : String
      "document"
    end

    def to_yaml(builder : YAML::Builder) : Nil
      nodes.each(&.to_yaml(builder))
    end
  end

  class Scalar < Node
    property value : String
    property style : ScalarStyle = ScalarStyle::ANY

    def initialize(@value : String)
    end

    def kind : String
      "scalar"
    end

    def to_yaml(builder : YAML::Builder) : Nil
      builder.scalar(value, anchor, tag, style)
    end
  end

  class Sequence < Node
    include Enumerable(Node)

    getter nodes : Array(Node) = [] of Node
    property style : SequenceStyle = SequenceStyle::ANY

    def <<(node : Node) : self
      nodes << node
      self
    end

    def each(& : Node ->) : Nil
      nodes.each { |node| yield node }
    end

    def kind : String
      "sequence"
    end

    def to_yaml(builder : YAML::Builder) : Nil
      builder.sequence(anchor, tag, style) { nodes.each(&.to_yaml(builder)) }
    end
  end

  # Its nodes are keys and values by turns.
  class Mapping < Node
    getter nodes : Array(Node) = [] of Node
    property style : MappingStyle = MappingStyle::ANY

    def <<(node : Node) : self
      nodes << node
      self
    end

    def []=(key : Node, value : Node) : Node
      nodes.push(key, value)
      value
    end

    def each(&) : Nil
      (nodes.size // 2).times { |pair| yield({nodes[2 * pair], nodes[2 * pair + 1]}) }
    end

    def kind : String
      "mapping"
    end

    def to_yaml(builder : YAML::Builder) : Nil
      builder.mapping(anchor, tag, style) { nodes.each(&.to_yaml(builder)) }
    end
  end

  class Alias < Node
    property value : Node?

    def initialize(anchor : String)
      @anchor = anchor
    end

    def kind : String
      "alias"
    end

    def resolved : Node
      value || raise "Unknown anchor '#{anchor}'"
    end

    def to_yaml(builder : YAML::Builder) : Nil
      builder.alias(anchor.to_s)
    end
  end
end
