# frozen_string_literal: true

# Runs one entry of the REPL and prints its value. Gives false if the entry needs more lines.
# The binding is the top level's, so that entries see none of this file's variables.
scope = TOPLEVEL_BINDING.dup
lambda do |entry|
  value = scope.eval(entry, "(repl)", 1)
  scope.local_variable_set(:_, value)
  puts "=> #{Kernel === value ? value.inspect : Kernel.instance_method(:inspect).bind_call(value)}"
  true
rescue SystemExit
  raise
rescue Exception => e # rubocop:disable Lint/RescueException -- whatever an entry raises, the next one can run
  next false if e.is_a?(SyntaxError) && e.message.match?(/\(repl\).*(end-of-input|meets end of file|before EOF)/)

  $stderr.write("#{e.message.chomp} (#{e.class})\n")
  true
end
