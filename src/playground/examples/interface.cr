require "anyolite"

abstract class Formatter
  abstract def format(line : String) : String

  def page(lines : Array(String)) : String
    lines.join("\n") { |line| format(line) }
  end
end

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, Formatter)
  rb.load_script_from_file("plugin.rb")

  %w(Shouting Mirrored).each do |name|
    formatter = Anyolite.eval("#{name}.new", cast_to: Formatter)
    puts formatter.page(["one fish", "two fish"])
  end
end
