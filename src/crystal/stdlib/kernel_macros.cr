# Top-level constructs that read like keywords.

def loop(&)
  while true
    yield
  end
end

# Defines an immutable struct with a getter for each property, `copy_with` and `clone`.
macro record(__name name, *properties, **kwargs)
  {% unless kwargs.empty? %}
    {% fields = properties.map(&.stringify) + kwargs.map { |key, type| "#{key} : #{type}" } %}
    {% raise "macro `record` does not accept named arguments\n  Did you mean:\n\n  record #{name}, #{fields.join(", ").id}\n" %}
  {% end %}
  {% names = properties.map { |field| field.is_a?(TypeDeclaration) ? field.var.id : field.is_a?(Assign) ? field.target.id : field.id } %}

  struct {{name.id}}
    {% for field, index in properties %}
      {% restriction = field.is_a?(TypeDeclaration) ? " : #{field.type}".id : "".id %}
      {% if field.is_a?(TypeDeclaration) || field.is_a?(Assign) %}
        @{{field.id}}
      {% end %}

      def {{names[index]}}{{restriction}}
        @{{names[index]}}
      end
    {% end %}

    def initialize({{properties.map { |field| "@#{field.id}".id }.splat}})
    end

    {{yield}}

    def copy_with({{names.map { |field| "#{field} _#{field} = @#{field}".id }.splat}})
      self.class.new({{names.map { |field| "_#{field}".id }.splat}})
    end

    def clone
      self.class.new({{names.map { |field| "@#{field}.clone".id }.splat}})
    end
  end
end

# Prints each expression beside its inspected value.
macro p!(*expressions)
  ::Zoisite.show_expressions(p, {{expressions.splat}})
end

# Prints each expression beside its pretty printed value.
macro pp!(*expressions)
  ::Zoisite.show_expressions(pp, {{expressions.splat}})
end

module Zoisite
  macro show_expressions(printer, *expressions)
    {% if expressions.size > 0 %}
      {% width = expressions.map(&.stringify.size).sort.last %}
      {% for expression, index in expressions %}
        ::print {{expression.stringify}}.ljust({{width}}), " # => "
        %value{index} = {{expression}}
        {% if printer.id == "pp" %}
          ::puts %value{index}.pretty_inspect(indent: {{width + 6}})
        {% else %}
          ::p %value{index}
        {% end %}
      {% end %}
      {% if expressions.size == 1 %}
        %value{0}
      {% else %}
        ::Tuple.new({% for expression, index in expressions %} %value{index}, {% end %})
      {% end %}
    {% end %}
  end
end
