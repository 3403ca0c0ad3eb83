# The host: it shows Greeter to Ruby, loads every plugin, and greets.
require "anyolite"
require "./src/greeter"

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, Greeter)
  Dir.glob("#{__DIR__}/plugins/*.rb").sort.each { |plugin| rb.load_script_from_file(plugin) }
  puts Greeter.greet(ARGV.first? || "world")
end
