module Anyolite
  # What a JavaScript iterable is where a method asks for an `Enumerable(T)`. It takes one element at a time.
  class ForeignEnumerable(T)
    include Enumerable(T)

    # :nodoc:
    def initialize(@source : RbRef)
    end

    def each(& : T ->) : Nil
      pull = Anyolite.call_rb_method_of_object(@source, "<iterate>")
      begin
        while step = Crossing(Tuple(T)?).perform("call_block", {pull, nil, nil})
          yield step[0]
        end
      ensure
        Crossing(Nil).perform("call_block", {pull, [true], nil})
      end
    end
  end
end
