@[Autoload(Fiber, Zoisite::Waiter, Zoisite::Waiters)]
require "../fiber"

@[Autoload(Channel)]
require "../channel"

@[Autoload(Mutex)]
require "../mutex"

@[Autoload(Atomic)]
require "../atomic"

# Runs the block in a new fiber, once the current one waits or yields.
def spawn(*, name : String? = nil, same_thread : Bool = false, &block) : Fiber
  Fiber.new(name, &block).tap(&.enqueue)
end

# Runs *call* in a new fiber. Its arguments are evaluated now.
macro spawn(call, *, name = nil, same_thread = false, &block)
  {% if block %}
    {% raise "`spawn(call)` can't be invoked with a block, did you mean `spawn(name: ...) { ... }`?" %}
  {% elsif call.is_a?(Call) %}
    {% named = call.named_args || [] of Nil %}
    {% values = call.args + named.map(&.value) %}
    ->({% for value, index in values %}%arg{index} : typeof({{ value.is_a?(Splat) ? value.exp : value }}), {% end %}) {
      ::spawn(name: {{ name }}) do
        {% if call.receiver %}{{ call.receiver }}.{% end %}{{ call.name }}(
          {% for arg, index in call.args %}{% if arg.is_a?(Splat) %}*{% end %}%arg{index}, {% end %}
          {% for arg, index in named %}{{ arg.name }}: %arg{call.args.size + index}, {% end %}
        ) {{ call.block || "".id }}
      end
    }.call({% for value in values %}{{ value.is_a?(Splat) ? value.exp : value }}, {% end %})
  {% else %}
    ::spawn(name: {{ name }}) { {{ call }} }
  {% end %}
end

# Lets other fibers run for at least this long.
def sleep(time : Time::Span) : Nil
  Zoisite::Waiter.sleep(time.total_seconds)
end

# :ditto:
def sleep(seconds : Number) : Nil
  raise ArgumentError.new("Sleep seconds must be positive") if seconds < 0
  Zoisite::Waiter.sleep(seconds.to_f)
end

# Waits for ever.
def sleep : Nil
  Fiber.suspend
end

# What `when timeout(span)` in a `select` calls.
def timeout_select_action(timeout : Time::Span) : Channel::TimeoutAction
  Channel::TimeoutAction.new(timeout)
end

module Zoisite
  # What `select` calls. Gives the index of the action that was carried out, or -1 for the `else`.
  def self.select(actions, has_else : Bool) : Int32
    actions.each_with_index { |action, index| return index if action.attempt }
    return -1 if has_else
    waiter = Waiter.current
    actions.each_with_index { |action, index| action.enlist(waiter, index) }
    chosen = waiter.suspend
    actions.each(&.withdraw)
    chosen
  end
end
