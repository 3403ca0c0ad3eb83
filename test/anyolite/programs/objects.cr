require "./support"
require "json"

module Yard
  struct Pos
    property x : Int32

    def initialize(@x : Int32)
    end
  end

  abstract class Animal
    abstract def sound : String
  end

  class Dog < Animal
    property name : String
    property pos = Pos.new(0)

    def initialize(@name : String)
    end

    def sound : String
      "woof"
    end

    def nudge
      @pos.x += 1
    end

    def crystal_sound
      sound
    end

    def ruby_sound
      Anyolite.call_rb_method(:sound, cast_to: String)
    end
  end

  class Money
    include Comparable(Money)
    getter cents : Int32

    def initialize(@cents : Int32)
    end

    def <=>(other : Money)
      cents <=> other.cents
    end

    def_hash @cents

    def to_s(io : IO)
      io << cents << "c"
    end

    def inspect(io : IO)
      io << "Money(" << cents << ")"
    end
  end

  record Tag, name : String do
    include JSON::Serializable
  end

  class Loose
    getter n = 1

    def ==(other)
      n == other.n
    end
  end

  @[Anyolite::ExcludeInstanceMethod("dup")]
  class Unique
    private def initialize
    end
  end

  class Hooked
    LOG = [] of String

    def initialize(@label : String)
      LOG << "initialize #{@label}"
    end

    def self.make
      new("inside")
    end

    def self.log
      LOG.dup.tap { LOG.clear }
    end

    def rb_initialize(rb)
      LOG << "rb_initialize #{@label} #{rb.class}"
    end

    def rb_finalize(rb)
      LOG << "rb_finalize #{@label}"
    end
  end

  class Keyed
    def initialize(@id : Int32)
    end

    def self.make(id : Int32)
      new(id)
    end

    def rb_ref_id
      @id
    end
  end

  class Pack
    include Enumerable(Int32)

    def each(& : Int32 ->)
      (1..3).each { |n| yield n }
    end
  end

  class_property dog : Dog?
  class_property pinned : Anyolite::RbRef?

  def self.same(animal : Animal)
    animal
  end

  def self.stray : Animal
    Dog.new("stray")
  end

  def self.shift(pos : Pos)
    pos.x += 1
    pos
  end
end

with_ruby do |rb|
  Anyolite.wrap(rb, Yard)
  Anyolite.eval(<<-'RUBY')
    include Yard
    dog = Dog.new("rex")
    check("a round trip is the same wrapper", true) { Yard.same(dog).equal?(dog) }
    check("the wrapper has the run-time class", Dog) { Yard.stray.class }
    refuses("nil is not an object", ArgumentError, "must be Yard::Animal, not nil") { Yard.same(nil) }
    refuses("nor is another class", ArgumentError, "not Yard::Pos") { Yard.same(Pos.new(1)) }
    check("a struct's methods change its own wrapper", [1, 0]) { pos = Pos.new(0); pos.x = 1; dog.pos.x = 5; [pos.x, dog.pos.x] }
    check("structs are copied in and out", [1, 2, false]) { pos = Pos.new(1); [pos, Yard.shift(pos)].map(&:x) << dog.pos.equal?(dog.pos) }
    check("a stored struct is its own copy", 1) { pos = Pos.new(1); dog.pos = pos; pos.x = 2; dog.pos.x }
    check("structs are equal by value", [true, false, false, 1]) { [Pos.new(1) == Pos.new(1), Pos.new(1) == Pos.new(2), Pos.new(1) == 1, { Pos.new(1) => 1 }[Pos.new(1)]] }
    check("other classes by identity", [true, false]) { [dog == dog, dog == Dog.new("rex")] }
    check("to_s and inspect follow Crystal", ["5c", "Money(5)", "Yard::Pos(@x=1)"]) { ["#{Money.new(5)}", Money.new(5).inspect, Pos.new(1).inspect] }
    check("so do ==, eql? and hash", [true, true, 1]) { [Money.new(5) == Money.new(5), Money.new(5).eql?(Money.new(5)), [Money.new(5), Money.new(5)].uniq.size] }
    check("and <=>", [[1, 2], true, nil]) { [[Money.new(2), Money.new(1)].sort.map(&:cents), Money.new(1).between?(Money.new(0), Money.new(2)), Money.new(1) <=> 1] }
    check("== is false for a foreign type", [false, false, true]) { [Money.new(5) == 5, Loose.new == "x", Loose.new == Loose.new] }
    check("to_json, also for Ruby's generator", ['{"name":"a"}', '[{"name":"a"}]']) { require "json"; [Tag.new("a").to_json, JSON.generate([Tag.new("a")])] }
    check("pattern matching", "rex") { dog in { name: }; name }
    check("dup calls Crystal's dup", %w[rex max]) { copy = dog.dup; copy.name = "max"; [dog.name, copy.name] }
    check("excluding dup removes clone too; a private initialize works", [false, false]) { %i[dup clone].map { Unique.new.respond_to?(_1) } }
    check("an Enumerable", [[2, 4, 6], [1, 2], 3, [1, 0]]) { Pack.new.then { [_1.map { |n| n * 2 }, _1.each.first(2), _1.size, _1.each.with_index.next] } }

    class Puppy < Dog
      attr_reader :toy

      def initialize
        super("pup")
        @toy = "ball"
      end

      def sound = "yip #{super}"
    end

    class Hollow < Dog
      def initialize; end
    end

    class Yard::Dog
      def shout = name.upcase
    end
    check("Ruby may reopen and subclass", ["PUP", "yip woof"]) { [Puppy.new.shout, Puppy.new.sound] }
    check("Crystal sees an override, also through call_rb_method", ["yip woof", "yip woof"]) { [Puppy.new.crystal_sound, Puppy.new.ruby_sound] }
    refuses("without super the object is empty", RuntimeError) { Hollow.new.name }
    refuses("also as an argument", RuntimeError) { Yard.same(Hollow.new) }
    refuses("an abstract class gives an empty object", RuntimeError) { Animal.new.sound }

    def hand_over = (Yard.dog = Puppy.new; Yard.pinned = Puppy.new; nil)
    hand_over
    RUBY
  start = Yard::Pos.new(1)
  twins = Array.new(2) { Yard::Dog.new("twin").tap(&.pos = start) }
  Anyolite.call_rb_method_of_object(twins[0], :nudge)
  check "a struct is a value also where only a later call changes it", {start.x, twins[0].pos.x, twins[1].pos.x}, {1, 2, 1}
  Anyolite::RbRefTable.reset
  check "Crystal's hold keeps a subclass's wrapper", Anyolite.referenced_in_ruby?(Yard.dog), true
  Anyolite.eval(<<-'RUBY')
    check("and the next crossing gives it", [Puppy, "pup"]) { [Yard.dog.class, Yard.dog.name] }
    check("an RbRef keeps the wrapper, with its class and variables", [Puppy, "ball"]) { [Yard.pinned.class, Yard.pinned.toy] }

    check("rb_initialize runs after new and dup", ["initialize a"] + ["rb_initialize a Anyolite::RbInterpreter"] * 2) do
      $hooked = Hooked.new("a").then { [_1, _1.dup] }
      Hooked.log
    end
    check("and not for a returned object", ["initialize inside"]) { Hooked.make; Hooked.log }
    check("equal rb_ref_ids share a wrapper", [true, false]) { first = Keyed.make(1); [first.equal?(Keyed.make(1)), first.equal?(Keyed.make(2))] }
    refuses("and Ruby cannot make a duplicate", RuntimeError, "rb_ref_id") { $keyed = Keyed.new(3); Keyed.new(3) }
    $dog = Dog.new("held")
    RUBY
  Anyolite::RbRefTable.reset
  check "rb_finalize runs when a wrapper is collected", Yard::Hooked.log, ["rb_finalize inside"]
  held = Anyolite.eval("$dog", cast_to: Yard::Dog)
  check "referenced_in_ruby?", Anyolite.referenced_in_ruby?(held), true
  ids = {held, Yard::Dog.new("unseen")}.map { |dog| Anyolite::RbRefTable.get_object_id(dog) }
  check "is_registered?", ids.map { |id| Anyolite::RbRefTable.is_registered?(id) }, {true, false}
  check "get_object_id uses rb_ref_id", Anyolite::RbRefTable.get_object_id(Yard::Keyed.new(3)), 3
end
check "and for the rest at close", Yard::Hooked.log, ["rb_finalize a", "rb_finalize a"]
