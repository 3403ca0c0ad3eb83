first = Numbers.each_square do |square|
  break square if square > 50
end
puts "The first square over 50 is #{first}"

p [1, 2, 3].map(&Numbers.adder(10))
