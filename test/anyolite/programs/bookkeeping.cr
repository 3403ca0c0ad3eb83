# The order of wrapping, RbRefTable, RbRef's tests, and Crystal blocks that break.
require "./support"

class Bird
  def self.kind
    name
  end
end

class Wren < Bird
  SONGS = [1]
end

class Fish
end

class Trout < Fish
end

class Ticket
  getter holder : String

  def initialize(@number : Int32, @holder : String)
  end

  def self.find(number : Int32)
    new(number, "nobody")
  end

  def rb_ref_id
    @number
  end
end

def ruby(code : String) : String
  Anyolite.eval(code).inspect
end

with_ruby do |rb|
  Anyolite.wrap(rb, Wren)
  Wren::SONGS << 2
  Anyolite.wrap(rb, Trout)
  Anyolite.wrap(rb, Bird)
  check "a parent may be wrapped after its subclass", ruby("[Wren.superclass, Wren.kind, Wren::SONGS]"), %([Bird, "Wren", [1]])
  Anyolite.wrap(rb, Fish)
  check "but not after Ruby has run", ruby("Trout.superclass"), "Object"

  table = Anyolite::RbRefTable
  Anyolite.wrap(rb, Ticket)
  Anyolite.eval("$ann = Ticket.new(1, 'ann')")
  check ":pedantic raises on a taken id", raised { Anyolite.eval("Ticket.new(1, 'bob')") }, "RuntimeError"
  wren = Anyolite.eval("$wren = Wren.new", cast_to: Wren)
  ids = {wren.object_id, 1, Wren.new.object_id, 2}
  check "is_registered? knows every id", ids.map { |id| table.is_registered?(id) }, {true, true, false, false}
  table.unset_option(:pedantic)
  check "without it the first keeps the id", ruby("[Ticket.new(1, 'bob').holder, Ticket.find(1).holder]"), %(["bob", "ann"])
  table.unset_option(:warnings)
  table.set_option(:replace_conflicting_pointers)
  check "or is replaced", ruby("$cy = Ticket.new(1, 'cy'); [Ticket.find(1).holder, $ann.holder]"), %(["cy", "ann"])
  table.set_option(:logging)
  Anyolite.eval("Fiber.new { Bird.new; nil }.resume")
  table.reset
  table.unset_option(:logging)

  refs = Anyolite.eval("[[1], 1, 1.0, 1.0, Wren.new]", cast_to: Array(Anyolite::RbRef))
  kinds = refs.map { |ref| {ref.is_custom?(Array), ref.is_custom?(Int), ref.is_custom?(Comparable)}.index(true) }
  check "is_custom? takes generic and abstract types", kinds, [0, 1, 2, 2, nil]
  check "equal floats are one value", refs.uniq.size, 4
  Anyolite::Preloader::AtCompiletime.transform_script_to_bytecode("scripts/embedded.rb", "unwritten.mrb") if ARGV.size > 99
  Anyolite::Preloader::AtCompiletime.load_bytecode_file("unwritten.mrb")
  embedded = Anyolite::Preloader.execute_bytecode_from_cache_or_file(rb, "unwritten.mrb")
  check "a script transformed while compiling needs no file", embedded.to_s, "EMBEDDED"

  Anyolite.eval(<<-RUBY)
    $log = []
    def each_step
      3.times { |step| yield step }
      :all
    rescue Exception
      $log << :rescued
    ensure
      $log << :ensured
    end
    def keep(&block) = ($kept = block; nil)
    RUBY
  main = Anyolite.eval("self")
  seen = [] of String
  result = Anyolite.call_rb_method_of_object(main, :each_step, cast_to: Symbol) do |step|
    seen << step.to_s
    break 1.5 if seen.size == 2
  end
  check "break gives its value, through Ruby's ensure and past its rescue Exception", {result, typeof(result), seen, ruby("$log")}, {1.5, Float64 | Symbol, ["0", "1"], "[:ensured]"}
  plain = Anyolite.call_rb_method_of_object([1, 2], :map, cast_to: Array(String)) { |item| next "one" if item.to_s == "1"; "other" }
  check "without one the type is the cast's", {plain, typeof(plain)}, {["one", "other"], Array(String)}
  check "a block that only breaks", Anyolite.call_rb_method_of_class("Kernel", :loop) { break }, nil
  nested = Anyolite.call_rb_method_of_object([1, 2], :map, cast_to: Array(String)) do |outer|
    Anyolite.call_rb_method_of_object([7, 8], :each) { |inner| break "#{outer}#{inner}" }
  end
  check "break leaves the nearest call", nested, ["17", "27"]
  Anyolite.call_rb_method_of_object(main, :keep) { break }
  check "and no call that has ended", raised { Anyolite.eval("$kept.call") }, "LocalJumpError"
  wide = Anyolite.call_rb_method_of_object([(1..8).to_a], :map, cast_to: Array(String)) { |a, b, c, d, e, f, g, h| "#{a}#{h}" }
  check "any number of parameters", wide, ["18"]
  split = Anyolite.call_rb_method_of_object([[1, 2, 3, 4], [5]], :map, cast_to: Array(String)) { |first, *middle, last| "#{first}#{middle}#{last}" }
  check "a splat is an Array of the rest", split, ["1[2, 3]4", "5[]"]
  check "a parameter can be unpacked", Anyolite.call_rb_method_of_object([[1, 2]], :each_with_index) { |(a, b), at| break "#{a}#{b}#{at}" }, "120"
  check "and alone it takes every argument", Anyolite.call_rb_method_of_object([7], :each_with_index) { |*all| break all.map(&.to_s) }, ["7", "0"]
end
