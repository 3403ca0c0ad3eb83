# A nested hash fits a recursive alias.
alias Tree = String | Hash(String, Tree)

def keys(tree : Hash(String, Tree))
  tree.keys
end

p keys({"en" => {"tea" => {"one" => "cup"}}})

# What is left of a recursive alias after a failed test is the alias again inside a collection.
alias Nest = Int32 | String | Range(Int32, Int32) | Array(Nest)

def spread(items : Array(Nest))
  items.map { |item| item.is_a?(Range) ? spread([item.begin, item.end] of Nest) : item }
end

p spread([1..2, "a"] of Nest).as(Nest)

# A cast need not fit the first of the types that a block turns out to take.
def as_text(value)
  value.as(String)
end

(ARGV.empty? ? ["b"] : [1]).each { |value| puts as_text(value) }
(ARGV.any? ? [1] : ["c"]).each { |value| puts as_text(value) }

# A recursive method has only the part of its declared type that it can return.
def depth(left : Int32) : Int32?
  left == 0 ? 1 : depth(left - 1)
end

# A parameter gives its type to a variable until it is assigned.
class Gauge
  getter start

  def initialize(level : Int32)
    @start = level
    level = level.to_s
  end
end

p depth(3) + Gauge.new(4).start

# A module sees the macros of a module that Object includes.
module Doubling
  macro doubled(method)
    def {{ method.name }}
      {{ method.body }} * 2
    end
  end
end

class Object
  include Doubling
end

module Prices
  extend self
  doubled def tea
    21
  end
end

p Prices.tea

# A block may take more values than its restriction lists, and its result may be restricted to a union of bare generics.
def passes?(value, & : -> Bool)
  yield value
end

def entries(& : -> NamedTuple | Hash)
  yield.size
end

p({passes?("", &.empty?), entries { {a: 1} }})

# A macro that a module's method calls sees the constants of the includer.
module Assets
  ROOT = "/static"

  macro asset(name)
    {{ ROOT + name }}
  end
end

module Logo
  def logo
    asset("/logo.png")
  end
end

class Page
  include Assets
  include Logo
end

p Page.new.logo

# The `new` that an `initialize` gives hides an inherited macro of that name.
class Promise
  macro new(type)
    Settled({{ type }}).new({{ type }}.zero)
  end
end

class Settled(T) < Promise
  getter value

  def initialize(@value : T)
  end
end

p Promise.new(Int32).value

# Tuples keep their arguments in a name without generic arguments.
p({{ [Tuple(Int32), NamedTuple(a: Char), Array(Char)].map(&.name(generic_args: false).stringify) }})

# An `initialize` with macro code that nothing calls need not set anything, and a macro's block may have a type.
class Form
  def initialize(@name : String)
  end

  def initialize(**fields)
    {% for variable in @type.instance_vars %} copy.{{ variable }} = fields[:{{ variable }}] {% end %}
  end

  macro twice(&block : -> Int32)
    {{ block.body }} * 2
  end
end

p Form.new("a").@name, Form.twice { 4 }

# A method with a splat is tried after one without, whatever their restrictions.
def pick(value : Int32, *rest)
  "splat"
end

def pick(value)
  "plain"
end

p pick(1)

# What code that cannot run would have assigned is no cause for an error.
def size_of(value)
  return 0 unless value.is_a?(String)
  if value.empty?
    size = 1
  else
    size = 2
  end
  size + 1
end

p size_of(5), size_of("")

# Nor does a block's parameter there become a local, which would hide a method from a later macro.
def label
  "method"
end

macro show_label
  p label
end

def check(names)
  if names.empty?
    raise names.join { |label| label }
    puts "never"
  end
  show_label
end

check(["a"])

# A symbol given to a class variable's setter becomes the enum member, and String's size can be read as a variable.
class Lamp
  enum Level
    Dim
    Bright
  end
  @@level = Level::Dim

  def self.level=(level)
    @@level = level
  end
end

class String
  def weight
    @bytesize
  end
end

p (Lamp.level = :bright), "née".weight

# The size of an abstract struct counts the subtypes that later code makes.
abstract struct Cell; end

record Holder(T) < Cell, value : T
record Vacant < Cell
size = sizeof(Cell)
Holder({Int64, Int64})
p size

# An exception can be given a backtrace without being raised, and `exit` ends in `Process.exit`.
error = Exception.new
error.callstack ||= Exception::CallStack.new
p error.backtrace.size
Exception::CallStack.skip(__FILE__)
p error.backtrace.size

class Process
  def self.exit(status : Int32 = 0) : NoReturn
    puts "leaving with #{status}"
    Crystal::System::Process.exit(0)
  end
end

exit 3
