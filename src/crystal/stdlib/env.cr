# The environment variables that the program's host lets it see.
module ENV
  extend Enumerable({String, String})

  def self.[](key : String) : String
    fetch(key)
  end

  @[Native("system.variable", context: true)]
  def self.[]?(key : String) : String?
  end

  # A nil *value* deletes the variable.
  def self.[]=(key : String, value : String?)
    key.check_no_null_byte("key")
    raise ArgumentError.new("Invalid env key #{key.inspect}") if value && (key.empty? || key.includes?('='))
    assign(key, value.try(&.check_no_null_byte("value")))
    value
  end

  def self.has_key?(key : String) : Bool
    !self[key]?.nil?
  end

  def self.fetch(key : String) : String
    self[key]? || raise KeyError.new("Missing ENV key: #{key.inspect}")
  end

  def self.fetch(key : String, default)
    self[key]? || default
  end

  def self.fetch(key : String, &)
    self[key]? || yield key
  end

  def self.keys : Array(String)
    Array(String).adopt(names)
  end

  def self.values : Array(String)
    keys.map { |key| self[key] }
  end

  def self.delete(key : String) : String?
    value = self[key]?
    assign(key, nil)
    value
  end

  def self.clear : Nil
    keys.each { |key| delete(key) }
  end

  def self.each(& : {String, String} ->)
    keys.zip(values) { |key, value| yield({key, value}) }
  end

  def self.inspect(io : IO) : Nil
    keys.zip(values).to_h.inspect(io)
  end

  def self.pretty_print(pp : PrettyPrint) : Nil
    keys.zip(values).sort.to_h.pretty_print(pp)
  end

  @[Native("system.setVariable", context: true)]
  private def self.assign(key : String, value : String?) : Nil
  end

  @[Native("system.variableNames", context: true)]
  private def self.names : Zoisite::Storage(String)
  end
end
