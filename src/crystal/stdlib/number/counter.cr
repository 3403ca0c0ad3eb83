# :nodoc:
#
# The iterator of `Int#times`, `upto` and `downto`. It never steps past its limit, which may be the type's last value.
class IntCounter(T, L)
  include Iterator(T)

  def initialize(@value : T, @limit : L, @step : Int32, @more : Bool)
  end

  def next
    return stop unless @more
    value = @value
    @more = @step > 0 ? value < @limit : value > @limit
    @value = value + @step if @more
    value
  end
end
