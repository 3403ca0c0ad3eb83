# What every program starts with. Start-up reads all of this, so these files autoload what they can.
require "./zoisite/*"
require "./prelude/core"
require "./prelude/numbers"
require "./prelude/text"
require "./prelude/collections"
require "./prelude/system"
require "./prelude/fibers"
require "./prelude/time"
