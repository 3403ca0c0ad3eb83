# :nodoc:
#
# Reads an expression by recursive descent. Each method gives the proc that evaluates what it has read.
class XML::XPath::Compiler
  private TOKEN      = /"[^"]*"|'[^']*'|[0-9]+\.?[0-9]*|\.[0-9]+|#{Text::PART}(?::(?:\*|#{Text::PART}))?|\/\/|::|\.\.|[!<>]=|\S/
  private OPERATORS  = [%w(or), %w(and), %w(= !=), %w(< <= > >=), %w(+ -), %w(* div mod)]
  private NODE_TESTS = %w(node text comment processing-instruction)

  # What a step selects from one node.
  private alias Step = Node -> Array(Node)

  getter prefixes = {"xml" => "http://www.w3.org/XML/1998/namespace"}
  getter variables = {} of String => Value
  @tokens : Deque(String)

  def initialize(@path : String)
    @tokens = Deque.new(path.scan(TOKEN).map(&.[0]))
  end

  def compile : Expression
    binary.tap { fail unless @tokens.empty? }
  end

  private def binary(level : Int32 = 0) : Expression
    return unary if level == OPERATORS.size
    left = binary(level + 1)
    while OPERATORS[level].includes?(peek)
      left = combine(@tokens.shift, left, binary(level + 1))
    end
    left
  end

  private def combine(operator : String, left : Expression, right : Expression) : Expression
    Expression.new do |at|
      first = left.call(at)
      case operator
      when "or"                        then XPath.boolean(first) || XPath.boolean(right.call(at))
      when "and"                       then XPath.boolean(first) && XPath.boolean(right.call(at))
      when "|"                         then XPath.in_order(XPath.nodes(first) + XPath.nodes(right.call(at)))
      when "+", "-", "*", "div", "mod" then XPath.calculate(operator, XPath.number(first), XPath.number(right.call(at)))
      else                                  XPath.compare(operator, first, right.call(at))
      end
    end
  end

  private def unary : Expression
    return combine("*", constant(-1.0), unary) if accept("-")
    left = path
    while accept("|")
      left = combine("|", left, path)
    end
    left
  end

  private def path : Expression
    selected = if peek.in?("/", "//")
                 Expression.new { |at| [at.node.document] of Node }
               else
                 primary.try { |start| filtered(start) } || followed(Expression.new { |at| [at.node] of Node }, step)
               end
    return selected.tap { @tokens.shift } if peek == "/" && !(name?(peek(1)) || peek(1).in?(".", "..", "@"))
    while peek.in?("/", "//")
      selected = followed(selected, whole_axis("descendant-or-self")) if @tokens.shift == "//"
      selected = followed(selected, step)
    end
    selected
  end

  private def followed(start : Expression, step : Step) : Expression
    Expression.new { |at| XPath.in_order(XPath.nodes(start.call(at)).flat_map { |node| step.call(node) }) }
  end

  private def filtered(start : Expression) : Expression
    conditions = predicates
    conditions.empty? ? start : Expression.new { |at| passing(XPath.nodes(start.call(at)), conditions) }
  end

  private def primary : Expression?
    case
    when quoted?(peek)                 then constant(@tokens.shift[1..-2])
    when peek.matches?(/\A\.?[0-9]/)   then constant(@tokens.shift.to_f)
    when accept("$")                   then constant(@variables.fetch(take) { |name| raise Error.new("Undefined variable: #{name}") })
    when accept("(")                   then binary.tap { expect(")") }
    when peek(1) == "(" && name?(peek) then function_call unless NODE_TESTS.includes?(peek)
    end
  end

  private def constant(value : Value) : Expression
    Expression.new { value }
  end

  private def function_call : Expression
    name, args = @tokens.shift, [] of Expression
    expect("(")
    until accept(")")
      expect(",") unless args.empty?
      args << binary
    end
    Functions.check(name, args.size)
    Expression.new { |at| Functions.call(name, args.map(&.call(at).as(Value)), at) }
  end

  private def step : Step
    return whole_axis("self") if accept(".")
    return whole_axis("parent") if accept("..")
    axis = accept("@") ? "attribute" : peek(1) == "::" ? take.tap { take } : "child"
    test = peek(1) == "(" ? kind_test : name_test(axis == "attribute" ? Node::Type::ATTRIBUTE_NODE : Node::Type::ELEMENT_NODE)
    conditions = predicates
    Step.new { |node| passing(XPath.along(axis, node).select(&test), conditions) }
  end

  private def whole_axis(axis : String) : Step
    Step.new { |node| XPath.along(axis, node) }
  end

  private def kind_test : Node -> Bool
    kind = NODE_TESTS.includes?(peek) ? take.tap { take } : fail
    target = take[1..-2] if quoted?(peek)
    expect(")")
    ->(node : Node) do
      case kind
      when "node"    then !node.type.dtd_node?
      when "text"    then node.text? || node.cdata?
      when "comment" then node.comment?
      else                node.processing_instruction? && target.in?(nil, node.name)
      end
    end
  end

  # A name with no prefix matches only in no namespace, but `*` matches in any.
  private def name_test(type : Node::Type) : Node -> Bool
    written = name?(peek) ? take : fail
    prefix, _, name = written.rpartition(':')
    uri = prefix.presence && (@prefixes[prefix]? || raise Error.new("Undefined namespace prefix: #{prefix}"))
    ->(node : Node) { node.type == type && (written == "*" || (name.in?("*", node.name) && node.namespace.try(&.href) == uri)) }
  end

  private def predicates : Array(Expression)
    conditions = [] of Expression
    while accept("[")
      conditions << binary
      expect("]")
    end
    conditions
  end

  # A condition that gives a number asks for that position.
  private def passing(nodes : Array(Node), conditions : Array(Expression)) : Array(Node)
    conditions.reduce(nodes) do |left, condition|
      position = 0
      left.select do |node|
        verdict = condition.call(Context.new(node, position += 1, left.size))
        verdict.is_a?(Float64) ? verdict == position : XPath.boolean(verdict)
      end
    end
  end

  private def name?(token : String) : Bool
    token.matches?(/\A[\p{L}\p{Nl}_*]/)
  end

  private def quoted?(token : String) : Bool
    token.size > 1 && token[0].in?('"', '\'')
  end

  private def peek(ahead : Int32 = 0) : String
    @tokens[ahead]? || ""
  end

  private def take : String
    @tokens.shift? || fail
  end

  private def accept(token : String) : Bool
    (peek == token).tap { |found| @tokens.shift if found }
  end

  private def expect(token : String) : Nil
    accept(token) || fail
  end

  private def fail : NoReturn
    raise Error.new("Invalid expression: unexpected #{@tokens.empty? ? "end" : "'#{peek}'"} in #{@path.inspect}")
  end
end
