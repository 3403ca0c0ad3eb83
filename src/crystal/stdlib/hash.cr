# A mapping from keys to values that remembers the order of insertion. `hash/table.cr` describes the layout.
class Hash(K, V)
  include Enumerable({K, V})
  include Iterable({K, V})

  @block : Proc(Hash(K, V), K, V)?
  @compare_by_identity : Bool

  # The table grows as needed, so *initial_capacity* changes nothing.
  def initialize(block : (Hash(K, V), K -> V)? = nil, *, initial_capacity = nil)
    @keys = Zoisite::Storage(K).none
    @values = Zoisite::Storage(V).none
    @hashes = Zoisite::Storage(Int32).none
    @slots = nil
    @recent = -1
    @first = 0
    @size = 0
    @block = block
    @compare_by_identity = false
  end

  def self.new(initial_capacity = nil, &block : (Hash(K, V), K -> V))
    new(block, initial_capacity: initial_capacity)
  end

  def self.new(default_value : V, initial_capacity = nil)
    new(initial_capacity) { default_value }
  end

  def self.zip(ary1 : Array(K), ary2 : Array(V))
    hash = Hash(K, V).new
    ary1.each_with_index { |key, index| hash[key] = ary2[index] }
    hash
  end

  def size : Int32
    @size
  end

  def empty? : Bool
    @size == 0
  end

  def compare_by_identity : self
    @compare_by_identity = true
    rehash if @size > 0
    self
  end

  def compare_by_identity? : Bool
    @compare_by_identity
  end

  def [](key)
    entry = entry_of(key)
    entry < 0 ? default_for(key) : @values[entry]
  end

  def []?(key)
    entry = entry_of(key)
    @values[entry] if entry >= 0
  end

  def fetch(key, default)
    entry = entry_of(key)
    entry < 0 ? default : @values[entry]
  end

  def fetch(key, &)
    entry = entry_of(key)
    entry < 0 ? yield(key) : @values[entry]
  end

  def has_key?(key) : Bool
    entry_of(key) >= 0
  end

  def has_value?(val) : Bool
    each_value { |value| return true if value == val }
    false
  end

  def values_at(*keys : K)
    keys.map { |key| self[key] }
  end

  def dig(key : K)
    self[key]
  end

  def dig(key : K, *subkeys)
    value = self[key]
    return value.dig(*subkeys) if value.responds_to?(:dig)
    raise KeyError.new("Hash value not diggable for key: #{key.inspect}")
  end

  def dig?(key : K)
    self[key]?
  end

  def dig?(key : K, *subkeys)
    value = self[key]?
    value.dig?(*subkeys) if value.responds_to?(:dig?)
  end

  def key_for(value, &)
    each_entry { |entry| return @keys[entry] if @values[entry] == value }
    yield value
  end

  def key_for(value) : K
    key_for(value) { raise KeyError.new("Missing hash key for value: #{value}") }
  end

  def key_for?(value) : K?
    key_for(value) { nil }
  end

  def []=(key : K, value : V) : V
    return @values[@recent] = value if recent?(key)
    hash = hash_of(key)
    entry = entry_of(key, hash)
    if entry < 0
      append_entry(key, value, hash)
    else
      @values[entry] = value
    end
    value
  end

  # Sets a value and returns the one that it replaces, or else what the block gives.
  def put(key : K, value : V, &)
    entry = entry_of(key)
    if entry < 0
      self[key] = value
      yield key
    else
      previous = @values[entry]
      @values[entry] = value
      previous
    end
  end

  def put_if_absent(key : K, value : V) : V
    put_if_absent(key) { value }
  end

  def put_if_absent(key : K, & : K -> V) : V
    entry = entry_of(key)
    entry < 0 ? (self[key] = yield key) : @values[entry]
  end

  # Replaces a value by what the block makes of it, and returns the old one.
  def update(key : K, & : V -> V) : V
    previous = self[key]
    self[key] = yield previous
    previous
  end

  def delete(key, &)
    entry = entry_of(key)
    return yield key if entry < 0
    value = @values[entry]
    remove_entry(entry)
    value
  end

  def delete(key) : V?
    delete(key) { nil }
  end

  def shift(&)
    return yield if @size == 0
    pair = {@keys[@first], @values[@first]}
    remove_entry(@first)
    pair
  end

  def shift : {K, V}
    shift { Zoisite.out_of_bounds }
  end

  def shift? : {K, V}?
    shift { nil }
  end

  def first_key : K
    @size == 0 ? raise("Can't get first key of empty Hash") : @keys[@first]
  end

  def first_key? : K?
    @keys[@first] if @size > 0
  end

  def first_value : V
    @size == 0 ? raise("Can't get first value of empty Hash") : @values[@first]
  end

  def first_value? : V?
    @values[@first] if @size > 0
  end

  def last_key : K
    @size == 0 ? raise("Can't get last key of empty Hash") : @keys[@keys.size - 1]
  end

  def last_key? : K?
    @keys[@keys.size - 1] if @size > 0
  end

  def last_value : V
    @size == 0 ? raise("Can't get last value of empty Hash") : @values[@values.size - 1]
  end

  def last_value? : V?
    @values[@values.size - 1] if @size > 0
  end

  def each(& : {K, V} ->) : Nil
    each_entry { |entry| yield({@keys[entry], @values[entry]}) }
  end

  def each_key(& : K ->)
    each_entry { |entry| yield @keys[entry] }
  end

  def each_value(& : V ->)
    each_entry { |entry| yield @values[entry] }
  end

  def each
    Iterator::EntryIterator(K, V).new(self)
  end

  def each_key
    each.map { |pair| pair[0] }
  end

  def each_value
    each.map { |pair| pair[1] }
  end

  def keys : Array(K)
    Array(K).adopt(without_gaps(@keys))
  end

  def values : Array(V)
    Array(V).adopt(without_gaps(@values))
  end

  def to_h : self
    self
  end

  def ==(other : Hash) : Bool
    @size == other.size && subset_of?(other)
  end

  def subset_of?(other : Hash) : Bool
    return false if @size > other.size
    each { |key, value| return false unless other.fetch(key) { return false } == value }
    true
  end

  def proper_subset_of?(other : Hash) : Bool
    @size < other.size && subset_of?(other)
  end

  def superset_of?(other : Hash) : Bool
    other.subset_of?(self)
  end

  def proper_superset_of?(other : Hash) : Bool
    other.proper_subset_of?(self)
  end

  def hash(hasher)
    hasher.unordered(self) { |pair, fresh| pair.hash(fresh) }
  end

  def to_s(io : IO) : Nil
    printed = exec_recursive(:to_s) do
      padded = Zoisite::Nesting.braced?(first_key?)
      io << (padded ? "{ " : "{")
      join(io, ", ") do |pair|
        pair[0].inspect(io)
        io << " => "
        pair[1].inspect(io)
      end
      io << (padded ? " }" : "}")
    end
    io << "{...}" unless printed
  end

  def inspect(io : IO) : Nil
    to_s(io)
  end

  def pretty_print(pp) : Nil
    printed = exec_recursive(:pretty_print) do
      pp.list("{", self, "}") do |pair|
        pp.group do
          pair[0].pretty_print(pp)
          pp.text(" =>")
          pp.nest do
            pp.breakable
            pair[1].pretty_print(pp)
          end
        end
      end
    end
    pp.text("{...}") unless printed
  end

  private def default_for(key) : V
    block = @block
    Zoisite.fail("KeyError", "Missing hash key: #{key.inspect}") unless block
    Zoisite.fail("KeyError", "Invalid key type: expected #{K}, got #{key.class}") unless key.is_a?(K)
    block.call(self, key)
  end
end

require "./hash/table"
require "./hash/transforming"
