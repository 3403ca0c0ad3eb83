# Macros that write delegation, equality, hashing and cloning for a type.
class Object
  macro delegate(*methods, to object)
    {% for method in methods %}
      {% name = method.id %}
      {% if name == "[]=" %}
        def []=(*args)
          {{object.id}}.[]=(*args)
        end
      {% elsif name.ends_with?('=') && !["==", "!=", "<=", ">=", "==="].includes?(name.stringify) %}
        def {{name}}(value)
          {{object.id}}.{{name}}(value)
        end
      {% else %}
        def {{name}}(*args, **options)
          {{object.id}}.{{name}}(*args, **options)
        end

        def {{name}}(*args, **options, &)
          {{object.id}}.{{name}}(*args, **options) { |*yielded| yield *yielded }
        end
      {% end %}
    {% end %}
  end

  macro forward_missing_to(delegate)
    macro method_missing(call)
      {{delegate}}.\{{call}}
    end
  end

  macro def_hash(*fields)
    def hash(hasher)
      {% for field in fields %}
        hasher = {{field.id}}.hash(hasher)
      {% end %}
      hasher
    end
  end

  macro def_equals(*fields)
    def ==(other : self)
      {% if @type.class? %}
        return true if same?(other)
      {% end %}
      {% for field in fields %}
        return false unless {{field.id}} == other.{{field.id}}
      {% end %}
      true
    end
  end

  macro def_equals_and_hash(*fields)
    def_equals {{fields.splat}}
    def_hash {{fields.splat}}
  end

  macro def_clone
    def clone
      \{% if @type.abstract? %}
        ::raise "Can't clone \{{@type}}, which is abstract"
      \{% elsif @type < ::Reference %}
        clone_once(self.class.allocate) { |copy| copy.initialize_copy(self) }
      \{% else %}
        copy = self
        copy.initialize_copy(self)
        copy
      \{% end %}
    end

    protected def initialize_copy(other)
      \{% for variable in @type.instance_vars %}
        @\{{variable.name}} = other.as(self).@\{{variable.name}}.clone
      \{% end %}
      nil
    end
  end
end
