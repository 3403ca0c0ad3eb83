# Merging, filtering and mapping a hash.
class Hash(K, V)
  def merge(other : Hash(L, W)) : Hash(K | L, V | W) forall L, W
    comparing_alike(Hash(K | L, V | W).new).merge!(self).merge!(other)
  end

  def merge(other : Hash(L, W), & : L, V, W -> V | W) : Hash(K | L, V | W) forall L, W
    merged = comparing_alike(Hash(K | L, V | W).new).merge!(self)
    other.each do |key, theirs|
      entry = entry_of(key)
      merged[key] = entry < 0 ? theirs : yield key, @values[entry], theirs
    end
    merged
  end

  def merge!(other : Hash) : self
    other.each { |key, value| self[key] = value }
    self
  end

  def merge!(other : Hash, &) : self
    other.each do |key, theirs|
      entry = entry_of(key)
      self[key] = entry < 0 ? theirs : yield key, @values[entry], theirs
    end
    self
  end

  def select(& : K, V ->) : Hash(K, V)
    chosen = comparing_alike(Hash(K, V).new)
    each { |key, value| chosen[key] = value if yield key, value }
    chosen
  end

  def select(keys : Enumerable) : Hash(K, V)
    chosen = comparing_alike(Hash(K, V).new)
    keys.each do |key|
      entry = entry_of(key)
      chosen[@keys[entry]] = @values[entry] if entry >= 0
    end
    chosen
  end

  def select(*keys) : Hash(K, V)
    self.select(keys)
  end

  def select!(& : K, V ->) : self
    reject! { |key, value| !yield(key, value) }
  end

  def select!(keys : Enumerable) : self
    chosen = self.select(keys)
    select! { |key| chosen.has_key?(key) }
  end

  def select!(*keys) : self
    select!(keys)
  end

  def reject(& : K, V ->) : Hash(K, V)
    self.select { |key, value| !yield(key, value) }
  end

  def reject(keys : Enumerable) : Hash(K, V)
    dup.reject!(keys)
  end

  def reject(*keys) : Hash(K, V)
    reject(keys)
  end

  def reject!(& : K, V ->) : self
    each_entry do |entry|
      hash = @hashes[entry]
      rejected = yield @keys[entry], @values[entry]
      remove_entry(entry) if rejected && entry < @hashes.size && @hashes[entry] == hash
    end
    self
  end

  def reject!(keys : Enumerable) : self
    keys.each { |key| delete(key) }
    self
  end

  def reject!(*keys) : self
    reject!(keys)
  end

  def compact
    present = comparing_alike(Hash(K, typeof(Zoisite::Example(V).value.not_nil!)).new)
    each { |key, value| present[key] = value unless value.nil? }
    present
  end

  def compact! : self
    reject! { |_, value| value.nil? }
  end

  def transform_keys(& : K, V -> K2) : Hash(K2, V) forall K2
    result = Hash(K2, V).new
    each { |key, value| result[yield key, value] = value }
    result
  end

  # All new keys are computed first, so one may be the old key of another entry.
  def transform_keys!(& : K, V -> K) : self
    result = comparing_alike(Hash(K, V).new)
    each { |key, value| result[yield key, value] = value }
    copy_table(result)
  end

  def transform_values(& : V, K -> V2) : Hash(K, V2) forall V2
    result = comparing_alike(Hash(K, V2).new)
    each { |key, value| result[key] = yield value, key }
    result
  end

  def transform_values!(& : V, K -> V) : self
    each_entry do |entry|
      hash = @hashes[entry]
      value = yield @values[entry], @keys[entry]
      @values[entry] = value if entry < @hashes.size && @hashes[entry] == hash
    end
    self
  end

  def invert : Hash(V, K)
    inverted = Hash(V, K).new
    each { |key, value| inverted[value] = key }
    inverted
  end

  # Makes *hash* compare keys as this one does.
  private def comparing_alike(hash)
    hash.compare_by_identity if @compare_by_identity
    hash
  end
end
