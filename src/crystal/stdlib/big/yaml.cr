require "../yaml"
require "../big"

{% for type in %w(BigInt BigFloat BigDecimal) %}
  def {{ type.id }}.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : {{ type.id }}
    new(node.expect(YAML::Nodes::Scalar).value)
  end
{% end %}
