# A library for library.rb, which is run as `zoisite library.rb --with library.cr` would run it.
require "json"
require "yaml"

class Matrix(T)
  ORIGIN = 0
  getter rows : Array(Array(T))

  def initialize(@rows)
  end

  def self.identity(size : Int32)
    Matrix(Int32).new(Array.new(size) { |row| Array.new(size) { |column| row == column ? 1 : 0 } })
  end

  def self.filled(value : T)
    Matrix(T).new([[value]])
  end

  def []=(row, column, value : T)
    @rows[row][column] = value
  end

  def *(factor : T)
    Matrix(T).new(@rows.map(&.map { |item| item * factor }))
  end

  def same_shape?(other : self)
    rows.size == other.rows.size
  end
end

module Bins
  class Stack(T)
    include Enumerable(T)
    @items = [] of T

    def push(item : T)
      tap { @items << item }
    end

    def each(& : T ->)
      @items.each { |item| yield item }
    end
  end

  class Primed(T) < Stack(T)
    def initialize(first : T)
      push(first)
    end
  end

  class Words < Stack(String)
  end

  alias Numbers = Stack(Int32)
  record Pair(A, B), left : A, right : B
end

def corner(matrix : Matrix(Float64))
  matrix.rows[0][0]
end

def height(matrix : Matrix)
  matrix.rows.size
end

struct Vec
  include JSON::Serializable
  include YAML::Serializable
  getter x : Float64

  def initialize(@x)
  end
end

enum Suit
  Hearts
  DarkSpades
end

@[Flags]
enum Access
  Read
  Write
end

def log(io : IO)
  io << "entry"
end

class Model
  getter id : Int32

  def initialize(@id)
  end

  def self.new(text : String)
    new(text.to_i)
  end

  def self.table
    name.downcase
  end

  def self.find(id : Int32)
    new(id)
  end
end

class User < Model
  def self.find(name : String)
    new(name.size)
  end
end

class Oops < ArgumentError
  getter code = 7
end

class Worse < Oops
end

class Carrying(T) < Exception
  getter load : T

  def initialize(@load : T)
    super("heavy")
  end
end

class Guest < Model
  @[Anyolite::Exclude]
  def self.table
    "secret"
  end
end

def code_of(&)
  yield
rescue error : Oops
  error.code
end

def boom
  raise Worse.new("bad")
end

def mistaken(count : Int32)
  count.upcase
end
