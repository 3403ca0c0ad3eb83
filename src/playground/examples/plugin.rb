# Basket is the Crystal class.
$basket = Basket.new
$basket.add("tea", 250)
$basket.add("scone", price: 180)

# Its types hold here too.
begin
  $basket.add("jam", "free")
rescue ArgumentError => e
  puts e.message
end
