require "../class"
require "../exception"
require "../proc"
require "../number"
require "../number/operators"
require "../number/conversions"
require "../int"
require "../number/int_types"
require "../number/bits"
require "../float"
require "../number/humanize"

@[Autoload(IntCounter)]
require "../number/counter"

@[Autoload(Math)]
require "../math"

@[Autoload(Random)]
require "../random"

# See `Random#rand`.
def rand : Float64
  Random.rand
end

# :ditto:
def rand(x)
  Random.rand(x)
end
