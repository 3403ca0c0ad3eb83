require "../time/units"

@[Autoload(Time)]
require "../time"
