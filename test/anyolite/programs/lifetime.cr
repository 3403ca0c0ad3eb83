# What is reclaimed, and what a finalizer sees then.
require "./support"

class Panel
  getter closed = [] of String
  getter ids = Set(UInt64).new
end

PANEL = Panel.new

class Button
  @panel = PANEL
  @labels : Hash(Symbol, Array(String))
  @handlers = [] of -> String
  getter owner : Anyolite::RbRef?

  def initialize(label : String)
    @labels = {:main => [label]}
    @panel.ids << object_id
  end

  def on_click(&handler : -> String) : self
    tap { @handlers << handler }
  end

  def own(@owner : Anyolite::RbRef) : self
    self
  end

  def click : Array(String)
    @handlers.map &.call
  end

  def rb_finalize(rb)
    @panel.closed << @labels[:main].first
    @panel.ids.delete(object_id)
  end
end

class Farewell
  LOG = [] of String

  def initialize(&@words : -> String)
  end

  def rb_finalize(rb)
    LOG << @words.call
  end
end

class Badge
  property owner : Anyolite::RbRef?

  def initialize(@number : Int32)
  end

  def rb_ref_id
    @number
  end
end

module Relay
  class_getter kept = [] of Anyolite::RbError

  def self.pass(&)
    yield
  ensure
    kept.size
  end

  def self.keep(&)
    yield
  rescue error : Anyolite::RbError
    kept << error
    raise error
  end
end

def growth(code : String) : Int32
  before = Anyolite::RbRefTable.number_of_references
  Anyolite.eval("Fiber.new { #{code}; nil }.resume")
  Anyolite::RbRefTable.number_of_references - before
end

with_ruby do |rb|
  {% for type in [Button, Farewell, Badge, Relay] %}
    Anyolite.wrap(rb, {{ type }})
  {% end %}
  Anyolite.eval("def button(label) = Button.new(label).then { |made| made.on_click { made.class.name + label } }")
  held = Anyolite.eval("button('held')", cast_to: Button)

  check "cycles through an object with rb_finalize go", growth("100.times { button('a'); Button.new('b').then { _1.own([_1]) } }"), 0
  check "its hook sees its fields, and the originals of what lives on", PANEL.closed.tally, {"a" => 100, "b" => 100}
  check "and its object_id", PANEL.ids, Set{held.object_id}
  check "one that Crystal holds stays whole", held.click, ["Buttonheld"]
  check "so do cycles through rb_ref_id", growth("100.times { |n| Badge.new(n).then { _1.owner = [_1] } }"), 0
  check "whose ids are free again", raised { Anyolite.eval("Badge.new(7); nil") }, "nothing"
  growth("farewell = Farewell.new { farewell.class.name }")
  check "a hook that calls Ruby keeps its cycle", Farewell::LOG, [] of String

  check "an exception that passes through leaves no handle", growth("100.times { Relay.pass { raise 'x' } rescue nil }"), 0
  growth("3.times { |n| Relay.pass { Relay.keep { Relay.pass { raise n.to_s } } } rescue nil }; GC.start")
  check "one that Crystal keeps stays itself", Relay.kept.map(&.ref.to_s), ["0", "1", "2"]
end
check "until the interpreter closes", Farewell::LOG, ["Farewell"]

pair = Array.new(2) { Anyolite::RbInterpreter.new.tap { |rb| Anyolite.wrap(rb, Button) } }

# Each interpreter has an Array that holds a Button that holds the other's Array.
def link(pair, label : String) : Button
  buttons = pair.map { Button.new(label) }
  arrays = pair.map_with_index { |rb, index| Anyolite.call_rb_method_of_object(rb.execute_script_line("[]"), :push, [buttons[index]]) }
  buttons[1].own(arrays[0])
  buttons[0].own(arrays[1])
end

kept = link(pair, "kept")
PANEL.closed.clear
50.times { link(pair, "dropped") }
check "cycles through two interpreters go", Anyolite::RbRefTable.number_of_references < 10, true
pair[0].execute_script_line("nil")
check "with their hooks", PANEL.closed.count("dropped") > 90, true
check "and one that is held stays whole", Anyolite.call_rb_method_of_object(kept.owner.not_nil!, :instance_eval, ["first.owner.class.name"]).to_s, "Zoisite::Remote"
pair.each &.close
