# Turns the pull parser's events into trees.
module YAML::Nodes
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
    pull.read_document do
      document << read_node(pull, {} of String => Node)
      document.end_line, document.end_column = pull.end_line, pull.end_column
    end
    document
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
end
