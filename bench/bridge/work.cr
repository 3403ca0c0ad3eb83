# What the bridge benchmarks call.
require "anyolite"

class Work
  getter label : String
  @handler : Anyolite::RbRef?

  def initialize(@label : String = "work")
  end

  def add(a : Int32, b : Int32) : Int32
    a &+ b
  end

  def add_one(a : Int32) : Int32
    add(a, 1)
  end

  def twice(value)
    value + value
  end

  def shout(text : String) : String
    text + "!"
  end

  def total(items : Array(Int32)) : Int32
    items.sum
  end

  def repeat(count : Int32, & : Int32 -> Int32) : Int32
    last = 0
    count.times { |index| last = yield index }
    last
  end

  def once(& : ->) : Nil
    yield
  end

  def attempt(& : ->) : Bool
    yield
    true
  rescue Anyolite::RbError
    false
  end

  def ask(target : Anyolite::RbRef) : Nil
    Anyolite.call_rb_method_of_object(target, :call, cast_to: Nil)
  end

  def capture(&@callback : -> String) : Nil
  end

  @[Anyolite::StoreBlockArg]
  def store : Nil
    @handler = Anyolite.obtain_given_rb_block
  end

  def fail : Nil
    raise ArgumentError.new("no")
  end

  def evaluate : Int32
    Anyolite.eval("[1, 2].sum { |n| n * 2 }", cast_to: Int32)
  end
end

class Finalized < Work
  class_getter count = 0

  def rb_finalize(rb) : Nil
    @@count += 1
  end
end
