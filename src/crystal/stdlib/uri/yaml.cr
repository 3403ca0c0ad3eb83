require "../uri"
require "../yaml"

class URI
  def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : URI
    parse(String.new(ctx, node))
  end

  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(to_s)
  end
end
