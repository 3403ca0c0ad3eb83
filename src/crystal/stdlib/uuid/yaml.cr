require "../uuid"
require "../yaml"

struct UUID
  def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : UUID
    new(String.new(ctx, node))
  end

  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    yaml.scalar(to_s)
  end
end
