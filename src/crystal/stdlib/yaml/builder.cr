# Writes YAML to an IO, a document at a time.
class YAML::Builder
  property max_nesting : Int32 = 99
  @tree : Nodes::Builder? = nil
  @streaming = false
  @documents = 0
  @marks_start = true
  # How many bytes of the open document `flush` has written.
  @written = 0

  def self.build(io : IO, & : self ->) : Nil
    yield new(io)
    io.flush
  end

  def initialize(@io : IO)
  end

  def start_stream : Nil
    @streaming = true
  end

  def end_stream : Nil
    raise Error.new("Error emitting stream_end: expected DOCUMENT-END") if @tree
    @streaming = false
    flush
  end

  def stream(&)
    start_stream
    yield.tap { end_stream }
  end

  def start_document(*, implicit_start_indicator : Bool = false) : Nil
    @marks_start = !implicit_start_indicator || @documents > 0
    @tree = Nodes::Builder.new
  end

  def end_document : Nil
    raise Error.new("Error emitting document_end: expected STREAM-START") unless @streaming
    root = tree.document.nodes.first?
    raise Error.new("Error emitting document_end: expected SCALAR, SEQUENCE-START, MAPPING-START, or ALIAS") if root.nil? || tree.innermost
    @written == 0 ? Emitter.new(@io).document(root, @marks_start) : write_more(root)
    @written = 0
    @documents += 1
    @tree = nil
  end

  def document(*, implicit_start_indicator : Bool = false, &)
    start_document(implicit_start_indicator: implicit_start_indicator)
    yield.tap { end_document }
  end

  def scalar(value : _, anchor : String? = nil, tag : String? = nil, style : ScalarStyle = :any) : Nil
    tree.scalar(value, anchor, tag, style)
  end

  def start_sequence(anchor : String? = nil, tag : String? = nil, style : SequenceStyle = :any) : Nil
    open(Nodes::Sequence.new.tap(&.style=(style)), anchor, tag)
  end

  def end_sequence : Nil
    close("sequence")
  end

  def sequence(anchor : String? = nil, tag : String? = nil, style : SequenceStyle = :any, &)
    start_sequence(anchor, tag, style)
    yield.tap { end_sequence }
  end

  def start_mapping(anchor : String? = nil, tag : String? = nil, style : MappingStyle = :any) : Nil
    open(Nodes::Mapping.new.tap(&.style=(style)), anchor, tag)
  end

  def end_mapping : Nil
    close("mapping")
  end

  def mapping(anchor : String? = nil, tag : String? = nil, style : MappingStyle = :any, &)
    start_mapping(anchor, tag, style)
    yield.tap { end_mapping }
  end

  def alias(anchor : String) : Nil
    tree.alias(anchor)
  end

  def merge(anchor : String) : Nil
    tree.merge(anchor)
  end

  # Writes as much of an open document as later nodes cannot change.
  def flush : Nil
    @tree.try(&.document.nodes.first?).try { |root| write_more(root) }
    @io.flush
  end

  def close : Nil
    flush
  end

  private def write_more(root : Nodes::Node) : Nil
    text = String.build { |io| Emitter.new(io, tree.unfinished).document(root, @marks_start) }
    @io << text.byte_slice(@written)
    @written = text.bytesize
  end

  private def tree : Nodes::Builder
    @tree || raise Error.new("Error emitting a node: expected DOCUMENT-START")
  end

  private def open(node : Nodes::Sequence | Nodes::Mapping, anchor : String?, tag : String?) : Nil
    tree.open(node, anchor, tag, nil)
    raise Error.new("Nesting of #{tree.depth} is too deep") if tree.depth > @max_nesting
  end

  private def close(kind : String) : Nil
    node = tree.innermost
    raise Error.new("Error emitting #{kind}_end: no #{kind} is open") unless node && node.kind == kind
    raise Error.new("Error emitting mapping_end: a key has no value") if node.is_a?(Nodes::Mapping) && node.nodes.size.odd?
    tree.close
  end
end
