# :nodoc:
#
# XPath 1.0. An expression is compiled to a proc, and these are the rules for the values that it gives.
module XML::XPath
  alias Value = Bool | Float64 | String | Array(Node)
  alias Expression = Context -> Value

  record Context, node : Node, position : Int32, size : Int32

  def self.nodes(value : Value) : Array(Node)
    value.as?(Array(Node)) || raise Error.new("Invalid type: expected a set of nodes, not #{value.inspect}")
  end

  def self.boolean(value : Value) : Bool
    case value
    in Bool          then value
    in Float64       then value != 0 && !value.nan?
    in String, Array then !value.empty?
    end
  end

  def self.number(value : Value) : Float64
    return value if value.is_a?(Float64)
    return value ? 1.0 : 0.0 if value.is_a?(Bool)
    string(value)[/\A\s*-?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*\z/]?.try(&.to_f?) || Float64::NAN
  end

  # A number has 15 digits, as in libxml2.
  def self.string(value : Value) : String
    case value
    in Array        then value.first?.try(&.content) || ""
    in Float64      then value.finite? ? sprintf("%.15g", value + 0.0) : value.to_s
    in Bool, String then value.to_s
    end
  end

  def self.in_order(nodes : Array(Node)) : Array(Node)
    nodes.uniq.sort_by!(&.order)
  end

  # A set of nodes satisfies a comparison if any of its members does.
  def self.compare(operator : String, left : Value, right : Value) : Bool
    with_bool = left.is_a?(Bool) || right.is_a?(Bool)
    if left.is_a?(Array)
      with_bool ? compare(operator, boolean(left), right) : left.any? { |node| compare(operator, node.content, right) }
    elsif right.is_a?(Array)
      with_bool ? compare(operator, left, boolean(right)) : right.any? { |node| compare(operator, left, node.content) }
    elsif operator.in?("=", "!=")
      textual = left.is_a?(String) && right.is_a?(String)
      (with_bool ? boolean(left) == boolean(right) : textual ? left == right : number(left) == number(right)) == (operator == "=")
    else
      low, high = operator.starts_with?('<') ? {number(left), number(right)} : {number(right), number(left)}
      operator.ends_with?('=') ? low <= high : low < high
    end
  end

  def self.calculate(operator : String, left : Float64, right : Float64) : Float64
    case operator
    when "+"   then left + right
    when "-"   then left - right
    when "*"   then left * right
    when "div" then left / right
    else            right == 0 ? Float64::NAN : left.remainder(right)
    end
  end
end

# Evaluates expressions from one node, with the prefixes and variables that it has been given.
class XML::XPathContext
  @prefixes = {} of String => String
  @variables = {} of String => XPath::Value

  def initialize(@node : Node)
  end

  def evaluate(search_path : String) : Bool | Float64 | String | NodeSet
    compiler = XPath::Compiler.new(search_path)
    compiler.prefixes.merge!(@prefixes)
    compiler.variables.merge!(@variables)
    result = compiler.compile.call(XPath::Context.new(@node, 1, 1))
    result.is_a?(Array) ? NodeSet.new(result) : result
  end

  def register_namespaces(namespaces : _) : Nil
    namespaces.each { |prefix, uri| register_namespace(prefix.to_s, uri.to_s) }
  end

  def register_namespace(prefix : String, uri : String?) : Nil
    @prefixes[prefix.lchop("xmlns:")] = uri.to_s
  end

  def register_variables(variables : _) : Nil
    variables.each { |name, value| register_variable(name, value) }
  end

  def register_variable(name : _, value : _) : Nil
    @variables[name.to_s] = value.is_a?(Bool) ? value : value.is_a?(Number) ? value.to_f64 : value.to_s
  end
end

class XML::Node
  # *namespaces* maps prefixes to URIs, and is the root's by default. *variables* maps names to values.
  def xpath(path : String, namespaces : _ = nil, variables : _ = nil) : Bool | Float64 | String | NodeSet
    context = XPathContext.new(self)
    (namespaces || root.try(&.namespaces)).try { |prefixes| context.register_namespaces(prefixes) }
    context.register_variables(variables) if variables
    context.evaluate(path)
  end

  {% for name, type in {bool: Bool, float: Float64, string: String, nodes: NodeSet} %}
    def xpath_{{name}}(path : String, namespaces : _ = nil, variables : _ = nil) : {{type}}
      xpath(path, namespaces, variables).as({{type}})
    end
  {% end %}

  def xpath_node(path : String, namespaces : _ = nil, variables : _ = nil) : Node?
    xpath_nodes(path, namespaces, variables).first?
  end
end

require "./xpath/axes"
require "./xpath/functions"
require "./xpath/compiler"
