# frozen_string_literal: true

# Runs one entry of the REPL and prints its value. Gives false if the entry needs more lines.
# The binding is the top level's, so that entries see none of this file's variables.
scope = TOPLEVEL_BINDING.dup

# Prism quotes the source in its messages, so the older parser is the one to ask.
unfinished = lambda do |entry|
  compiler = RubyVM::InstructionSequence
  compiler.respond_to?(:compile_parsey) ? compiler.compile_parsey(entry, "(repl)") : compiler.compile(entry, "(repl)")
  false
rescue SyntaxError => e
  e.message.match?(/\(repl\).*(end-of-input|meets end of file|before EOF)/)
end

lambda do |entry|
  value = scope.eval(entry, "(repl)", 1)
  scope.local_variable_set(:_, value)
  puts "=> #{Kernel === value ? value.inspect : Kernel.instance_method(:inspect).bind_call(value)}"
  true
rescue SystemExit
  raise
rescue Exception => e # rubocop:disable Lint/RescueException -- whatever an entry raises, the next one can run
  next false if e.is_a?(SyntaxError) && unfinished.call(entry)

  $stderr.write("#{e.message.chomp} (#{e.class})\n")
  true
end
