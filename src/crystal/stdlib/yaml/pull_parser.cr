# Reads YAML one event at a time. An IO is read to its end first.
class YAML::PullParser
  # :nodoc:
  module Events
    @[Native("yaml.events", context: true)]
    def self.parse(text : String) : Zoisite::Storage(Zoisite::Opaque)
    end

    @[NativeCode("$0[$1]")]
    def self.number(event : Zoisite::Opaque, field : String) : Int32
    end

    @[NativeCode("$0[$1]")]
    def self.text(event : Zoisite::Opaque, field : String) : String?
    end

    @[NativeCode("$0.place[$1]")]
    def self.place(event : Zoisite::Opaque, index : Int32) : Int32
    end
  end

  @events : Zoisite::Storage(Zoisite::Opaque)
  @index = 0
  getter kind : EventKind = EventKind::STREAM_START

  def self.new(content : String | IO, &)
    yield new(content)
  end

  def initialize(content : String | IO)
    text = content.is_a?(IO) ? content.gets_to_end : content
    ::raise ParseException.new("invalid UTF-8", text.lines.index!(&.valid_encoding?.!) + 1, 1) unless text.valid_encoding?
    @events = Events.parse(text)
  end

  def tag : String?
    Events.text(event, "tag")
  end

  def anchor : String?
    Events.text(event, "anchor")
  end

  def value : String
    expect_kind(:scalar)
    Events.text(event, "value") || ""
  end

  def scalar_style : ScalarStyle
    ScalarStyle.new(style_of(:scalar))
  end

  def sequence_style : SequenceStyle
    SequenceStyle.new(style_of(:sequence_start))
  end

  def mapping_style : MappingStyle
    MappingStyle.new(style_of(:mapping_start))
  end

  def read_next : EventKind
    return @kind = EventKind::NONE if @index + 1 == @events.size
    @index += 1
    @kind = EventKind.new(Events.number(event, "kind"))
    @kind.none? ? raise(Events.text(event, "value").to_s) : @kind
  end

  def read(expected_kind : EventKind) : EventKind
    expect_kind(expected_kind)
    read_next
  end

  {% for part in %w(stream document sequence mapping) %}
    def read_{{part.id}}_start : EventKind
      read(:{{part.id}}_start)
    end

    def read_{{part.id}}_end : EventKind
      read(:{{part.id}}_end)
    end

    def read_{{part.id}}(&)
      read_{{part.id}}_start
      result = yield
      read_{{part.id}}_end
      result
    end
  {% end %}

  def read_alias : String?
    anchor.tap { read(:alias) }
  end

  def read_scalar : String
    value.tap { read_next }
  end

  # Passes over the current node, document or stream.
  def skip : EventKind
    depth = 0
    loop do
      depth += 1 if @kind.in?(EventKind::STREAM_START, EventKind::DOCUMENT_START, EventKind::SEQUENCE_START, EventKind::MAPPING_START)
      depth -= 1 if @kind.in?(EventKind::STREAM_END, EventKind::DOCUMENT_END, EventKind::SEQUENCE_END, EventKind::MAPPING_END)
      read_next
      return @kind if depth <= 0
    end
  end

  def location : {Int32, Int32}
    {start_line, start_column}
  end

  def start_line : Int32
    Events.place(event, 0)
  end

  def start_column : Int32
    Events.place(event, 1)
  end

  def end_line : Int32
    Events.place(event, 2)
  end

  def end_column : Int32
    Events.place(event, 3)
  end

  # There is nothing to free: the collector takes the events.
  def close : Nil
  end

  def expect_kind(kind : EventKind) : Nil
    raise "Expected #{kind} but was #{@kind}" unless kind == @kind
  end

  def raise(msg : String, line_number : Int = start_line, column_number : Int = start_column,
            context_info : {String, Int32, Int32}? = nil) : NoReturn
    ::raise ParseException.new(msg, line_number, column_number, context_info)
  end

  private def event : Zoisite::Opaque
    @events[@index]
  end

  private def style_of(kind : EventKind) : Int32
    expect_kind(kind)
    Events.number(event, "style")
  end
end
