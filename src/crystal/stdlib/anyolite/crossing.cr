module Anyolite
  # :nodoc:
  # The way out of Crystal, for a result of type *R*. The tuple of operands knows the static type of
  # each, which decides its conversion. If the first is an `RbRef`, the call goes to its interpreter.
  class Crossing(R)
    # Does something that may run Ruby.
    def self.perform(operation : String, operands : Tuple) : R
      perform_for(self, operation, operands)
    end

    # Answers without running Ruby.
    def self.ask(question : String, operands : Tuple) : R
      ask_for(self, question, operands)
    end

    # Takes its own class, so that the loop of a yielding method has no frame between it and the native.
    @[Native("anyolite.callBlock", suspends: true)]
    def self.call_block(crossing : Class, view : Zoisite::Opaque, block : Zoisite::Opaque, items : Tuple?, subject : String) : R
    end

    # For `with ... yield`. *scope* holds that object, or nil.
    @[Native("anyolite.callBlockWithin", suspends: true)]
    def self.call_block_within(crossing : Class, view : Zoisite::Opaque, block : Zoisite::Opaque, items : Tuple?, subject : String, scope : Tuple) : R
    end

    @[Native("anyolite.perform", context: true, suspends: true)]
    private def self.perform_for(crossing : Class, operation : String, operands : Tuple) : R
    end

    @[Native("anyolite.ask", context: true)]
    private def self.ask_for(crossing : Class, question : String, operands : Tuple) : R
    end
  end

  # :nodoc:
  # The `Crossing` for a `cast_to` argument. Each name in it is looked for in *context* and around it first, and an
  # abstract number type stands for the widest ordinary one.
  macro crossing(cast_to, context)
    {% if cast_to.is_a?(NilLiteral) %}
      ::Anyolite::Crossing(::Anyolite::RbRef)
    {% elsif cast_to.is_a?(StringLiteral) || cast_to.is_a?(SymbolLiteral) %}
      {% cast_to.raise "cast_to takes a type, such as #{cast_to.id}, not its name" %}
    {% else %}
      {% type = written = cast_to.stringify %}
      {% if context.is_a?(Path) %}
        {% path = context.resolve.name(generic_args: false).stringify.split("::") %}
        {% for depth in 0...path.size %}
          {% namespace = "::" + path[0...path.size - depth].join("::") %}
          {% for name in parse_type(namespace).resolve.constants %}
            {% type = type.gsub(/(?<![\w:])#{name}\b(?!: )/, "#{namespace.id}::#{name}") %}
          {% end %}
        {% end %}
      {% end %}
      {% type = type.gsub(/(?<![\w:])Int\b(?!:)/, "::Int64").gsub(/(?<![\w:])(Float|Number)\b(?!:)/, "::Float64") %}
      ::Anyolite::Crossing({{ type == written ? cast_to : type.id }})
    {% end %}
  end

  # :nodoc:
  # What Ruby knows a value as: an `RbClass` or `RbModule` is the object that it stands for.
  def self.operand(value : RbNamespace) : RbRef
    value.to_rb_obj
  end

  # :nodoc:
  def self.operand(value : T) : T forall T
    value
  end
end

class Object
  # :nodoc:
  # In a block, this name finds the object of `with ... yield`, or else the top-level method.
  def __anyolite_scope
    self
  end
end

# :nodoc:
def __anyolite_scope : Nil
end
