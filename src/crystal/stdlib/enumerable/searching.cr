# Finding, counting and testing elements.
module Enumerable(T)
  def all?(& : T ->) : Bool
    each { |element| return false unless yield element }
    true
  end

  def all?(pattern) : Bool
    all? { |element| pattern === element }
  end

  def all? : Bool
    all? { |element| element }
  end

  def any?(& : T ->) : Bool
    each { |element| return true if yield element }
    false
  end

  def any?(pattern) : Bool
    any? { |element| pattern === element }
  end

  def any? : Bool
    any? { |element| element }
  end

  def none?(& : T ->) : Bool
    !any? { |element| yield element }
  end

  def none?(pattern) : Bool
    !any?(pattern)
  end

  def none? : Bool
    !any?
  end

  def one?(& : T ->) : Bool
    found = false
    each do |element|
      next unless yield element
      return false if found
      found = true
    end
    found
  end

  def one?(pattern) : Bool
    one? { |element| pattern === element }
  end

  def one? : Bool
    one? { |element| element }
  end

  def includes?(obj) : Bool
    any? { |element| element == obj }
  end

  def empty? : Bool
    each { return false }
    true
  end

  def present? : Bool
    !empty?
  end

  def size : Int32
    count { true }
  end

  def count(& : T ->) : Int32
    total = 0
    each { |element| total += 1 if yield element }
    total
  end

  def count(item) : Int32
    count { |element| element == item }
  end

  def first(&)
    each { |element| return element }
    yield
  end

  def first : T
    first { raise EmptyError.new }
  end

  def first? : T?
    first { nil }
  end

  def find(if_none = nil, & : T ->)
    each { |element| return element if yield element }
    if_none
  end

  def find!(& : T ->) : T
    each { |element| return element if yield element }
    raise NotFoundError.new
  end

  def find_value(if_none = nil, & : T ->)
    each do |element|
      value = yield element
      return value if value
    end
    if_none
  end

  def index(& : T ->) : Int32?
    each_with_index { |element, index| return index if yield element }
    nil
  end

  def index(obj) : Int32?
    index { |element| element == obj }
  end

  def index!(& : T ->) : Int32
    index { |element| yield element } || raise NotFoundError.new
  end

  def index!(obj) : Int32
    index(obj) || raise NotFoundError.new
  end
end
