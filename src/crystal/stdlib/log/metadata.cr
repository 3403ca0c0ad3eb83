class Log
  # Named values attached to an entry. An instance never changes.
  class Metadata
    struct Value
      alias Type = Nil | Bool | Int32 | Int64 | UInt32 | UInt64 | Float32 | Float64 | String | Time | Array(Value) | Hash(String, Value)

      getter raw : Type

      def initialize(raw : Nil | Bool | Int32 | Int64 | UInt32 | UInt64 | Float32 | Float64 | String | Time)
        @raw = raw
      end

      def initialize(hash : NamedTuple | Hash)
        values = {} of String => Value
        hash.each { |key, value| values[key.to_s] = Value.to_metadata_value(value) }
        @raw = values
      end

      def initialize(array : Array)
        @raw = array.map { |value| Value.to_metadata_value(value) }
      end

      # :nodoc:
      def self.to_metadata_value(value) : Value
        value.is_a?(Value) ? value : new(value)
      end

      {% for name, type in {bool: Bool, i: Int32, i64: Int64, u: UInt32, u64: UInt64, f: Float32, f32: Float32, f64: Float64, s: String,
                            time: Time, a: "Array(Value)".id, h: "Hash(String, Value)".id} %}
        def as_{{ name }} : {{ type }}
          @raw.as({{ type }})
        end

        def as_{{ name }}? : {{ type }}?
          @raw.as?({{ type }})
        end
      {% end %}

      def as_nil : Nil
        @raw.as(Nil)
      end

      def size : Int32
        raw = @raw
        raw.is_a?(Array) || raw.is_a?(Hash) ? raw.size : raise "Expected Array or Hash for #size, not #{raw.class}"
      end

      def [](key : String | Int) : Value
        key.is_a?(String) ? as_h[key] : as_a[key]
      end

      def []?(key : String | Int) : Value?
        key.is_a?(String) ? as_h[key]? : as_a[key]?
      end

      def ==(other : Value) : Bool
        @raw == other.raw
      end

      def ==(other) : Bool
        @raw == other
      end

      def hash(hasher)
        @raw.hash(hasher)
      end

      def to_s(io : IO) : Nil
        io << @raw
      end

      def inspect(io : IO) : Nil
        @raw.inspect(io)
      end
    end

    include Enumerable({Symbol, Value})

    class_getter(empty : Metadata) { new }

    protected getter values : Hash(Symbol, Value)

    def initialize(parent : Metadata? = nil, entries : NamedTuple | Hash = NamedTuple.new)
      @values = parent ? parent.values.dup : {} of Symbol => Value
      entries.each { |key, value| @values[key] = Value.to_metadata_value(value) }
    end

    def self.build(value : Metadata | NamedTuple | Hash) : Metadata
      value.is_a?(Metadata) ? value : empty.extend(value)
    end

    def extend(other : NamedTuple | Hash) : Metadata
      other.empty? ? self : Metadata.new(self, other)
    end

    def each(& : {Symbol, Value} ->) : Nil
      @values.each { |key, value| yield({key, value}) }
    end

    def empty? : Bool
      @values.empty?
    end

    def [](key : Symbol) : Value
      fetch(key) { raise KeyError.new("Missing metadata key: #{key.inspect}") }
    end

    def []?(key : Symbol) : Value?
      @values[key]?
    end

    def fetch(key : Symbol, &)
      @values.fetch(key) { yield key }
    end

    def ==(other : Metadata) : Bool
      @values == other.values
    end

    def hash(hasher)
      @values.hash(hasher)
    end

    def to_s(io : IO) : Nil
      @values.join(io, ", ") { |(key, value)| value.inspect(io << key << ": ") }
    end
  end
end

class String
  def ==(other : Log::Metadata::Value) : Bool
    other == self
  end
end

struct Value
  def ==(other : Log::Metadata::Value) : Bool
    self == other.raw
  end
end
