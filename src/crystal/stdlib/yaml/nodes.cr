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

  def self.parse(string_or_io : String | IO) : Document
    pull = PullParser.new(string_or_io)
    pull.read_stream_start.stream_end? ? Document.new : read_document(pull)
  end

  def self.parse_all(string_or_io : String | IO) : Array(Document)
    pull = PullParser.new(string_or_io)
    pull.read_stream_start
    documents = [] of Document
    until pull.kind.stream_end?
      documents << read_document(pull)
    end
    documents
  end

  private def self.read_document(pull : PullParser) : Document
    document = Document.new
    document.start_line, document.start_column = pull.location
    pull.read_document { document << read_node(pull, {} of String => Node) }
  end

  private def self.read_node(pull : PullParser, anchors : Hash(String, Node)) : Node
    node = case pull.kind
           when .scalar?         then Scalar.new(pull.value).tap(&.style=(pull.scalar_style))
           when .sequence_start? then Sequence.new.tap(&.style=(pull.sequence_style))
           when .mapping_start?  then Mapping.new.tap(&.style=(pull.mapping_style))
           else                       Alias.new(pull.anchor.to_s)
           end
    node.tag, node.anchor = pull.tag, pull.anchor
    node.start_line, node.start_column = pull.location
    if node.is_a?(Alias)
      node.value = anchors[pull.anchor]?
      node.resolved
    elsif anchor = pull.anchor
      anchors[anchor] = node
    end
    if node.is_a?(Sequence | Mapping)
      pull.read_next
      until pull.kind.sequence_end? || pull.kind.mapping_end?
        node << read_node(pull, anchors)
      end
    end
    node.end_line, node.end_column = pull.end_line, pull.end_column
    pull.read_next
    node
  end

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
