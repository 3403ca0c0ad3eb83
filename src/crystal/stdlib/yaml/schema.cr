# Gives scalars their types, by the core schema with YAML 1.1's booleans, timestamps and merge keys.
module YAML::Schema::Core
  alias Value = Nil | Bool | Int64 | Float64 | String | Time | Bytes
  private alias Entry = {Nodes::Node, Nodes::Node}

  private TAG = "tag:yaml.org,2002:"
  private BOOLEANS = {"yes" => true, "true" => true, "on" => true, "no" => false, "false" => false, "off" => false}

  def self.parse(data : String | IO) : YAML::Any
    YAML::Any.from_yaml(data)
  end

  def self.parse_all(data : String | IO) : Array(YAML::Any)
    Nodes.parse_all(data).map { |document| YAML::Any.new(ParseContext.new, document.nodes.first) }
  end

  def self.parse_scalar(pull_parser : YAML::PullParser) : Value
    node = Nodes::Scalar.new(pull_parser.value)
    node.tag, node.style = pull_parser.tag, pull_parser.scalar_style
    node.start_line, node.start_column = pull_parser.location
    parse_scalar(node)
  end

  def self.parse_scalar(node : YAML::Nodes::Scalar) : Value
    text = node.value
    case tag = node.tag.try(&.lchop?(TAG))
    when "str"       then text
    when "null"      then null?(text) ? nil : node.raise("Invalid null")
    when "bool"      then boolean?(text).tap { |value| node.raise("Invalid bool") if value.nil? }
    when "int"       then integer?(text, Int64) || node.raise("Invalid int")
    when "float"     then float?(text) || node.raise("Invalid float")
    when "timestamp" then time?(text) || node.raise("Invalid timestamp")
    when "binary"    then binary(node)
    when "map", "omap", "pairs", "set", "seq"
      node.raise("Expected #{tag.in?("seq", "pairs") ? "SEQUENCE" : "MAPPING"}_START but was SCALAR")
    else plain?(node) ? parse_scalar(text) : text
    end
  end

  def self.parse_scalar(string : String) : Value
    return if null?(string)
    boolean?(string).try { |value| return value }
    return string unless string[0].in?('0'..'9') || string[0].in?('+', '-', '.')
    integer?(string, Int64) || float?(string) || time?(string) || string
  end

  # Whether the text would be read as something other than itself if it had no quotes.
  def self.reserved_string?(string : String) : Bool
    !parse_scalar(string).is_a?(String)
  end

  def self.parse_null?(node : Nodes::Node) : Bool
    scalar = node.resolved
    scalar.is_a?(Nodes::Scalar) && null?(scalar.value) && (scalar.tag ? scalar.tag == "#{TAG}null" : plain?(scalar))
  end

  def self.parse_null_or(node : YAML::Nodes::Node, &)
    yield unless parse_null?(node)
  end

  def self.parse_int(node : Nodes::Node, type : T.class) : T forall T
    scalar = node.expect(Nodes::Scalar)
    integer?(scalar.value, T) || scalar.raise("Can't read #{T}")
  end

  # :nodoc:
  #
  # Refuses a collection whose tag is that of another kind of node.
  def self.check_tag(node : Nodes::Node) : Nil
    tag = node.tag.try(&.lchop?(TAG))
    return if tag.nil? || node.is_a?(Nodes::Scalar)
    found = "#{node.kind.upcase}_START"
    wanted = case tag
             when "str", "null", "bool", "int", "float", "timestamp", "binary" then "SCALAR"
             when "seq", "pairs"                                               then "SEQUENCE_START"
             when "map", "set"                                                 then "MAPPING_START"
             else                                                                   found
             end
    node.raise("Expected #{wanted} but was #{found}") unless wanted == found
    return unless tag == "pairs"
    node.expect(Nodes::Sequence).each do |pair|
      pair.raise("Expected MAPPING_END after one pair") unless pair.expect(Nodes::Mapping).nodes.size == 2
    end
  end

  # Yields each key and value, with those of merged mappings in place of a `<<` key.
  def self.each(node : YAML::Nodes::Mapping, &) : Nil
    entries(node, [] of Entry, [node]).each { |key, value| yield key, value }
  end

  private def self.entries(node : Nodes::Mapping, found : Array(Entry), seen : Array(Nodes::Mapping)) : Array(Entry)
    node.each do |key, value|
      target = value.resolved
      sources = target.is_a?(Nodes::Sequence) ? target.map(&.resolved).reverse : [target]
      if key.is_a?(Nodes::Scalar) && key.value == "<<" && key.tag != "#{TAG}str" && sources.all?(Nodes::Mapping)
        sources.select(Nodes::Mapping).each { |source| entries(source, found, seen << source) unless seen.includes?(source) }
      else
        found << {key, value}
      end
    end
    found
  end

  private def self.plain?(node : Nodes::Scalar) : Bool
    node.style.plain? || node.style.any?
  end

  private def self.null?(text : String) : Bool
    text.in?("", "~", "null", "Null", "NULL")
  end

  private def self.boolean?(text : String) : Bool?
    BOOLEANS[text.downcase]? if text.bytesize <= 5 && text.in?(text.downcase, text.upcase, text.capitalize)
  end

  private def self.integer?(text : String, type : T.class) : T? forall T
    return unless found = text.match(/\A([-+]?)(?:0b([01_]+)|0o?([0-7_]+)|0x([\da-fA-F_]+)|(0|[1-9][\d_]*))\z/)
    group = (2..5).find! { |index| found[index]? }
    Zoisite.parse_integer?(T, found[1] + found[group].delete('_'), {2, 8, 16, 10}[group - 2])
  end

  private def self.float?(text : String) : Float64?
    case text
    when /\A[-+]?\.(inf|Inf|INF)\z/                       then text[0] == '-' ? -Float64::INFINITY : Float64::INFINITY
    when ".nan", ".NaN", ".NAN"                           then Float64::NAN
    when /\A[-+]?(\d[\d_]*\.?|\.\d)[\d_]*([eE][-+]?\d+)?\z/ then text.delete('_').to_f64?
    end
  end

  private def self.time?(text : String) : Time?
    Time::Format::YAML_DATE.parse?(text) if text.matches?(/\A\d{4}-\d\d?-\d/)
  end

  private def self.binary(node : Nodes::Scalar) : Bytes
    Base64.decode(node.value.delete(" \n"))
  rescue error : Base64::Error
    node.raise("Error decoding Base64: #{error.message}")
  end
end

# Reads every scalar as a string.
module YAML::Schema::FailSafe
  def self.parse(data : String | IO) : Any
    parse_all(data).first? || Any.new(nil)
  end

  def self.parse_all(data : String | IO) : Array(Any)
    Nodes.parse_all(data).map { |document| Any.new(ParseContext.new(typed: false), document.nodes.first) }
  end
end
