require "anyolite"

# An RbRef keeps any Ruby object alive for Crystal.
module Zoo
  class_getter animals = [] of Anyolite::RbRef

  def self.admit(animal : Anyolite::RbRef) : Nil
    animals << animal
  end
end

Anyolite::RbInterpreter.create do |rb|
  Anyolite.wrap(rb, Zoo)
  rb.load_script_from_file("plugin.rb")

  Zoo.animals.each do |animal|
    puts Anyolite.call_rb_method_of_object(
      animal, "greet", ["Crystal"], cast_to: String)
  end
end
