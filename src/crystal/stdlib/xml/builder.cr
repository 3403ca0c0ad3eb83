# Writes XML to an IO as it goes, without building a tree.
class XML::Builder
  private enum Place
    Content
    StartTag
    Attribute
    CData
    Comment
    DTD
    Subset
  end

  @place = Place::Content
  @open = [] of String
  # These are written when the start tag ends.
  @namespaces = {} of String => String
  @indent : String?
  @quote = '"'
  @encoding : String?
  @after_text = false

  def initialize(@io : IO)
  end

  def indent=(str : String) : Nil
    @indent = str.empty? ? nil : str
  end

  def indent=(level : Int) : Nil
    self.indent = " " * Math.max(level, 0)
  end

  def quote_char=(char : Char) : Nil
    raise Error.new("Quote char must be ' or \", not #{char}") unless char.in?('"', '\'')
    @quote = char
  end

  def start_document(version : String? = nil, encoding : String? = nil) : Nil
    @encoding = encoding
    put "<?xml version=#{quoted(version || "1.0")}#{" encoding=#{quoted(encoding)}" if encoding}?>\n"
  end

  # Closes the elements that are still open.
  def end_document : Nil
    @open.size.times { end_element }
    put "\n" unless @indent
    flush
  end

  def document(version : String? = nil, encoding : String? = nil, &)
    start_document(version, encoding)
    (yield).tap { end_document }
  end

  def start_element(name : String) : Nil
    start_element(nil, name, nil)
  end

  def start_element(prefix : String?, name : String, namespace_uri : String?) : Nil
    full_name = qualified(prefix, name, "element")
    start_line
    put "<#{full_name}"
    @open << full_name
    @place = :start_tag
    declare(prefix, namespace_uri)
  end

  def end_element : Nil
    name = @open.pop? || raise Error.new("No element is open")
    put(@after_text ? "</#{name}>" : "#{margin}</#{name}>") unless end_start_tag("/>")
    @after_text = false
    end_line
  end

  {% for names in [%w(__name__), %w(__prefix__ __name__ __namespace_uri__)] %}
    {% params = names.map { |name| "#{name.id} : String#{name == "__name__" ? "".id : "?".id}" }.join(", ").id %}
    {% args = names.join(", ").id %}

    def element({{params}}, attributes : Hash | NamedTuple, &)
      start_element({{args}})
      attributes(attributes)
      (yield).tap { end_element }
    end

    def element({{params}}, attributes : Hash | NamedTuple) : Nil
      element({{args}}, attributes) { }
    end

    def element({{params}}, **attributes, &)
      element({{args}}, attributes) { yield }
    end

    def element({{params}}, **attributes) : Nil
      element({{args}}, attributes) { }
    end
  {% end %}

  def start_attribute(name : String) : Nil
    start_attribute(nil, name, nil)
  end

  def start_attribute(prefix : String?, name : String, namespace_uri : String?) : Nil
    end_attribute if @place.attribute?
    full_name = qualified(prefix, name, "attribute")
    move(:start_tag, :attribute, " #{full_name}=#{@quote}")
    declare(prefix, namespace_uri)
  end

  def end_attribute : Nil
    move(:attribute, :start_tag, @quote.to_s)
  end

  # Takes the arguments of `start_attribute`. The block writes the value with `text`.
  def attribute(*args, **options, &)
    start_attribute(*args, **options)
    (yield).tap { end_attribute }
  end

  def attribute(name : String, value : _) : Nil
    attribute(nil, name, nil, value)
  end

  def attribute(prefix : String?, name : String, namespace_uri : String?, value : _) : Nil
    attribute(prefix, name, namespace_uri) { text(value.to_s) }
  end

  def attributes(attributes : Hash | NamedTuple) : Nil
    attributes.each { |name, value| attribute(name.to_s, value) }
  end

  def attributes(**attributes) : Nil
    attributes(attributes)
  end

  def namespace(prefix : String, uri : String) : Nil
    attribute("xmlns", prefix, nil, uri)
  end

  def text(content : String) : Nil
    check_for_null(content)
    return put(attribute_text(content)) if @place.attribute?
    end_start_tag(">")
    move(:dtd, :subset, " [") if @place.dtd?
    put(@place.content? ? Text.escape(content, "#{Text::IN_CONTENT}\"", @encoding || "UTF-8") : content)
    @after_text = true
  end

  def start_cdata : Nil
    end_start_tag(">")
    move(:content, :c_data, "<![CDATA[")
  end

  def end_cdata : Nil
    move(:c_data, :content, "]]>")
  end

  def cdata(&)
    start_cdata
    (yield).tap { end_cdata }
  end

  def cdata(text : String) : Nil
    cdata { text(Text.cdata_safe(text)) }
  end

  def start_comment : Nil
    start_line
    move(:content, :comment, "<!--")
  end

  def end_comment : Nil
    move(:comment, :content, "-->")
    end_line
  end

  def comment(&)
    start_comment
    (yield).tap { end_comment }
  end

  def comment(text : String) : Nil
    comment { text(text) }
  end

  def start_dtd(name : String, pubid : String, sysid : String) : Nil
    gaps = @indent ? {"\n", "\n       "} : {" ", " "}
    move(:content, :dtd, "<!DOCTYPE #{name}#{gaps[0]}PUBLIC #{quoted(pubid)}#{gaps[1]}#{quoted(sysid)}")
  end

  def end_dtd : Nil
    move(:subset, :dtd, "]") if @place.subset?
    move(:dtd, :content, ">")
    end_line
  end

  def dtd(name : String, pubid : String, sysid : String, &) : Nil
    start_dtd(name, pubid, sysid)
    yield
    end_dtd
  end

  def dtd(name : String, pubid : String, sysid : String, subset : String? = nil) : Nil
    dtd(name, pubid, sysid) { text(subset) if subset }
  end

  def flush : Nil
    @io.flush
  end

  private def move(from : Place, to : Place, markup : String) : Nil
    raise Error.new("Can't write #{markup.strip} here: expected to be in #{from}, not #{@place}") unless @place == from
    put markup
    @place = to
  end

  # Gives false if no start tag was open.
  private def end_start_tag(closer : String) : Bool
    end_attribute if @place.attribute?
    return false unless @place.start_tag?
    declarations = @namespaces.to_a.reverse!.join { |name, uri| " #{name}=#{quoted(attribute_text(uri))}" }
    @namespaces.clear
    move(:start_tag, :content, declarations + closer)
    true
  end

  private def declare(prefix : String?, uri : String?) : Nil
    @namespaces[prefix ? "xmlns:#{prefix}" : "xmlns"] = uri if uri
  end

  private def qualified(prefix : String?, name : String, role : String) : String
    check_for_null(name)
    raise Error.new("Invalid prefix: '#{prefix}'") if prefix && !Text.name?(prefix)
    raise Error.new("Invalid #{role} name: '#{name}'") unless Text.name?(name)
    prefix ? "#{prefix}:#{name}" : name
  end

  private def attribute_text(value : String) : String
    escaped = Text.escape(value, Text::IN_ATTRIBUTE, @encoding)
    @quote == '\'' ? escaped.gsub('\'', "&apos;") : escaped
  end

  private def check_for_null(text : String) : Nil
    raise Error.new("String cannot contain null character") if text.includes?('\0')
  end

  private def start_line : Nil
    end_line if end_start_tag(">")
    put margin
  end

  private def end_line : Nil
    put "\n" if @indent
  end

  private def margin : String
    (@indent || "") * @open.size
  end

  private def quoted(text : String) : String
    "#{@quote}#{text}#{@quote}"
  end

  private def put(text : String) : Nil
    Text.write(@io, text, @encoding)
  end
end
