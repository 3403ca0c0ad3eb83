require "../yaml"
require "../big"

{% for type in %w(BigInt BigFloat BigDecimal) %}
  def {{ type.id }}.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : {{ type.id }}
    node.raise("Expected scalar, not #{node.kind}") unless node.is_a?(YAML::Nodes::Scalar)
    new(node.value)
  end
{% end %}
