require "anyolite"

class Basket
  getter cents = 0

  def add(item : String, price : Int32) : Nil
    puts "#{item.ljust(8)} #{price}"
    @cents += price
  end
end

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, Basket)
  rb.load_script_from_file("plugin.rb")

  basket = Anyolite.eval("$basket", cast_to: Basket)
  puts "Crystal counts #{basket.cents} cents"
end
