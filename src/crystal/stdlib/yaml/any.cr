# A YAML value of any type.
struct YAML::Any
  alias Type = Nil | Bool | Int64 | Float64 | String | Time | Bytes | Array(YAML::Any) | Hash(YAML::Any, YAML::Any) | Set(YAML::Any)

  include Zoisite::DocumentValue

  def self.new(ctx : YAML::ParseContext, node : YAML::Nodes::Node) : self
    ctx.read_alias(node, YAML::Any) { |earlier| return earlier }
    Schema::Core.check_tag(node.resolved) if ctx.typed?
    case node = node.resolved
    when Nodes::Scalar then new(ctx.typed? ? Schema::Core.parse_scalar(node) : node.value)
    when Nodes::Sequence
      filled(ctx, node, [] of Any) { |elements| node.each { |element| elements << new(ctx, element) } }
    else
      mapping = node.expect(Nodes::Mapping)
      return new(mapping.nodes.each_step(2).map { |key| new(ctx, key) }.to_set) if ctx.typed? && node.tag == "tag:yaml.org,2002:set"
      filled(ctx, node, {} of Any => Any) { |members| Schema::Core.each(mapping) { |key, value| members[new(ctx, key)] = new(ctx, value) } }
    end
  end

  # The container is recorded first, since it may hold an alias of itself.
  private def self.filled(ctx : ParseContext, node : Nodes::Node, container : Array(Any) | Hash(Any, Any), &) : self
    value = new(container)
    ctx.record_anchor(node, value)
    yield container
    value
  end

  def [](index_or_key : _) : YAML::Any
    case container = @raw
    when Hash  then container[index_or_key]
    when Array then index_or_key.is_a?(Int) ? container[index_or_key] : raise "Expected int key for Array#[], not #{container.class}"
    else            raise "Expected Array or Hash, not #{container.class}"
    end
  end

  def []?(index_or_key : _) : YAML::Any?
    case container = @raw
    when Hash  then container[index_or_key]?
    when Array then container[index_or_key]? if index_or_key.is_a?(Int)
    else            raise "Expected Array or Hash, not #{container.class}"
    end
  end

  def as_time : Time
    @raw.as(Time)
  end

  def as_time? : Time?
    @raw.as?(Time)
  end

  def as_bytes : Bytes
    @raw.as(Bytes)
  end

  def as_bytes? : Bytes?
    @raw.as?(Bytes)
  end

  def as_h : Hash(YAML::Any, YAML::Any)
    @raw.as(Hash(YAML::Any, YAML::Any))
  end

  def as_h? : Hash(YAML::Any, YAML::Any)?
    @raw.as?(Hash(YAML::Any, YAML::Any))
  end

  def inspect(io : IO) : Nil
    @raw.inspect(io)
  end

  def to_yaml(yaml : YAML::Nodes::Builder) : Nil
    @raw.to_yaml(yaml)
  end

  def to_json(builder : JSON::Builder) : Nil
    value = @raw
    value.is_a?(Bytes) ? raise("Can't serialize #{value.class} to JSON") : value.to_json(builder)
  end

  def to_json_object_key : String
    value = @raw
    raise JSON::Error.new("Can't convert #{value.class} to a JSON object key") unless value.responds_to?(:to_json_object_key)
    value.to_json_object_key
  end
end
