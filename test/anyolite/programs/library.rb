# frozen_string_literal: true

check("a generic's new infers T", [[1.5]]) { Matrix.new([[1.5]]).rows }
check("so does a class method", [["a"]]) { Matrix.filled("a").rows }
check("a result has its own T", [[2, 10], [0, 2]]) { (Matrix.identity(2).tap { _1[0, 1] = 5 } * 2).rows }
refuses("which is enforced", ArgumentError, "Matrix(Int32)#*", "must be Int32") { Matrix.identity(1) * 0.5 }
check("instances share the class", [Matrix, Matrix, 0]) { [Matrix.new([[1]]).class, Matrix.identity(1).class, Matrix::ORIGIN] }
check("and go back as themselves", [1.5, 2, true]) do
  [corner(Matrix.new([[1.5]])), height(Matrix.identity(2)), Matrix.identity(1).same_shape?(Matrix.new([[3]]))]
end
refuses("of their own type only", ArgumentError, "must be Matrix(Float64)") { corner(Matrix.identity(1)) }
check("a copy and a pattern", [[1]]) { Matrix.identity(1).dup.deconstruct_keys(nil)[:rows] }
check("a Ruby subclass", [[2]]) { Class.new(Matrix) { def initialize = super([[2]]) }.new.rows }
refuses("a T that nothing settles", ArgumentError, "type parameter T", "alias") { Bins::Stack.new }
check("an alias settles it", [[1], Bins::Stack]) { [Bins::Numbers.new.push(1).to_a, Bins::Numbers.superclass] }
check("subclasses of a generic", [%w[A B], ["a"], [Bins::Stack] * 2]) do
  [Bins::Primed.new("a").push("b").map(&:upcase), Bins::Words.new.push("a").to_a, [Bins::Primed, Bins::Words].map(&:superclass)]
end
check("a generic record", ["b", true, false]) do
  pair = Bins::Pair.new(1, right: "b")
  [pair.right, pair == Bins::Pair.new(1, "b"), pair == Bins::Pair.new("b", 1)]
end

check("from_json and from_yaml", [1.0, 2.0]) { [Vec.from_json('{"x":1}').x, Vec.from_yaml("x: 2").x] }
check("only where the type can read itself", false) { Model.respond_to?(:from_json) }
check("an enum's class methods", [Suit::DarkSpades, nil, %w[Hearts DarkSpades], [0, 1], Suit::Hearts, Suit::Hearts]) do
  [Suit.parse("dark_spades"), Suit.parse?("x"), Suit.names, Suit.values.map(&:value), Suit.from_value(0), Suit.from_json('"hearts"')]
end
check("flags combine", [Access::All, true, Access::None]) do
  [Access::Read | Access::Write, Access::All.includes?(:read), Access::Read & Access::Write]
end
refuses("a namesake of Ruby's", ArgumentError, "must be Crystal's IO, not the caller's own IO") { log(IO.allocate) }
refuses("an unknown member", ArgumentError, "clubs") { Suit.parse("clubs") }
check("inherited class methods, overloads and constructors", ["user", User, 3, 12]) do
  [User.table, User.find(1).class, User.find("ann").id, User.new("12").id]
end

check("a library's exception is rescued by its class or a parent", [ArgumentError, "Worse", "bad", 7]) do
  boom
rescue Oops => e
  [e.class, e.crystal_class, e.message, e.code]
end
check("Ruby can raise one, and Crystal gets the real thing", [7, 7, 7]) do
  [code_of { raise Oops }, code_of { raise Worse, "x" }, code_of { raise Oops.new("x").itself }]
end
check("also a generic one", "Carrying(Int32)") do
  raise Carrying, 5
rescue Carrying => e
  e.crystal_class
end
check("an excluded override stays hidden", "model") { Guest.table }
refuses("a method that does not compile", Zoisite::CompileError, "undefined method 'upcase'") { mistaken(1) }
