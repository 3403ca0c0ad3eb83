# :nodoc:
module XML::XPath::Functions
  # The functions, by how many arguments they take. One that may have none applies to the context's node then.
  private NAMES = {
    0..0          => %w(last position true false),
    0..1          => %w(name local-name namespace-uri string string-length normalize-space number),
    1..1          => %w(count sum boolean not lang floor ceiling round),
    2..2          => %w(starts-with contains substring-before substring-after),
    2..3          => %w(substring),
    3..3          => %w(translate),
    2..Int32::MAX => %w(concat),
  }

  def self.check(name : String, count : Int32) : Nil
    counts = NAMES.keys.find { |range| NAMES[range].includes?(name) } || raise Error.new("Unregistered function: #{name}")
    raise Error.new("Invalid number of arguments for #{name}: #{count}") unless counts.includes?(count)
  end

  def self.call(name : String, args : Array(Value), context : Context) : Value
    first = args.fetch(0) { [context.node] of Node }
    case name
    when "last"          then context.size.to_f
    when "position"      then context.position.to_f
    when "true", "false" then name == "true"
    when "count"         then XPath.nodes(first).size.to_f
    when "sum"           then XPath.nodes(first).sum(0.0) { |node| XPath.number(node.content) }
    when "name"          then named(first).try(&.qualified_name) || ""
    when "local-name"    then named(first).try(&.name) || ""
    when "namespace-uri" then named(first).try(&.namespace).try(&.href) || ""
    when "boolean"       then XPath.boolean(first)
    when "not"           then !XPath.boolean(first)
    when "lang"          then in_language?(context.node, XPath.string(first).downcase)
    when "number"        then XPath.number(first)
    when "floor"         then XPath.number(first).floor
    when "ceiling"       then XPath.number(first).ceil
    when "round"         then rounded(first)
    when "substring"     then substring(XPath.string(first), rounded(args[1]), args[2]?.try { |size| rounded(size) })
    else                      on_text(name, XPath.string(first), args.skip(1).map { |arg| XPath.string(arg) })
    end
  end

  private def self.on_text(name : String, text : String, others : Array(String)) : Value
    case name
    when "string-length"    then text.size.to_f
    when "normalize-space"  then text.split(/[ \t\r\n]+/, remove_empty: true).join(' ')
    when "starts-with"      then text.starts_with?(others[0])
    when "contains"         then text.includes?(others[0])
    when "substring-before" then text[0, text.index(others[0]) || 0]
    when "substring-after"  then text.index(others[0]).try { |at| text[at + others[0].size..] } || ""
    when "translate"        then text.gsub { |char| (at = others[0].index(char)) ? others[1][at]? || "" : char }
    else                         text + others.join
    end
  end

  private def self.named(value : Value) : Node?
    XPath.nodes(value).first?.try { |node| node if node.element? || node.attribute? || node.processing_instruction? }
  end

  private def self.rounded(value : Value) : Float64
    (XPath.number(value) + 0.5).floor
  end

  private def self.substring(text : String, first : Float64, size : Float64?) : String
    text.each_char.with_index(1).join { |char, place| char if place >= first && (size.nil? || place < first + size) }
  end

  private def self.in_language?(node : Node, wanted : String) : Bool
    marks = XPath.along("ancestor-or-self", node).flat_map(&.attribute_nodes).select { |mark| mark.qualified_name == "xml:lang" }
    !marks.empty? && "#{marks.first.content.downcase}-".starts_with?("#{wanted}-")
  end
end
