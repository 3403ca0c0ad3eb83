require "./support"

class Vault
  def peek
    "peek"
  end

  def bits
    Deque{1}
  end
end

class Shelf
  def peek
    "shelf"
  end
end

module Bus
  class_property! item : Anyolite::RbRef

  def self.emit(target : Anyolite::RbRef, name : String, argument : String)
    Anyolite.call_rb_method_of_object(target, name, [argument])
  end

  def self.ask(name : String)
    Anyolite.call_rb_method_of_object(item, name)
  end

  def self.ask_or_rescue(name : String)
    ask(name).to_s
  rescue Anyolite::LimitExceeded
    "stopped"
  end

  def self.nap(milliseconds : Int32) : Nil
    sleep milliseconds.milliseconds
  end
end

def plugin(**options)
  rb = Anyolite::RbInterpreter.new(**options)
  rb.execute_script_line(RUBY_CHECKS)
  Anyolite.wrap(rb, Bus)
  rb
end

def message_of(&)
  yield
  ""
rescue error
  error.message.to_s
end

trusted = plugin
Anyolite.wrap(trusted, Vault)
Bus.item = Anyolite.eval(<<-RUBY)
  %w[date erb forwardable ostruct pathname stringio tempfile].each { require _1 }
  Point = Struct.new(:x)
  class Event
    extend Forwardable
    include Enumerable
    def_delegator :@name, :size
    attr_accessor :name
    def self.latest = "latest"
    def initialize(name = "joined") = (@name, @token = name, "hunter2")
    def each = (yield 1; yield 2)
    def open = "opened"
    def kind = Event
    def folder = Dir
    def point = Point.new(3)
    def options = OpenStruct.new(depth: 2)
    def greeter = method(:open)
    def vault = Vault.new
    def bits = Vault.new.bits
    def chosen = Class.new { def a = 1; def b = 2; def zoisite_offers = [:a] }.new
    def dynamic = Class.new { def method_missing(name, *) = name.name }.new
    def run(job) = job.call
    private def token = @token
  end
  Event.new
  RUBY

Anyolite.eval(<<-'RUBY')
  check "the objects of Ruby and its library offer next to nothing", [] do
    objects = [Pathname("."), StringIO.new, Date.new, ERB.new(""), SimpleDelegator.new(1), binding, Thread.current, Random.new, ARGF, ENV]
    objects += ObjectSpace.each_object(Module).select { _1.name&.match?(/\A(Pathname|File|Dir|IO|Tempfile|Kernel|Marshal|RubyVM|Thread|ERB)\z/) }
    objects.flat_map { |object| object.methods.select { Zoisite::Offer.includes?(object, _1) } }.uniq -
      %i[== != equal? <=> eql? hash nil? frozen? to_s < <= > >= between? name new]
  end
  RUBY

guest = plugin(sandbox: true)
Anyolite.wrap(guest, Shelf)
Anyolite.wrap(guest, Vault, instance_method_exclusions: [:peek])
Anyolite.eval(<<-'RUBY')
  event = Bus.item
  check "a program's own methods are offered", ["joined", "left", "opened"] do [event.name, event.name = "left", event.send_across("open")] end
  check "and plain iteration, with break", [[2, 4], 1] do [event.map { _1 * 2 }, event.each { break _1 }] end
  check "and those that it delegates", 4 do event.size end
  check "and fields", [3, 2] do [event.point.x, event.options.depth] end
  check "and a class's own methods and constructor", %w[latest made] do [event.kind.latest, event.kind.new("made").name] end
  check "a Method can be called", "opened" do event.greeter.call end
  check "an own method_missing answers", "anything" do event.dynamic.anything end
  check "zoisite_offers replaces the rule", [1, false] do [event.chosen.a, event.chosen.send_across("respond_to?", :b)] end
  check "inspect shows no variables", "#<Event>" do event.send_across("inspect") end
  refuses "a private method", NoMethodError, "not offered" do event.token end
  refuses "a method that takes a method's name", NoMethodError, "not offered" do event.inject(:instance_eval) end
  refuses "a class of Ruby's", NoMethodError, "not offered" do event.folder.children(".") end
  refuses "a Method's receiver", NoMethodError, "not offered" do event.greeter.instance_variable_get(:@zoisite_target).receiver end
  refuses "method_missing is not given Kernel's names", NoMethodError, "not offered" do event.dynamic.send_across("eval", "1") end
  refuses "the host gains a guest nothing", NoMethodError, "not offered" do Bus.emit(event.greeter, "instance_eval", "1") end
  check "a Crystal object arrives as this guest is shown it", [Vault, false] do [event.vault.class, event.vault.respond_to?(:peek)] end
  check "and so does its class", false do event.bits.class.respond_to?(:additive_identity) end
  refuses "a method cannot be moved to a class that hides it", NoMethodError, "peek" do
    Zoisite::VM.forward(Vault, :peek, Zoisite::VM::DEFINER.instance_variable_get(:@modules).key(Shelf), :instance)
    Vault.new.peek
  end
  RUBY

event = Bus.item
Bus.item = trusted.execute_script_line("%w[b a]")
Anyolite.eval(<<-'RUBY')
  check "data that is held by reference can be changed, and read in any way", "a b c" do Bus.item.push("c"); Bus.item.sort.join(" ") end
  refuses "a change that is not offered is not lost in silence", FrozenError do Bus.item.sort! end
  RUBY

Bus.item = guest.execute_script_line("Class.new { def quit = exit(3); def signal = raise(Interrupt); def fail = raise(KeyError) }.new")
trusted.execute_script_line(<<-'RUBY')
  refuses "a guest's exit is an ordinary error to its neighbour", RuntimeError, "status 3" do Bus.item.quit end
  refuses "also by way of the host", RuntimeError, "status 3" do Bus.ask("quit") end
  refuses "and so is a signal", RuntimeError do Bus.item.signal end
  refuses "an ordinary error keeps its class", KeyError do Bus.item.fail end
  RUBY

keeper = guest.execute_script_line("Class.new { def keep = TracePoint.new(:raise) { $kept ||= _1.raised_exception }.enable { yield } }.new")
Anyolite.call_rb_method_of_object(keeper, :keep) { break }
check "a break cannot be kept and thrown at the host", raised { guest.execute_script_line("raise $kept") }, "LocalJumpError"
guest.close

limited = plugin(sandbox: true, time_limit: 20.seconds)
Bus.item = event
Anyolite.eval(<<-'RUBY')
  check "a limited guest's block can break out of a neighbour's method", 1 do Bus.item.each { break _1 } end
  check "and calls can go back and forth", "left" do Bus.item.run(-> { Bus.item.run(-> { Bus.item.name }) }) end
  RUBY
limited.close

runaway = plugin(sandbox: true, time_limit: 1500.milliseconds)
Bus.item = Anyolite.eval("Class.new {\n def spin\n [1].cycle { }\n end }.new")
caller = plugin(sandbox: true, time_limit: 1.second)
check "a caller is not charged for a runaway that it called", Anyolite.eval("Bus.ask_or_rescue('spin')", cast_to: String), "stopped"
check "and only the runaway is closed", {runaway.closed?, caller.closed?}, {true, false}
check "the error names the line", message_of { Anyolite.eval("\n\n7**(2**22) while true") }.ends_with?("1000 ms at (eval):3"), true

Bus.item = trusted.execute_script_line("Class.new { attr_reader :steps; def transfer = (@steps = 1; Bus.nap(1500); @steps = 2) }.new")
ended = Channel(String).new
runaway = plugin(sandbox: true, time_limit: 700.milliseconds)
spawn { ended.send raised { runaway.execute_script_line("Bus.item.transfer") } }
spawn { ended.send raised { runaway.execute_script_line("loop { }") } }
check "both calls of a stopped guest end", Array.new(2) { ended.receive }.uniq, ["Anyolite::TimeLimitExceeded"]
check "but the neighbour that one was calling finishes", Bus.ask("steps").to_s, "2"
