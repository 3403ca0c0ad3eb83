# What JSON::Any and YAML::Any share: a `@raw` value of any type, with casts to each.
# The includer first names that union `Type`.
module Zoisite::DocumentValue
  macro included
    getter raw : Type

    def initialize(@raw : Type)
    end

    def self.new(raw : Int) : self
      new(raw.to_i64.as(Type), exactly: true)
    end

    def self.new(raw : Float) : self
      new(raw.to_f64.as(Type), exactly: true)
    end

    protected def initialize(@raw : Type, *, exactly : Bool)
    end
  end

  def as_a : Array(self)
    @raw.as(Array(self))
  end

  def as_a? : Array(self)?
    @raw.as?(Array(self))
  end

  def as_nil : Nil
    @raw.as(Nil)
  end

  def as_bool : Bool
    @raw.as(Bool)
  end

  def as_bool? : Bool?
    @raw.as?(Bool)
  end

  def as_i : Int32
    as_i64.to_i32
  end

  def as_i? : Int32?
    as_i64?.try(&.to_i32)
  end

  def as_i64 : Int64
    @raw.as(Int64)
  end

  def as_i64? : Int64?
    @raw.as?(Int64)
  end

  def as_f : Float64
    as_f? || @raw.as(Float64)
  end

  def as_f? : Float64?
    @raw.as?(Float64) || as_i64?.try(&.to_f64)
  end

  def as_f32 : Float32
    as_f.to_f32
  end

  def as_f32? : Float32?
    as_f?.try(&.to_f32)
  end

  def as_s : String
    @raw.as(String)
  end

  def as_s? : String?
    @raw.as?(String)
  end

  def size : Int
    sized = @raw
    sized.is_a?(Array | Hash) ? sized.size : raise "Expected Array or Hash for #size, not #{sized.class}"
  end

  def dig(index_or_key : _, *subkeys) : self
    subkeys.reduce(self[index_or_key]) { |found, key| found[key] }
  end

  def dig?(index_or_key : _, *subkeys) : self?
    subkeys.reduce(child?(index_or_key)) { |found, key| found.try(&.child?(key)) }
  end

  protected def child?(key : _) : self?
    self[key]? if @raw.is_a?(Array | Hash)
  end

  def to_s(io : IO) : Nil
    io << @raw
  end

  def pretty_print(pp : PrettyPrint) : Nil
    @raw.pretty_print(pp)
  end

  def hash(hasher : Crystal::Hasher) : Crystal::Hasher
    @raw.hash(hasher)
  end

  def ==(other : self) : Bool
    @raw == other.raw
  end

  def ==(other : _) : Bool
    @raw == other
  end

  def dup : self
    self.class.new(@raw.dup)
  end

  def clone : self
    self.class.new(@raw.clone)
  end
end

class Object
  def ===(other : Zoisite::DocumentValue) : Bool
    !!(self === other.raw)
  end
end

class Regex
  def ===(other : Zoisite::DocumentValue) : Bool
    text = other.as_s?
    $~ = found = text && match(text)
    !found.nil?
  end
end

{% for reopened in ["struct Value", "struct Struct", "class Reference", "class Array", "class Hash"] %}
  {{reopened.id}}
    def ==(other : Zoisite::DocumentValue) : Bool
      self == other.raw
    end
  end
{% end %}
