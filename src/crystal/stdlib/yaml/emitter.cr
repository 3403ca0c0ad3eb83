# :nodoc:
#
# Lays a document out as libyaml does, since programs compare this text: two spaces a level, sequences
# level with their key, and long scalars folded after column 80.
class YAML::Emitter
  private WIDTH = 80
  private ESCAPES = {'\0' => "0", '\a' => "a", '\b' => "b", '\t' => "t", '\n' => "n", '\v' => "v", '\f' => "f", '\r' => "r",
                     '\e' => "e", '"' => "\"", '\\' => "\\", '\u0085' => "N", '\u2028' => "L", '\u2029' => "P"}

  private enum Role
    Value
    Item
    Key
  end

  @column = 0
  # Whether the next word needs a space before it.
  @after_word = false
  @flow_depth = 0

  # The text stops where an *unfinished* collection would have to end.
  def initialize(@io : IO, @unfinished : Array(Nodes::Node) = [] of Nodes::Node)
  end

  def document(root : Nodes::Node, marks_start : Bool) : Nil
    word("---") if marks_start
    node(root, -2, marks_start ? Role::Value : Role::Item)
    @io << '\n' if @column > 0
  end

  private def put(text : String) : Nil
    @io << text
    @column += text.size
    @after_word = true
  end

  private def word(text : String) : Nil
    put(@after_word ? " #{text}" : text)
  end

  private def line(indent : Int32, force : Bool = false) : Nil
    @io << '\n' if @column > 0 || force
    @io << " " * indent
    @column, @after_word = indent, false
  end

  # *indent* is that of the enclosing collection.
  private def node(node : Nodes::Node, indent : Int32, role : Role, in_mapping : Bool = false) : Nil
    return word("*#{node.anchor}#{" " if role.key?}") if node.is_a?(Nodes::Alias)
    node.anchor.try { |anchor| word("&#{anchor}") }
    node.tag.try { |tag| word(tag.starts_with?('!') ? tag : tag.starts_with?("tag:yaml.org,2002:") ? "!!#{tag[18..]}" : "!<#{tag}>") }
    same_line = role.item? && !node.anchor && !node.tag
    discard_rest if node.is_a?(Nodes::Sequence | Nodes::Mapping) && node.nodes.empty? && unfinished?(node)
    case node
    when Nodes::Scalar then scalar(node, {indent + 2, 2}.max, role.key?)
    when Nodes::Sequence
      return flow("[", "]", node, 1, indent + 2) if in_flow?(node)
      block(node.nodes, 1, in_mapping && role.value? ? indent : indent + 2, same_line)
    when Nodes::Mapping
      in_flow?(node) ? flow("{", "}", node, 2, indent + 2) : block(node.nodes, 2, indent + 2, same_line)
    end
    discard_rest if unfinished?(node)
  end

  private def unfinished?(node : Nodes::Node) : Bool
    @unfinished.any?(&.same?(node))
  end

  private def discard_rest : Nil
    @io = IO::Memory.new
  end

  private def in_flow?(node : Nodes::Sequence | Nodes::Mapping) : Bool
    @flow_depth > 0 || node.style.flow? || node.nodes.empty?
  end

  # *width* is the number of nodes in an entry.
  private def block(nodes : Array(Nodes::Node), width : Int32, indent : Int32, same_line : Bool) : Nil
    0.step(to: nodes.size - 1, by: width) do |index|
      line(indent) unless index == 0 && same_line
      if width == 2
        pair(nodes[index], nodes[index + 1]?, indent)
      else
        word("-")
        node(nodes[index], indent, :item)
      end
    end
  end

  private def flow(opening : String, closing : String, collection : Nodes::Sequence | Nodes::Mapping, width : Int32, indent : Int32) : Nil
    nodes = collection.nodes
    word(opening)
    @after_word = false
    @flow_depth += 1
    0.step(to: nodes.size - 1, by: width) do |index|
      put(",") if index > 0
      line({indent, 2}.max) if @column > WIDTH
      width == 2 ? pair(nodes[index], nodes[index + 1]?, indent) : node(nodes[index], indent, :item)
    end
    @flow_depth -= 1
    discard_rest if unfinished?(collection)
    put(closing)
  end

  private def pair(key : Nodes::Node, value : Nodes::Node?, indent : Int32) : Nil
    return discard_rest if !value && !key.is_a?(Nodes::Scalar)
    simple = simple_key?(key)
    word("?") unless simple
    node(key, indent, simple ? Role::Key : Role::Item)
    return unless value
    line(indent) unless simple || @flow_depth > 0
    simple ? put(":") : word(":")
    node(value, indent, simple ? Role::Value : Role::Item, in_mapping: true)
  end

  # Whether a key can do without a `?` before it.
  private def simple_key?(key : Nodes::Node) : Bool
    return key.value.bytesize <= 128 && !key.value.includes?('\n') if key.is_a?(Nodes::Scalar)
    !key.is_a?(Nodes::Sequence | Nodes::Mapping) || key.nodes.empty?
  end

  private def scalar(node : Nodes::Scalar, indent : Int32, key : Bool) : Nil
    text = node.value
    case style_for(text, node.style, key)
    when .plain?         then folded(text, "", indent, key) unless text.empty?
    when .single_quoted? then folded(text.gsub('\'', "''"), "'", indent, key)
    when .double_quoted? then word(%("#{text.gsub { |char| escaped(char) }}"))
    else                      literal(text, indent, node.style.folded?)
    end
  end

  private def printable?(char : Char) : Bool
    char == '\n' || ' ' <= char <= '~' || ('\u00A0' <= char <= '\uFFFD' && !char.in?('\u2028', '\u2029', '\uFEFF'))
  end

  private def escaped(char : Char) : String | Char
    return "\\#{ESCAPES[char]}" if ESCAPES.has_key?(char)
    printable?(char) ? char : sprintf(char.ord < 0x100 ? "\\x%02X" : char.ord < 0x10000 ? "\\u%04X" : "\\U%08X", char.ord)
  end

  # The wanted style, or the nearest one that can hold the text.
  private def style_for(text : String, wanted : ScalarStyle, key : Bool) : ScalarStyle
    return ScalarStyle::DOUBLE_QUOTED if wanted.double_quoted? || text.includes?(" \n") || !text.each_char.all? { |char| printable?(char) }
    if wanted.literal? || wanted.folded?
      return text.empty? || text.ends_with?(' ') || key || @flow_depth > 0 ? ScalarStyle::DOUBLE_QUOTED : wanted
    end
    return ScalarStyle::PLAIN if !wanted.single_quoted? && plain?(text, key)
    text.includes?("\n ") ? ScalarStyle::DOUBLE_QUOTED : ScalarStyle::SINGLE_QUOTED
  end

  private def plain?(text : String, key : Bool) : Bool
    return !key && @flow_depth == 0 if text.empty?
    return false if @flow_depth > 0 && text.matches?(/[,?:\[\]{}]/)
    !text.matches?(/\A([ #,\[\]{}&*!|>'"%@`]|[-?]( |\z)|---|\.\.\.)|:( |\z)| #| \z|\n/)
  end

  # A single space may become a line break, and so a real break is written twice.
  private def folded(text : String, quote : String, indent : Int32, key : Bool) : Nil
    word(quote)
    text.scan(/\n+| +|[^ \n]+/) do |found|
      piece = found[0]
      if piece.starts_with?('\n')
        @io << piece
        line(indent, force: true)
      elsif piece == " " && !key && @column > WIDTH && found.byte_end < text.bytesize && found.byte_begin > 0
        line(indent)
      else
        put(piece)
      end
    end
    put(quote)
  end

  private def literal(text : String, indent : Int32, fold : Bool) : Nil
    chomping = text.ends_with?('\n') ? (text == "\n" || text.ends_with?("\n\n") ? "+" : "") : "-"
    word("#{fold ? '>' : '|'}#{2 if text.starts_with?(' ') || text.starts_with?('\n')}#{chomping}")
    lines = (fold ? text.gsub(/(?<![^\n])([^ \n][^\n]*\n)(?=\n*[^ \n])/, "\\1\n") : text).lines
    lines.each do |content|
      line(content.empty? ? 0 : indent, force: true)
      put(content)
    end
  end
end
