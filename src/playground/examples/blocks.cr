require "anyolite"

module Numbers
  # Yields to a Ruby block, which may break out.
  def self.each_square(& : Int32 ->) : Nil
    1.step { |n| yield n * n }
  ensure
    puts "Crystal's ensure ran"
  end

  # Gives Ruby a Crystal closure.
  def self.adder(step : Int32) : Int32 -> Int32
    ->(n : Int32) { n + step }
  end
end

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, Numbers)
  rb.load_script_from_file("plugin.rb")
end
