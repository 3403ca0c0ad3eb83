Animal = Struct.new(:name, :sound) do
  def greet(visitor) = "The #{name} says #{sound} to #{visitor}"
end

Zoo.admit(Animal.new("owl", "hoo"))
Zoo.admit(Animal.new("goat", "meh"))
GC.start
