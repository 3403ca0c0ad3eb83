# Ends a comment */ and starts a string " ` ${x} \
#
# Second paragraph. é😀
module Shop
  # The `limit` */
  LIMIT   = 9_i64
  Größe   = 1
  WEIGHTS = {"a" => [1.5]}

  alias Tree = Int32 | Array(Tree)

  enum Size
    Small
    ExtraLarge
  end

  # A line of a basket.
  record Line, label : String, cents : Int32

  abstract class Holder
    abstract def empty? : Bool
  end

  class Basket < Holder
    include Enumerable(Line)

    # Starts empty.
    def initialize(@owner : String, @size : Size = :small)
    end

    def empty? : Bool
      true
    end

    def each(& : Line ->) : Nil
    end

    # Adds a line.
    def add(label : String, cents : Int32 = 1) : self
      self
    end

    def add(line : Line, *more : Line, checked : Bool = false, **rest)
      self
    end

    @[Anyolite::WrapWithoutKeywords(1)]
    def split(first : Int32, second : Float64)
      {first, second}
    end

    def [](index : Int32) : Line?
    end

    def []=(index : Int32, line : Line)
    end

    def -
      self
    end

    def //(other : Int32)
      other
    end

    def &+(other : Int32)
      other
    end

    def größe(größe : Int32)
      größe
    end

    def _hidden(void : Int32, type : String, new : Bool, function : Nil, class klass : Char, "a b" spaced : Int32 = 1)
    end

    def self?
      true
    end

    def untyped(anything, &)
      yield anything
    end

    @[Anyolite::StoreBlockArg]
    def watch : Nil
    end

    def tree(tree : Tree) : Tree
      tree
    end

    def shapes(a : {name: String, "x y": Int32}, b : {name: String, end: Int32}, c : Int32 -> String, d : Set(Symbol), e : Holder.class) : Holder
      self
    end

    def fail : NoReturn
      raise "always"
    end
  end

  @[Anyolite::DefaultOptionalArgsToKeywordArgs]
  class Map
    def zoom(level : Int32, smooth : Bool = true) : Nil
    end

    @[Anyolite::ForceKeywordArg]
    def shows?(city : String) : Bool
      true
    end
  end

  class Array2
    def list : Array(Int32 | String)
      [1, "a"]
    end
  end
end

class Kernel
end

# Says hello.
def greet(name : String, &block : String -> Int32) : String
  "hello #{name}"
end

raise "stubs run nothing"
