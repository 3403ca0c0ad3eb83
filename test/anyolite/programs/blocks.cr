require "./support"

class Gate
  class Jammed < IndexError
  end

  LOG  = [] of String
  LAST = Jammed.new("jammed")
  @handlers = [] of String -> String
  @stored : Anyolite::RbRef?
  getter first = 0

  def initialize
  end

  def initialize(& : -> Int32)
    @first = yield
  end

  def self.log
    LOG.dup.tap { LOG.clear }
  end

  @[Anyolite::AddBlockArg(0, Nil)]
  def twice
    {yield, yield}
  end

  @[Anyolite::AddBlockArg(2, String | Int32)]
  def pair
    (yield 1, 2).class.to_s
  end

  def plain
    result = yield 3
    {result.class.name, result}
  end

  def strict
    (yield).is_nil?
  end

  def filter(items : Array(Int32), &)
    items.select { |item| yield item }
  end

  def countdown(from : Int32, &)
    from.downto(1) { |n| yield n }
  end

  def maybe
    "without"
  end

  def maybe(& : -> String)
    yield
  end

  def on(&handler : String -> String)
    @handlers << handler
    nil
  end

  def fire(event : String)
    @handlers.map &.call(event)
  end

  @[Anyolite::StoreBlockArg]
  def store
    @stored = Anyolite.obtain_given_rb_block
    !@stored.nil?
  end

  def recall
    Anyolite.call_rb_block(@stored, [1, 2], cast_to: Int32)
  end

  @[Anyolite::StoreBlockArg]
  def nest
    first = Anyolite.call_rb_block(Anyolite.obtain_given_rb_block, nil, cast_to: String)
    first + Anyolite.call_rb_block(Anyolite.obtain_given_rb_block, nil, cast_to: String)
  end

  def unmarked
    Anyolite.obtain_given_rb_block
  end

  def guard(name : String, &)
    yield
    "finished"
  rescue error : Anyolite::RbError
    LOG << "rescued #{error.class_name} #{error.message}"
    raise error
  ensure
    LOG << "ensure #{name}"
  end

  def inspect_error(&)
    yield
  rescue error : Anyolite::RbError
    {error.ref, error.rb_backtrace.first, error.backtrace.size > error.rb_backtrace.size}
  end

  def original?(&)
    yield
  rescue error : Jammed
    error.same?(LAST)
  end

  def jam
    raise LAST
  end

  def fail(kind : Int32)
    case kind
    when 0 then raise ArgumentError.new("a")
    when 1 then [1][kind]
    when 2 then {1 => 1}[kind]
    when 3 then raise NotImplementedError.new("it")
    when 4 then (kind > 0 ? "s" : 1).as(Int32)
    when 5 then Int32::MAX + kind
    when 6 then 1 // (kind - 6)
    else        (kind > 0 ? nil : 1).not_nil!
    end
  end

  def refuse(kind : Int32)
    {% for name, index in %w(runtime type argument index range name script not_implemented key) %}
      Anyolite.raise_{{ name.id }}_error("no") if kind == {{ index }}
    {% end %}
  ensure
    LOG << "ensure"
  end

  def outer(&)
    middle { yield }
  end

  private def middle(&)
    yield
  end

  def endless(n : Int32) : Int32
    endless(n + 1) + 1
  end

  def nap(n : Int32)
    channel = Channel(Int32).new
    spawn { channel.send(n * 2) }
    channel.receive
  end
end

with_ruby do |rb|
  Anyolite.wrap(rb, Gate)
  Anyolite.eval(<<-'RUBY')
    gate = Gate.new
    check("AddBlockArg(0, Nil) sends one nil and drops the result", [[nil, nil], [[nil], [nil]]]) { seen = []; [gate.twice { |*args| seen << args }, seen] }
    check("AddBlockArg converts the result", %w[String Int32]) { [gate.pair { |a, b| "#{a} #{b}" }, gate.pair { |a, b| a + b }] }
    refuses("a result of another type", ArgumentError, "Gate#pair: the block's result must be Int32 | String, not Float 1.5") { gate.pair { 1.5 } }
    refuses("a missing block", ArgumentError, "Gate#pair: no block given") { gate.pair }
    check("without an annotation the result is an RbRef", [["Anyolite::RbRef", 3..4], true]) { [gate.plain { _1..4 }, gate.strict { nil }] }
    check("nil and false stay falsy", [[2], [1]]) { [gate.filter([1, 2], &:even?), gate.filter([1, 2]) { "yes" if _1 == 1 }] }
    check("a method that iterates gives an Enumerator", [3, 2]) { gate.countdown(3).first(2) }
    refuses("unless it reads what the block gives", ArgumentError, "no block given") { gate.filter([1]) }
    check("blocks can be optional", %w[without with]) { [gate.maybe, gate.maybe { "with" }] }
    check("constructors take blocks", 7) { Gate.new { 7 }.first }
    check("a captured block is kept, also by a method typed earlier", [[], %w[GO go!]]) do
      before = gate.fire("go")
      gate.on(&:upcase)
      gate.on { GC.start; "#{_1}#{["!"].each.next}" }
      GC.start
      [before, gate.fire("go")]
    end
    check("StoreBlockArg is optional, and the block lasts", [false, true, 3]) { [gate.store, gate.store { |a, b| a + b }, (GC.start; gate.recall)] }
    check("also under GC.stress", 6) do
      gate.store { |a, b| [a, b, 3].sum }
      GC.stress = true
      gate.recall
    ensure
      GC.stress = false
    end
    check("given blocks nest", "<ii><ii>") { gate.nest { "<#{gate.nest { "i" }}>" } }
    refuses("asking for a block outside such a method", RuntimeError, "StoreBlockArg") { gate.unmarked {} }
    check("interleaved callers get their own answers", [["a", "b"], "a1a2", "b1b2"]) do
      fibers = %w[a b].map { |name| count = 0; Fiber.new { gate.nest { Fiber.yield(name); "#{name}#{count += 1}" } } }
      fibers.each(&:resume)
      [fibers.map(&:resume), *fibers.map(&:resume)]
    end
    check("a method may wait for a Crystal fiber", 8) { gate.nap(4) }

    check("break runs ensure and no rescue", [1, ["ensure a"]]) { [gate.guard("a") { break 1 }, Gate.log] }
    check("so does throw, at every level", [2, ["ensure c", "ensure b"]]) { [catch(:out) { gate.guard("b") { gate.guard("c") { throw :out, 2 } } }, Gate.log] }
    check("break and Fiber.yield pass two levels", [[:paused, 4], ["ensure i", "ensure h"]]) do
      fiber = Fiber.new { gate.guard("h") { break gate.guard("i") { break Fiber.yield(:paused) } } }
      [[fiber.resume, fiber.resume(4)], Gate.log]
    end
    check("and return", [3, ["ensure d"]]) { [-> { gate.guard("d") { return 3 } }.call, Gate.log] }
    alarm = Class.new(StandardError) { def self.name = "Alarm" }.new("smoke")
    check("a Ruby error is rescuable at each level and stays itself", [true, ["rescued Alarm smoke", "ensure f", "rescued Alarm smoke", "ensure e"]]) do
      [(gate.guard("e") { gate.guard("f") { raise alarm } } rescue $!.equal?(alarm)), Gate.log]
    end
    check("an RbError has the exception and both backtraces", [true, true, true]) do
      error = KeyError.new
      ref, frame, longer = gate.inspect_error { raise error }
      [ref.equal?(error), frame == error.backtrace.first, longer]
    end
    check("Crystal's exceptions keep their kind", [ArgumentError, IndexError, KeyError, NotImplementedError, TypeError] + [RuntimeError] * 3) do
      (0..7).map { |kind| begin gate.fail(kind); rescue Exception => error then error.class end }
    end
    check("their message, and their Crystal class", [IndexError, "jammed", "Gate::Jammed"]) { gate.jam rescue [$!.class, $!.message, $!.crystal_class] }
    check("a wrapped exception class can be rescued by name", [:jammed, :other]) do
      [-> { gate.jam }, -> { gate.fail(1) }].map { |call| begin call.(); rescue Gate::Jammed then :jammed; rescue IndexError then :other end }
    end
    check("and is one by is_a?", [true, true, true, false, false]) do
      jammed, other = [-> { gate.jam }, -> { gate.fail(1) }].map { |call| call.() rescue $! }
      [jammed.is_a?(Gate::Jammed), jammed.kind_of?(Gate::Jammed), jammed.is_a?(IndexError), jammed.is_a?(Gate), other.is_a?(Gate::Jammed)]
    end
    check("one that comes back is the original", true) { gate.original? { gate.jam } }
    check("raise_X_error", [RuntimeError, TypeError, ArgumentError, IndexError, RangeError, NameError, ScriptError, NotImplementedError, KeyError]) do
      (0..8).map { |kind| begin gate.refuse(kind); rescue Exception => error then error.class end }
    end
    check("which runs ensure", 9) { Gate.log.size }
    def deepest(gate) = gate.fail(0)
    def entry(gate) = gate.outer { deepest(gate) }
    check("one backtrace has both languages in order", ["cr Gate#fail", "rb deepest", "cr Gate#middle", "cr Gate#outer", "rb entry"]) do
      entry(gate)
    rescue ArgumentError => error
      frames = error.backtrace.map { "#{_1.start_with?("blocks.cr:") ? "cr" : "rb"} #{_1[/[`'](.*)'/, 1]}" }
      frames.grep(/\A(cr Gate#|rb deepest|rb entry)/).reverse.uniq.reverse
    end
    refuses("endless Crystal recursion", SystemStackError) { gate.endless(0) }
    def bounce(gate, n, &bottom) = n.zero? ? bottom.call : gate.plain { bounce(gate, n - 1, &bottom) }.last
    check("200 levels back and forth", [:done, 7, "deep"]) do
      [bounce(gate, 200) { GC.start; :done }, bounce(gate, 200) { [7].each.next }, (bounce(gate, 200) { raise "deep" } rescue $!.message)]
    end
    check("and the backtrace has every level", [[200, 200]] * 2) do
      [-> { raise "deep" }, -> { gate.fail(0) }].map do |bottom|
        frames = (bounce(gate, 200, &bottom) rescue $!.backtrace)
        [frames.grep(/Gate#plain/).size, frames.grep(/block in bounce/).size]
      end
    end
    check("an exception that changes on its way is seen as it is then", "second") do
      error = Class.new(StandardError) { attr_accessor :message }.new.tap { _1.message = "first" }
      gate.guard("g") { begin gate.outer { raise error }; ensure error.message = "second"; end } rescue Gate.log.first[/\w+\z/]
    end
    refuses("endless recursion back and forth", SystemStackError) { bounce(gate, -1) }
    check("and the bridge works afterwards", "without") { gate.maybe }
    RUBY
  check "a syntax error is an RbError", raised { Anyolite.eval("def") }, "SyntaxError"
  check "a Crystal exception comes through a script as itself", raised { Anyolite.eval("Gate.new.jam") }, "Gate::Jammed"
end
