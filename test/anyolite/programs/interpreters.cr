require "./support"

class Vault
  def peek
    "peek"
  end

  def who
    Anyolite.eval("$name", cast_to: String)
  end

  def spin
    loop { }
  end

  def bits
    Deque{1}
  end
end

def message_of(&)
  yield
  ""
rescue error
  error.message.to_s
end

def text(ref : Anyolite::RbRef)
  Anyolite.cast_to_crystal(ref, String)
end

first = Anyolite::RbInterpreter.new
Anyolite::HelperClasses.load_all(first)
second = Anyolite::RbInterpreter.new
Anyolite.wrap(first, Vault)
Anyolite.wrap(second, Vault, instance_method_exclusions: [:peek])
first.execute_script_line("$name = 'first'")
second.execute_script_line("$name = 'second'")
check "interpreters run side by side", {first, second}.map { |rb| text(rb.execute_script_line("Vault.new.who")) }, {"first", "second"}
check "each has its own wrapping", {first, second}.map { |rb| raised { rb.execute_script_line("Vault.new.peek") } }, {"nothing", "NoMethodError"}
check "eval means the latest", Anyolite.eval("$name", cast_to: String), "second"
names = {first.as_current { Anyolite.get_gv(:name) }, raised { first.as_current { raise "left" } }, Anyolite.get_gv(:name)}
check "unless another is made current for a block", names.map(&.to_s), {"first", "Exception", "second"}
from_first = first.execute_script_line("proc { $name }")
check "an RbRef goes to its own", Anyolite.call_rb_block(from_first, cast_to: String), "first"
from_second = Anyolite.eval("Object.new")
second.close
second.close
check "after a close, the one before", Anyolite.eval("$name", cast_to: String), "first"
check "a closed one raises", {raised { second.execute_script_line("1") }, raised { from_second.to_s }}.to_set, Set{"Anyolite::InterpreterClosed"}
check "check_interpreter", raised { Anyolite::RbRefTable.check_interpreter(second) }, "Anyolite::InterpreterClosed"

answers = Channel(Int32).new
Anyolite.eval("def square(n) = n * n")
4.times { |n| spawn { Fiber.yield; answers.send(Anyolite.eval("square(#{n})", cast_to: Int32)) } }
check "Crystal fibers share one", Array.new(4) { answers.receive }.sort, [0, 1, 4, 9]

first.load_script_from_file("scripts/main.rb")
first.load_script_from_file("scripts/embedded.rb")
check "any number of scripts, with require_relative", Anyolite.eval("LOADED", cast_to: String), "main and helper"
check "a missing script", raised { first.load_script_from_file("scripts/absent.rb") }, "LoadError"
check "require_relative from eval starts at the working directory", Anyolite.eval("require_relative 'scripts/embedded'", cast_to: Bool), true

preloader = Anyolite::Preloader
Anyolite::Preloader::AtCompiletime.load_bytecode_array_from_file("scripts/embedded.rb")
check "an embedded script", text(preloader.execute_bytecode_from_cache_or_file(first, "scripts/embedded.rb")), "EMBEDDED"
preloader.add_content("made", "'by hand'".bytes)
check "add_content", text(preloader.execute_bytecode_from_cache_or_file(first, "made")), "by hand"
check "execute_bytecode", text(first.execute_bytecode(preloader.transform_script_to_bytecode_array("scripts/embedded.rb"))), "EMBEDDED"
folder = File.tempname("preloader").tap { |path| Dir.mkdir(path) }
target = File.join(folder, "script.mrb")
preloader.transform_script_to_bytecode("scripts/embedded.rb", target)
check "a transformed file", text(first.load_bytecode_from_file(target)), "EMBEDDED"
Anyolite::Preloader::AtCompiletime.load_bytecode_file("scripts/helper.rb")
check "load_bytecode_file embeds under the file's name", preloader.has_content?("scripts/helper.rb"), true
check "a script as a string", Anyolite::Preloader::AtCompiletime.transform_script_to_bytecode_string("scripts/embedded.rb"), File.read("scripts/embedded.rb")
Dir.cd(folder) do
  Anyolite::Preloader::AtCompiletime.transform_script_to_bytecode("scripts/embedded.rb", "embedded.mrb")
  check "a script transformed while compiling", text(first.load_bytecode_from_file("embedded.mrb")), "EMBEDDED"
  File.delete("embedded.mrb")
end
File.write(target, "RITE0300\0\0")
check "real mruby bytecode is refused by name", message_of { first.load_bytecode_from_file(target) }.includes?("mruby bytecode"), true
File.delete(target)
Dir.delete(folder)
first.close

escaped = nil
raised { Anyolite::RbInterpreter.create { |rb| escaped = rb; raise "stop" } }
check "create closes also when its block raises", escaped.try(&.closed?), true

Anyolite::RbInterpreter.create(sandbox: true, time_limit: 1.second) do |rb|
  Anyolite.wrap(rb, Vault)
  rb.load_script_from_file("scripts/embedded.rb")
  check "a sandbox reads no files", raised { Anyolite.eval("File.read('#{File.expand_path("scripts/main.rb")}')") }.starts_with?("Errno"), true
  check "nor gets the class methods of an unwrapped type", Anyolite.eval("Vault.new.bits.class.respond_to?(:additive_identity)", cast_to: Bool), false
  check "exit ends only the plugin", raised { Anyolite.eval("exit 3") }, "SystemExit"
  check "the time limit", {raised { Anyolite.eval("loop { Vault.new.peek }") }, rb.closed?}, {"Anyolite::TimeLimitExceeded", true}
end
Anyolite::RbInterpreter.create do |outer|
  Anyolite::RbInterpreter.create(time_limit: 200.milliseconds) do |rb|
    Anyolite.wrap(rb, Vault)
    check "a Crystal method that it cuts off is reported", message_of { Anyolite.eval("Vault.new.spin") }.ends_with?("without its ensure clauses"), true
  end
  check "and the host goes on where it was", Anyolite::RbRefTable.get_current_interpreter.same?(outer), true
end
printed, warned = IO::Memory.new, IO::Memory.new
Anyolite::RbInterpreter.create(sandbox: true, stdout: printed, stderr: warned) do |rb|
  Anyolite.eval("puts 'é'; STDOUT.write(255.chr); warn 'careful'")
  check "an interpreter's output can be captured", {printed.to_slice, warned.to_s}, {Bytes[195, 169, 10, 255], "careful\n"}
  printed.close
  check "an IO that fails is an error in Ruby", raised { Anyolite.eval("puts 1") }, "Errno::EIO"
  check "an eval can be named", Anyolite.eval("[__FILE__, __dir__].join(' ')", file: "/rules/tax.rb", cast_to: String), "/rules/tax.rb /rules"
  check "also for errors", message_of { rb.execute_script_line("1 +* 2", file: Path["rule 7"]) }.starts_with?("rule 7:1"), true
end
check "a limit must be positive", raised { Anyolite::RbInterpreter.new(memory_limit_mb: 0) }, "ArgumentError"
check "a grant needs a sandbox", raised { Anyolite::RbInterpreter.new(sandbox: false, allow_env: ["HOME"]) }, "ArgumentError"
Anyolite::RbInterpreter.create(allow_read: [] of String) do |rb|
  check "and implies one", raised { Anyolite.eval("File.read('#{File.expand_path("scripts/main.rb")}')") }.starts_with?("Errno"), true
  check "under takes no name", message_of { Anyolite.wrap(rb, Vault, under: "Bank") }.starts_with?("under must be a wrapped type"), true
end
